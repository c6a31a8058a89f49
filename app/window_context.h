#pragma once

#include "ui/widgets/screen.h"
#include "ui/widgets/theme.h"

struct GLFWwindow;

namespace elastune {

/// Graphics drivers crash when they run out of address space, so this throws InputError if a limit leaves too
/// little. Call it before one is loaded.
void requireRoomForDriver();

/// A window whose OpenGL 3.3 context is current, or null. GLFW must be initialized, and owns it.
GLFWwindow* createGlWindow(int width, int height);

/// A window with a current OpenGL 3.3 context, and ImGui set up in it.
class WindowContext {
 public:
  /// Throws InputError if there is no display or no OpenGL 3.3.
  WindowContext();
  ~WindowContext();
  WindowContext(const WindowContext&) = delete;
  WindowContext& operator=(const WindowContext&) = delete;

  GLFWwindow* window() const { return window_; }
  /// Framebuffer pixels per window unit.
  float density() const;
  /// The theme for the window's present size and screen. Call between frames.
  const Theme& updateTheme();

 private:
  GLFWwindow* window_ = nullptr;
  Screen screen_;
  Theme theme_{0};
  float themeDensity_ = 0;
};

}  // namespace elastune
