#pragma once

#include <functional>

#include "render/gl_objects.h"

namespace elastune {

/// An OpenGL 3.3 context that needs no display, current for as long as it lives. EGL is loaded at run time,
/// so that the rest of the program works without it.
class HeadlessContext : GlOwner {
 public:
  /// Throws InputError, saying what to install.
  HeadlessContext();
  ~HeadlessContext() { release_(); }

 private:
  std::function<void()> release_;
};

}  // namespace elastune
