#include "app/offscreen_context.h"

#include <GLFW/glfw3.h>

#include "app/window_context.h"
#include "core/base/error.h"

namespace elastune {

OffscreenContext::OffscreenContext() {
  requireRoomForDriver();
  try {
    headless_.emplace();
  } catch (const InputError&) {
    if (glfwInit() == GLFW_FALSE) throw;
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    if (createGlWindow(1, 1) != nullptr) return;
    glfwTerminate();
    throw;
  }
}

OffscreenContext::~OffscreenContext() {
  if (!headless_) glfwTerminate();
}

}  // namespace elastune
