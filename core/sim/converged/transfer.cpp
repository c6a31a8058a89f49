#include "core/sim/converged/transfer.h"

#include "core/mesh/simplex_tree.h"

namespace elastune {
namespace {

/// Per point, the cell with the nearest material. The point itself may lie a little beyond it.
std::vector<CellPoint> locateBySamples(const CellMesh& mesh, const std::vector<Vec3>& points) {
  std::vector<Vec3> samples;
  std::vector<std::array<int, 1>> numbers;
  std::vector<int> cellOf;
  for (int c = 0; c < std::ssize(mesh.cells); ++c) {
    for (const MaterialPoint& sample : mesh.cells[c].samples) {
      numbers.push_back({static_cast<int>(samples.size())});
      samples.push_back(sample.position);
      cellOf.push_back(c);
    }
  }
  const SimplexTree tree(samples, numbers);
  std::vector<CellPoint> found;
  found.reserve(points.size());
  for (const Vec3& point : points)
    found.push_back({cellOf[tree.nearest(point).value_or(SimplexTree::Hit()).simplex], point});
  return found;
}

/// Per point, the cell that holds it or comes nearest, and the point of that cell.
std::vector<CellPoint> locate(const CellMesh& mesh, const std::vector<Vec3>& points) {
  if (mesh.cells.front().basis == CellBasis::Brick) return locateBySamples(mesh, points);
  std::vector<Tet> corners;
  std::vector<std::vector<int>> around(mesh.nodes.size());
  for (const Cell& cell : mesh.cells) {
    for (const int node :
         corners.emplace_back(Tet{cell.nodes[0], cell.nodes[1], cell.nodes[2], cell.nodes[3]}))
      around[node].push_back(static_cast<int>(corners.size()) - 1);
  }
  const SimplexTree tree(mesh.nodes, corners);
  std::vector<CellPoint> found;
  found.reserve(points.size());
  for (const Vec3& point : points) {
    const int first = tree.nearest(point).value_or(SimplexTree::Hit()).simplex;
    CellPoint best{first, mesh.cells[first].clamped(point)};
    // The tree knows only the corners, so a curved neighbour may be nearer.
    for (int k = 0; k < 4 && norm(best.position - point) > 1e-6 * mesh.cells[first].size(); ++k) {
      for (const int other : around[corners[first].at(k)]) {
        if (const Vec3 own = mesh.cells[other].clamped(point);
            norm(own - point) < norm(best.position - point))
          best = {other, own};
      }
    }
    found.push_back(best);
  }
  return found;
}

SparseRows weightsOf(const Model& model, const std::vector<CellPoint>& points) {
  SparseRows rows;
  ShapeValues shape;
  for (const auto& [cell, position] : points) {
    model.cells()[cell].evaluate(position, shape);
    rows.addRow(model.cells()[cell].nodes, shape.values);
  }
  return rows;
}

}  // namespace

SparseRows weightsAt(const Model& model, const std::vector<Vec3>& points) {
  return weightsOf(model, locate(*model.mesh, points));
}

Model withSurface(Model fitted, Surface surface) {
  const std::vector<CellPoint> points = locate(*fitted.mesh, surface.vertices);
  fitted.attachments = weightsOf(fitted, points);
  fitted.cellOfVertex.clear();
  for (const CellPoint& point : points) fitted.cellOfVertex.push_back(point.cell);
  fitted.surface = std::move(surface);
  return fitted;
}

}  // namespace elastune
