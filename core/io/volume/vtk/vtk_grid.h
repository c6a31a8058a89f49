#pragma once

#include "core/io/volume/raw_mesh.h"

// VTK's structured datasets, whose first index runs fastest.
namespace elastune {

/// A few bytes can describe a grid of any size, so those that do not list their points have a lower limit.
constexpr std::int64_t kMaxImplicitGridPoints = 1'100'000;

/// The number of points along each index.
using GridSize = std::array<std::int64_t, 3>;

/// As a double, since it may not fit an integer.
double pointsIn(const GridSize& size);

/// Fails if the grid would take `raw` past kMaxImplicitGridPoints.
void checkImplicitGrid(const RawMesh& raw, const GridSize& size, const Scanner& scanner);

/// A regular or rectilinear grid. Its points are, for each choice of one tick per axis,
///   origin + Σ tick × spacing × axis.
struct VoxelGrid {
  std::array<std::vector<double>, 3> ticks;
  Vec3 spacing{1, 1, 1};
  Vec3 origin;
  std::array<Vec3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  GridSize size() const { return {std::ssize(ticks[0]), std::ssize(ticks[1]), std::ssize(ticks[2])}; }
  /// Gives each axis `size` ticks, which count up from `first`.
  void countTicks(const std::array<std::int64_t, 3>& first, const GridSize& size);
  /// The grid that has a cell around each of this one's points. Each axis needs two ticks or more.
  VoxelGrid aroundPoints() const;
};

/// Appends its points and its cells.
void appendVoxelGrid(RawMesh& raw, const VoxelGrid& grid, const Scanner& scanner);

/// Appends hexahedra, or quads if the grid is one point thick, between the last vertices of `raw`.
void appendGridCells(RawMesh& raw, const GridSize& size);

}  // namespace elastune
