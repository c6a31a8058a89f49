#include "ui/viewport/screenshot.h"

#include <imgui_impl_opengl3.h>

#include "render/png.h"
#include "render/renderer.h"
#include "ui/viewport/picture_builder.h"
#include "ui/viewport/view_caption.h"
#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

/// An ImGui context of its own, current for as long as it lives.
class CaptionContext : GlOwner {
 public:
  CaptionContext() {
    ImGui::SetCurrentContext(own_);
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplOpenGL3_Init("#version 330 core");
  }
  ~CaptionContext() {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui::DestroyContext(own_);
    ImGui::SetCurrentContext(outer_);
  }

 private:
  ImGuiContext* outer_ = ImGui::GetCurrentContext();
  ImGuiContext* own_ = ImGui::CreateContext();
};

void drawCaptions(const Document& document, const Snapshot& snapshot, const ScreenshotLayout& layout,
                  const Theme& theme) {
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  const float width = std::floor(size.x / kSides);
  for (int side = 0; side < kSides; ++side) {
    const View view{side, {static_cast<float>(side) * width, 0, width, size.y}};
    beginArea(kSideNames[side], view.rect, ImGuiWindowFlags_NoScrollbar);
    ImGui::SetCursorPosY(ImGui::GetStyle().WindowPadding.x);
    viewHeading(document, theme, side);
    viewWarnings(theme, layout.warnings[side]);
    viewReadouts(document, theme, view, snapshot);
    if (side > 0) {
      ImGui::GetBackgroundDrawList()->AddRectFilled(view.rect.low(), {width + theme.px(2), size.y},
                                                    packed(colours::kPanel));
      if (document.view.colourScale.field != ColourBy::Side)
        colourBar(document.view.colourScale, theme, view);
    }
    ImGui::End();
  }
}

}  // namespace

void drawOffScreen(const ScreenshotLayout& layout, const std::function<void(const Theme&)>& draw) {
  const CaptionContext context;
  const Theme theme = applyTheme(layout.scale, 1);
  ImGui::GetIO().DisplaySize = {static_cast<float>(layout.width), static_cast<float>(layout.height)};
  ImGui_ImplOpenGL3_NewFrame();
  ImGui::NewFrame();
  draw(theme);
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

std::string renderScreenshot(Document& document, const Snapshot& snapshot, const ScreenshotLayout& layout) {
  Picture picture = PictureBuilder().compose(document, &snapshot);
  picture.width = layout.width;
  picture.height = layout.height;
  Renderer renderer(true);
  renderer.draw(std::move(picture));
  Framebuffer page(0);
  page.bind(layout.width, layout.height);
  renderer.present(0, 0);
  drawOffScreen(layout, [&](const Theme& theme) { drawCaptions(document, snapshot, layout, theme); });
  return encodePng(page);
}

}  // namespace elastune
