#pragma once

#include "core/mesh/surface.h"

namespace elastune {

/// The corners of a closed line, as indices of vertices.
using Ring = std::vector<int>;

/// Cuts a flat polygon with holes into triangles that wind as its outline does, and use every corner. The
/// holes may wind either way. Empty if that fails, as where the rings cross. Takes time in the square of the
/// corners.
std::vector<Triangle> triangulateWithHoles(const std::vector<Vec3>& vertices, const Ring& outline,
                                           const std::vector<Ring>& holes);

}  // namespace elastune
