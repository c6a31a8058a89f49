#pragma once

#include "core/mesh/surface.h"
#include "render/vertex.h"

namespace elastune {

/// A level grid.
struct Ground {
  Vec3 centre;
  double radius = 1;   ///< m: the grid has faded out here
  bool solid = false;  ///< it stands for a floor; else bodies pass through it

  /// The side of a square, in metres: 1, 2 or 5 times a power of ten.
  double spacing() const;
  bool operator==(const Ground&) const = default;
};

/// Two vertices per line segment. The lines stay in place, but the patch of them that shows follows a `body`
/// that strays from the centre.
std::vector<Vertex> gridLines(const Ground& ground, const Vec3& body, Colour colour);

/// The soft shadow of a light overhead, darkest where the body is near the ground.
struct ContactShadow {
  static constexpr int kSize = 96;
  Box area;                            ///< on the ground
  std::vector<std::uint8_t> darkness;  ///< kSize rows along z, each of kSize samples along x
};

ContactShadow contactShadow(const Ground& ground, const std::vector<Vec3>& positions,
                            const std::vector<Triangle>& triangles);

}  // namespace elastune
