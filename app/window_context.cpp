#include "app/window_context.h"
#include "core/system/memory.h"

#include <GLFW/glfw3.h>
#include <glad/gl.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/system/process.h"

namespace elastune {
namespace {

[[noreturn]] void failToOpen(const std::string& cause) {
  const char* detail = nullptr;
  glfwGetError(&detail);
  const std::string message = "cannot open the window: " + cause +
                              (detail != nullptr ? std::string(" (") + detail + ")" : "") +
                              ". Commands such as families, material, simulate and modes need no window; "
                              "'elastune --help' lists them all.";
  glfwTerminate();
  throw InputError(message);
}

WindowSystem windowSystem() {
#if defined(__APPLE__)
  return WindowSystem::MacOs;
#elif defined(GLFW_PLATFORM_WAYLAND)
  return glfwGetPlatform() == GLFW_PLATFORM_WAYLAND ? WindowSystem::Wayland : WindowSystem::X11OrWindows;
#else  // before 3.4, GLFW is built for one system
  const bool wayland = std::string_view(glfwGetVersionString()).find("Wayland") != std::string_view::npos;
  return wayland ? WindowSystem::Wayland : WindowSystem::X11OrWindows;
#endif
}

Screen primaryScreen() {
  Screen screen{.system = windowSystem()};
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
    auto& [width, height] = screen.workArea;
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &width, &height);
    glfwGetMonitorContentScale(monitor, &screen.contentScale, nullptr);
  }
  if (const char* setting = std::getenv("ELASTUNE_SCALE")) screen.chosenScale = parseNumber(setting);
  return screen;
}

}  // namespace

void requireRoomForDriver() {
  // Mesa's software renderer takes about 350 MB, and two stacks for each of up to 32 cores.
  requireAddressRoom(500e6 + 17e6 * std::min(std::thread::hardware_concurrency(), 32U), "for OpenGL");
}

GLFWwindow* createGlWindow(int width, int height) {
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "elastune");
  glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "elastune");
#if defined(GLFW_WAYLAND_APP_ID)  // from GLFW 3.4; it links the window to elastune.desktop
  glfwWindowHintString(GLFW_WAYLAND_APP_ID, "elastune");
#endif
  GLFWwindow* window = glfwCreateWindow(width, height, "Elastune", nullptr, nullptr);
  if (window == nullptr) return nullptr;
  glfwMakeContextCurrent(window);
  return gladLoadGL(glfwGetProcAddress) != 0 ? window : nullptr;
}

WindowContext::WindowContext() {
  requireRoomForDriver();
  // Mesa's software renderer would start a thread on each core. With so few, they crowd out the two bodies.
  if (std::min<unsigned>(std::thread::hardware_concurrency(), affordableThreads()) <= 2)
    defaultEnvironment("LP_NUM_THREADS", "0");
  if (glfwInit() == GLFW_FALSE) failToOpen("there is no display");
  screen_ = primaryScreen();
  const auto [width, height] = screen_.firstWindowSize();
  window_ = createGlWindow(width, height);
  if (window_ == nullptr) failToOpen("this display has no OpenGL 3.3");
  glfwSetWindowSizeLimits(window_, 840, 480, GLFW_DONT_CARE, GLFW_DONT_CARE);
  glfwSwapInterval(1);

  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui::GetIO().ConfigInputTextCursorBlink = false;  // blinking would keep the window awake
#if IMGUI_VERSION_NUM >= 18700
  ImGui::GetIO().ConfigInputTrickleEventQueue = false;  // WindowInput spreads events over frames
#endif
  ImGui_ImplGlfw_InitForOpenGL(window_, true);
  ImGui_ImplOpenGL3_Init("#version 330 core");
}

WindowContext::~WindowContext() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
  glfwTerminate();
}

float WindowContext::density() const {
  int units = 0, pixels = 0;
  glfwGetWindowSize(window_, &units, nullptr);
  glfwGetFramebufferSize(window_, &pixels, nullptr);
  return units > 0 && pixels > 0 ? static_cast<float>(pixels) / static_cast<float>(units) : 1;
}

const Theme& WindowContext::updateTheme() {
  int width = 0, height = 0;
  float contentScale = 1;
  glfwGetWindowSize(window_, &width, &height);
  glfwGetWindowContentScale(window_, &contentScale, nullptr);
  const float pixels = std::round(8 * density()) / 8;
  const float scale = scaleToFit(screen_.layoutScale(contentScale), width, height);
  if (scale != theme_.scale || pixels != themeDensity_) {
    ImGui_ImplOpenGL3_DestroyDeviceObjects();  // the next frame makes the font texture anew
    theme_ = applyTheme(scale, pixels);
    themeDensity_ = pixels;
  }
  return theme_;
}

}  // namespace elastune
