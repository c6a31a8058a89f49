#include "render/headless_context.h"

#include <glad/gl.h>
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>

#include "core/base/error.h"

namespace elastune {
namespace {

[[noreturn]] void fail(const std::string& cause) {
  throw InputError(
      "cannot draw without a display: " + cause +
      ". Install EGL with Mesa's drivers; on Debian, libegl1, libegl-mesa0 and libgl1-mesa-dri.");
}

template <class Function>
Function find(void* library, const char* name) {
  void* address = dlsym(library, name);
  if (address == nullptr) fail(std::string("this EGL lacks ") + name);
  return reinterpret_cast<Function>(address);
}

}  // namespace

HeadlessContext::HeadlessContext() {
  void* egl = dlopen("libEGL.so.1", RTLD_NOW);  // stays loaded: drivers leave handlers for the exit
  if (egl == nullptr) fail("the EGL library is missing");
  EGLDisplay display = find<PFNEGLGETPLATFORMDISPLAYPROC>(egl, "eglGetPlatformDisplay")(
      EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
  if (display == EGL_NO_DISPLAY ||
      find<PFNEGLINITIALIZEPROC>(egl, "eglInitialize")(display, nullptr, nullptr) == EGL_FALSE) {
    fail("EGL has no driver that works without one");
  }
  find<PFNEGLBINDAPIPROC>(egl, "eglBindAPI")(EGL_OPENGL_API);
  const std::array<EGLint, 7> wanted = {EGL_CONTEXT_MAJOR_VERSION,
                                        3,
                                        EGL_CONTEXT_MINOR_VERSION,
                                        3,
                                        EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                        EGL_NONE};
  EGLContext context = find<PFNEGLCREATECONTEXTPROC>(egl, "eglCreateContext")(display, EGL_NO_CONFIG_KHR,
                                                                              EGL_NO_CONTEXT, wanted.data());
  const auto makeCurrent = find<PFNEGLMAKECURRENTPROC>(egl, "eglMakeCurrent");
  release_ = [=, terminate = find<PFNEGLTERMINATEPROC>(egl, "eglTerminate")] {
    makeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    terminate(display);
  };
  if (context == EGL_NO_CONTEXT ||
      makeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_FALSE ||
      gladLoadGL(find<GLADloadfunc>(egl, "eglGetProcAddress")) == 0) {
    release_();
    fail("EGL's driver has no OpenGL 3.3");
  }
}

}  // namespace elastune
