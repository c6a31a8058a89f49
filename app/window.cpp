#include "app/window.h"

#include <imgui_impl_opengl3.h>

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <span>
#include <thread>

#include "app/window_context.h"
#include "app/window_input.h"
#include "render/renderer.h"

namespace elastune {
namespace {

using Clock = std::chrono::steady_clock;

/// Replaces the file in one move, so that a reader never sees half of it.
void writeState(const std::filesystem::path& file, const std::string& state) {
  const std::filesystem::path draft = file.parent_path() / (".elastune-" + file.filename().string());
  std::ofstream(draft) << state;
  std::error_code ignored;
  std::filesystem::rename(draft, file, ignored);
}

/// Puts frames on the screen, skipping those that would look like the last one.
class Presenter {
 public:
  Presenter(const WindowContext& context, Workspace& workspace) : context_(context), workspace_(workspace) {}

  /// `damaged` says that the screen has lost the last frame. Returns whether it drew.
  bool present(Frame frame, bool damaged) {
    const auto pixels = [density = context_.density()](float units) {
      return static_cast<int>(std::lround(units * density));
    };
    const Rect& area = frame.pictureArea;
    frame.picture.width = pixels(area.width);
    frame.picture.height = pixels(area.height);
    bool newPicture = true;
    workspace_.guard([&] { newPicture = renderer_.draw(std::move(frame.picture)); });
    const bool newControls = noteControls(*ImGui::GetDrawData());
    if (!newPicture && !newControls && !damaged) return false;
    clearTo(colours::kPanel);
    renderer_.present(pixels(area.x), pixels(ImGui::GetIO().DisplaySize.y - area.high().y));
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
    glfwSwapBuffers(context_.window());
    return true;
  }

 private:
  /// Returns whether ImGui's vertices differ from the last frame's.
  bool noteControls(const ImDrawData& data) {
    std::string bytes;
#if IMGUI_VERSION_NUM < 18980
    const std::span lists(data.CmdLists, data.CmdListsCount);
#else
    const auto& lists = data.CmdLists;
#endif
    for (const ImDrawList* list : lists) {
      const ImVector<ImDrawVert>& vertices = list->VtxBuffer;
      bytes.append(reinterpret_cast<const char*>(vertices.Data), vertices.size_in_bytes());
    }
    controls_.swap(bytes);
    return bytes != controls_;
  }

  const WindowContext& context_;
  Workspace& workspace_;
  Renderer renderer_;
  std::string controls_;
};

}  // namespace

int runWindow(const std::filesystem::path& file) {
  constexpr int kSettlingFrames = 2;  // ImGui shows the full effect of an event this many frames later
  const char* stateFile = std::getenv("ELASTUNE_STATE_FILE");

  WindowContext context;
  WindowInput input(context.window());
  std::atomic<bool> woken = false;
  Workspace workspace(
      [&woken] {
        woken = true;
        glfwPostEmptyEvent();
      },
      UserFolders::fromEnvironment());
  workspace.start(file);
  Presenter presenter(context, workspace);
  // A software renderer shares the cores with the simulation. It leaves it more of them at half the rate, and
  // more again while the simulation falls behind.
  const bool software = isSoftwareRenderer();
  const auto frameTime = [&] {
    return std::chrono::milliseconds(!software ? 16 : workspace.fallsBehind() ? 50 : 33);
  };
  int framesOwed = kSettlingFrames;
  std::string title;
  while (true) {
    const Clock::time_point start = Clock::now();
    const Theme& theme = context.updateTheme();
    ImGui_ImplOpenGL3_NewFrame();
    if (woken.exchange(false) || input.pending()) framesOwed = kSettlingFrames;
    if (input.takeCloseRequest()) workspace.askToQuit();
    if (const auto dropped = input.takeDropped(); !dropped.empty())
      workspace.guard([&] { workspace.open(dropped); });
    const std::vector<KeyPress> keys = input.beginFrame();
    ImGui::NewFrame();
    Frame frame = workspace.show(theme, keys);
    ImGui::Render();
    if (workspace.finished()) break;
    if (title != workspace.title()) {
      title = workspace.title();
      glfwSetWindowTitle(context.window(), title.c_str());
    }
    const bool visible = glfwGetWindowAttrib(context.window(), GLFW_ICONIFIED) == GLFW_FALSE;
    if (visible && presenter.present(std::move(frame), input.takeDamage())) framesOwed = kSettlingFrames;
    if (stateFile != nullptr) workspace.guard([&] { writeState(stateFile, workspace.stateReport()); });

    std::this_thread::sleep_until(start + frameTime());
    if (framesOwed > 0) {
      --framesOwed;
      glfwPollEvents();
      continue;
    }
    if (workspace.animating()) {
      glfwWaitEventsTimeout(0.1);
    } else {
      glfwWaitEvents();
    }
    framesOwed = kSettlingFrames;
  }
  glfwHideWindow(context.window());  // files may still be being written
  return 0;
}

}  // namespace elastune
