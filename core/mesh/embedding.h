#pragma once

#include "core/base/progress.h"
#include "core/mesh/model.h"

namespace elastune {

constexpr int kDefaultLatticeTets = 8000;
constexpr int kMaxLatticeTets = 2'000'000;

/// Embeds a surface in about `tets` tets of a mirrored lattice. The surface may have holes, flipped
/// triangles, unwelded seams and parts that intersect. Each cut cell is weighted by how full it is, and is
/// repeated for each separate limb in it. Unused vertices are dropped and flipped triangles are turned.
/// Throws InputError if the surface encloses nothing, or Cancelled.
Model embedSurface(Surface surface, int tets = kDefaultLatticeTets, Progress* progress = nullptr);

}  // namespace elastune
