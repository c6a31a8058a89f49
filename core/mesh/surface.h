#pragma once

#include "core/mesh/tet_mesh.h"

namespace elastune {

struct Surface {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  /// Per vertex, a shift of the body's colour: −1 is black, 0 none and 1 white. Empty means none.
  std::vector<float> tone;
};

/// Adds the triangles of `part` to `surface`, without joining them to it, all in one tone.
void append(Surface& surface, const Surface& part, float tone = 0);

}  // namespace elastune
