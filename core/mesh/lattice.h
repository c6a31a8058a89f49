#pragma once

#include <algorithm>
#include <array>

#include "core/mesh/surface.h"

namespace elastune {

using CellIndex = std::array<int, 3>;

/// A regular grid of cells. In lattice coordinates, cell (i, j, k) is the unit cube from (i, j, k).
struct Lattice {
  Vec3 origin;
  Vec3 cellSize;
  CellIndex cells{};

  Vec3 toLattice(const Vec3& point) const {
    const Vec3 offset = point - origin;
    return {offset.x / cellSize.x, offset.y / cellSize.y, offset.z / cellSize.z};
  }
  Vec3 toWorld(const Vec3& place) const {
    return origin + Vec3{place.x * cellSize.x, place.y * cellSize.y, place.z * cellSize.z};
  }
  /// The layer of cells along `axis` that holds this lattice coordinate.
  int layerAt(int axis, double coordinate) const {
    return std::clamp(static_cast<int>(coordinate), 0, cells[axis] - 1);
  }
  CellIndex cellAt(const Vec3& place) const {
    return {layerAt(0, place.x), layerAt(1, place.y), layerAt(2, place.z)};
  }
  int numberOf(const CellIndex& cell) const { return (cell[0] * cells[1] + cell[1]) * cells[2] + cell[2]; }
};

/// Cells of about this edge length, stretched to fit the bounds so that flat bases lie on lattice planes. No
/// cell is thinner than `thinnest`.
Lattice fitLattice(const Box& bounds, double edge, double thinnest);

/// The edge of a lattice in which the solid of this surface and volume occupies about `cells` cells.
double guessEdge(const Surface& surface, double volume, double cells);

}  // namespace elastune
