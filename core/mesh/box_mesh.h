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

/// Vertex (i, j, k) has the index (i (ny + 1) + j) (nz + 1) + k. Throws InputError for a size that is not
/// positive, or for more than kMaxTets tets.
TetMesh makeBoxMesh(const BoxSpec& box);

/// The six positively oriented tets of the cell with this index. Corners are numbered 0 to 7, with bit 0, 1
/// or 2 set on the cell's high side in x, y or z.
std::array<Tet, 6> cellTets(const std::array<int, 3>& index, Split split);

}  // namespace elastune
