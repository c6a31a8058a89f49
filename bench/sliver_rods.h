#pragma once

#include "core/mesh/surface.h"

namespace elastune::bench {

constexpr double kRodRadius = 0.4;

/// `across` × `across` rods along z, a unit apart, as CAD programs cut them: each of the `sides` is two
/// triangles of the full length, and each cap is a fan.
inline Surface sliverRods(int across, int sides, double length) {
  Surface rod{.vertices = {{0, 0, 0}, {0, 0, length}}};
  for (int side = 0; side < sides; ++side) {
    const double angle = 2 * std::numbers::pi * side / sides;
    for (const double z : {0.0, length})
      rod.vertices.push_back({kRodRadius * std::cos(angle), kRodRadius * std::sin(angle), z});
    const int a = 2 + 2 * side, b = 2 + 2 * ((side + 1) % sides);
    rod.triangles.insert(rod.triangles.end(),
                         {{a, b, b + 1}, {a, b + 1, a + 1}, {0, b, a}, {1, a + 1, b + 1}});
  }
  Surface rods;
  for (int x = 0; x < across; ++x) {
    for (int y = 0; y < across; ++y) {
      Surface placed = rod;
      for (Vec3& vertex : placed.vertices) vertex += Vec3{1.0 * x, 1.0 * y, 0};
      append(rods, placed);
    }
  }
  return rods;
}

/// Without one triangle in about `every`, of all kinds in turn.
inline Surface withHoles(Surface surface, int every) {
  int count = 0;
  std::erase_if(surface.triangles, [&](const Triangle&) { return count++ % (every | 1) == 0; });
  return surface;
}

inline Surface slanted(Surface surface) {
  for (Vec3& vertex : surface.vertices) vertex = rotated(vertex, {0.6, 0.8, 0}, 0.9);
  return surface;
}

}  // namespace elastune::bench
