#pragma once

#include "core/base/progress.h"
#include "core/mesh/surface.h"

namespace elastune {

constexpr int kDefaultLatticeTets = 8000;
constexpr int kMaxLatticeTets = 2'000'000;

struct Embedding {
  TetMesh lattice;
  std::vector<int> tetOfVertex;  ///< per surface vertex, the tet that it moves with
};

/// Embeds the surface of a Shape in about `tets` tets of a mirrored lattice. The surface may have holes and
/// parts that intersect. Each cut cell is weighted by how full it is, and is repeated for each separate limb
/// in it. Throws InputError if the surface encloses nothing, or Cancelled.
Embedding embedSurface(const Surface& surface, int tets = kDefaultLatticeTets, Progress* progress = nullptr);

}  // namespace elastune
