#pragma once

#include "core/io/volume/raw_mesh.h"

namespace elastune {

/// The most groups with `isRegion`, and the most groups of all kinds.
constexpr size_t kMaxFileRegions = 64;
constexpr size_t kMaxFileGroups = 256;

/// What became of a file's cells: cell c was split into `tets[first[c]]` up to `tets[first[c + 1]]`. Cells
/// that repeat each other have the same tets.
struct TetsOfCells {
  std::vector<int> first;
  std::vector<int> tets;
};

/// The file's groups as parts of `mesh`, which must still have all the file's vertices: first those that
/// divide the body, from the largest down, then node sets, then other sets of cells.
/// Adds notes on what was found and what was left out.
std::vector<MeshGroup> makeGroups(const std::vector<RawGroup>& groups, const TetMesh& mesh,
                                  const TetsOfCells& tetsOfCells, std::vector<std::string>& notes);

}  // namespace elastune
