#pragma once

#include "core/mesh/fitted/curved_tets.h"

namespace elastune {

/// Where one coordinate has one value.
struct AxisPlane {
  int axis = 0;
  double value = 0;  ///< m
};

// With `thins`, these two merge what they can of the small tets that a cut leaves. That may move a curved
// boundary a little, and any border that they have not cut themselves.

/// Splits edges so that the mesh has faces on the sides of a box. Returns the planes in which it got any.
std::vector<AxisPlane> cutAlong(CurvedTets& mesh, const Box& box, bool thins);

/// The border of some part of space.
struct CurvedBorder {
  /// Per point, whether it is inside.
  std::function<std::vector<bool>(const std::vector<Vec3>&)> holds;
  /// The nearest point of the border to one beside it. Without this, the new faces stay flat.
  std::function<Vec3(const Vec3&)> nearest;
};

/// Splits the edges that cross the border. Those must be short beside its curvature.
void cutAlong(CurvedTets& mesh, const CurvedBorder& border, bool thins);

}  // namespace elastune
