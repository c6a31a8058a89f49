#include "render/png.h"

#include <stb_image_write.h>

#include <new>

namespace elastune {

std::string encodePng(const Framebuffer& framebuffer) {
  const std::vector<std::uint8_t> pixels = framebuffer.pixels();
  std::string file;
  const auto append = [](void* to, void* bytes, int count) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(bytes), count);
  };
  if (stbi_write_png_to_func(append, &file, framebuffer.width(), framebuffer.height(), 3, pixels.data(), 0) ==
      0) {
    throw std::bad_alloc();
  }
  return file;
}

}  // namespace elastune
