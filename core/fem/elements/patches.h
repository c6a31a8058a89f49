#pragma once

#include "core/mesh/cells/cell_mesh.h"

namespace elastune {

/// The most linear tets in a patch.
constexpr int kLargestPatch = 8;

/// What one SIMD lane evaluates: one quadratic cell, or a few neighbouring linear tets of one point each. The
/// points of a quadratic cell share one volume strain, the mean c̄ = Σ volume × c / Σ volume. This is the
/// mean-dilatation method (Nagtegaal, Parks and Rice 1974).
struct Patch {
  std::vector<int> cells;
  std::vector<int> nodes;  ///< ascending for tets, and in the cell's own order for a quadratic cell
  int zone = 0;
  std::vector<MaterialPoint> points;  ///< of its material in that zone
  double volume = 0;                  ///< m³
  size_t firstNode = 0;               ///< how many nodes the patches before it have

  int cellOf(size_t point) const { return cells[cells.size() > 1 ? point : 0]; }
};

/// Puts every linear tet in a patch, grown across faces within the tet's zone. Patches are in order of zone,
/// and those that are near in space are near in the list.
std::vector<Patch> tetPatches(const CellMesh& mesh, const std::vector<int>& zoneOfTet);

}  // namespace elastune
