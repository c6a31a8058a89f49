#include "ui/widgets/screen.h"

#include <doctest/doctest.h>

#include "ui/widgets/theme.h"

using namespace elastune;

namespace {

/// A new window, in pixels of its framebuffer.
struct WindowInPixels {
  int width = 0, height = 0;
  float textHeight = 0;
  float glyphHeight = 0;  ///< as rasterized
};

WindowInPixels openOn(const Screen& screen, int density) {
  const auto [width, height] = screen.firstWindowSize();
  const auto pixelsPerUnit = static_cast<float>(density);
  ImGuiContext* context = ImGui::CreateContext();
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  applyTheme(scaleToFit(screen.layoutScale(screen.contentScale), width, height), pixelsPerUnit);
#if IMGUI_VERSION_NUM < 19200
  const float glyph = io.Fonts->ConfigData[0].SizePixels, text = glyph * io.FontGlobalScale * pixelsPerUnit;
#else
  const float glyph = io.Fonts->Sources[0].SizePixels * pixelsPerUnit, text = glyph;
#endif
  ImGui::DestroyContext(context);
  return {width * density, height * density, text, glyph};
}

}  // namespace

TEST_CASE("at a content scale of 2, every system gets the same window and text in pixels") {
  for (const WindowInPixels& window : {openOn({WindowSystem::X11OrWindows, {3840, 1920}, 2}, 1),
                                       openOn({WindowSystem::MacOs, {1920, 960}, 2}, 2),
                                       openOn({WindowSystem::Wayland, {3840, 1920}, 2}, 2)}) {
    CHECK(window.width == 3040);
    CHECK(window.height == 1680);
    CHECK(window.textHeight == 32);
    CHECK(window.glyphHeight == 32);
  }
}

TEST_CASE("a new window fits the work area") {
  using Size = std::array<int, 2>;
  CHECK(Screen{WindowSystem::X11OrWindows, {2560, 1600}, 2}.firstWindowSize() == Size{2560, 1600});
  CHECK(Screen{WindowSystem::MacOs, {1280, 800}, 2}.firstWindowSize() == Size{1280, 800});
  CHECK(Screen{WindowSystem::Wayland, {2560, 1600}, 2}.firstWindowSize() == Size{1280, 800});
  CHECK(Screen{WindowSystem::MacOs, {2560, 1440}, 2}.firstWindowSize() == Size{1520, 840});
  CHECK(Screen{}.firstWindowSize() == Size{1280, 720});
}

TEST_CASE("the layout grows on a large screen that is not scaled, and takes the user's scale") {
  for (const WindowSystem system : {WindowSystem::X11OrWindows, WindowSystem::MacOs, WindowSystem::Wayland}) {
    CHECK(Screen{system, {3840, 2160}, 1}.layoutScale(1) == 2.25F);
    CHECK(Screen{system, {3840, 2160}, 2, 1.5F}.layoutScale(2) == 1.5F);
  }
  CHECK(Screen{WindowSystem::Wayland, {3840, 2160}, 2}.layoutScale(1.5F) == 1);
}
