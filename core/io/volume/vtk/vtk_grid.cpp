#include "core/io/volume/vtk/vtk_grid.h"

#include <numeric>

#include "core/base/text.h"

namespace elastune {

double pointsIn(const GridSize& size) { return 1.0 * size[0] * size[1] * size[2]; }

void checkImplicitGrid(const RawMesh& raw, const GridSize& size, const Scanner& scanner) {
  if (pointsIn(size) < 1) scanner.fail("the file has no volume: the grid has no points");
  if (pointsIn(size) + static_cast<double>(raw.vertices.size()) <= kMaxImplicitGridPoints) return;
  scanner.fail("the regular grid has more than the limit of " + formatCount(kMaxImplicitGridPoints) +
               " points; take the body out of it with ParaView's Threshold or Contour filter, and save that");
}

void VoxelGrid::countTicks(const std::array<std::int64_t, 3>& first, const GridSize& size) {
  for (int axis = 0; axis < 3; ++axis) {
    ticks[axis].resize(size[axis]);
    std::iota(ticks[axis].begin(), ticks[axis].end(), static_cast<double>(first[axis]));
  }
}

VoxelGrid VoxelGrid::aroundPoints() const {
  VoxelGrid around = *this;
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double>& centres = ticks[axis];
    std::vector<double>& walls = around.ticks[axis];
    for (size_t i = 1; i < centres.size(); ++i) walls[i] = (centres[i - 1] + centres[i]) / 2;
    walls[0] = 2 * centres[0] - walls[1];
    walls.push_back(2 * centres.back() - walls.back());
  }
  return around;
}

void appendVoxelGrid(RawMesh& raw, const VoxelGrid& grid, const Scanner& scanner) {
  const auto& [ticks, spacing, origin, axes] = grid;
  for (const double z : ticks[2]) {
    for (const double y : ticks[1]) {
      for (const double x : ticks[0]) {
        const Vec3& point = raw.vertices.emplace_back(origin + x * spacing.x * axes[0] +
                                                      y * spacing.y * axes[1] + z * spacing.z * axes[2]);
        for (int axis = 0; axis < 3; ++axis) scanner.checkedCoordinate(point[axis]);
      }
    }
  }
  appendGridCells(raw, grid.size());
}

void appendGridCells(RawMesh& raw, const GridSize& size) {
  if (pointsIn(size) < 1) return;
  std::vector<int> thick;
  for (const std::int64_t points : size) {
    if (points > 1) thick.push_back(static_cast<int>(points));
  }
  if (thick.size() < 2) return;
  const int row = thick[0];
  const int layer = row * thick[1];
  const int points = static_cast<int>(pointsIn(size));
  const int first = static_cast<int>(raw.vertices.size()) - points;
  const bool solid = thick.size() == 3;
  for (int i = 0; i < (solid ? points - layer : points); ++i) {
    if (i % row == row - 1 || i % layer >= layer - row) continue;
    const int p = first + i;
    const int q = p + layer;
    if (solid) {
      raw.cells.push_back(
          {CellShape::Hexahedron, {p, p + 1, p + row + 1, p + row, q, q + 1, q + row + 1, q + row}});
    } else {
      raw.faces.add(raw.cells.emplace_back(), std::array{p, p + 1, p + row + 1, p + row});
    }
  }
}

}  // namespace elastune
