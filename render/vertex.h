#pragma once

#include <array>
#include <cstdint>

#include "core/base/vec3.h"

namespace elastune {

/// sRGB and opacity.
struct Colour {
  std::uint8_t r = 0, g = 0, b = 0, a = 255;

  Colour withOpacity(double opacity) const { return {r, g, b, static_cast<std::uint8_t>(255 * opacity)}; }
  bool operator==(const Colour&) const = default;
};

/// `from` at share 0, `to` at share 1.
inline Colour mix(Colour from, Colour to, double share) {
  const auto channel = [share](int a, int b) { return static_cast<std::uint8_t>(a + share * (b - a)); };
  return {channel(from.r, to.r), channel(from.g, to.g), channel(from.b, to.b), channel(from.a, to.a)};
}

inline std::array<float, 3> toFloats(const Vec3& v) {
  return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
}

/// What every shader is fed.
struct Vertex {
  std::array<float, 3> position{};
  std::array<float, 3> normal{};
  Colour colour;

  bool operator==(const Vertex&) const = default;
};

}  // namespace elastune
