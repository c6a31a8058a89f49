#pragma once

#include "core/mesh/tet_mesh.h"

namespace elastune {

/// `Diagonal` cuts each cell into the six tets around its low-to-high diagonal. `Mirrored` reflects that
/// pattern in each axis in which the cell's index is odd, so symmetric loads give symmetric shapes.
enum class Split { Diagonal, Mirrored };

struct BoxSpec {
  Vec3 size{1, 1, 1};  ///< m; the box starts at the origin
  std::array<int, 3> cells{1, 1, 1};
  Split split = Split::Mirrored;

  bool operator==(const BoxSpec&) const = default;
};

TetMesh makeBoxMesh(const BoxSpec& box);

}  // namespace elastune
