#pragma once

#include <string>

#include "render/gl_objects.h"

namespace elastune {

/// The bytes of a PNG file of what has been drawn into `framebuffer`.
std::string encodePng(const Framebuffer& framebuffer);

}  // namespace elastune
