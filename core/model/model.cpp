#include "core/model/model.h"

#include <algorithm>
#include <utility>

namespace elastune {

Model::Model(std::shared_ptr<const Shape> of, MeshedBody body)
    : shape(std::move(of)),
      mesh(std::make_shared<const CellMesh>(std::move(body.mesh))),
      surface(std::move(body.surface)),
      cellOfVertex(std::move(body.cellOfVertex)) {
  ShapeValues weights;
  for (size_t v = 0; v < surface.vertices.size(); ++v) {
    const Cell& cell = mesh->cells[cellOfVertex[v]];
    cell.evaluate(surface.vertices[v], weights);
    attachments.addRow(cell.nodes, weights.values);
  }
}

double materialVolume(const Model& model) {
  double volume = 0;
  for (const Cell& cell : model.cells()) volume += cell.volume();
  return volume;
}

std::vector<Vec3> deformSurface(const Model& model, const std::vector<Vec3>& displacement) {
  std::vector<Vec3> positions = model.attachments * displacement;
  for (size_t v = 0; v < positions.size(); ++v) positions[v] += model.surface.vertices[v];
  return positions;
}

double largestDisplacement(const Model& model, const std::vector<Vec3>& displacement) {
  double squared = 0, sum = 0;
  for (const Vec3& u : displacement) {
    squared = std::max(squared, dot(u, u));
    sum += dot(u, u);
  }
  if (!model.quadratic() || std::isnan(sum)) return std::isnan(sum) ? sum : std::sqrt(squared);
  // A few vertices of each cell show which cells are worth a closer look.
  constexpr int kStride = 16;
  constexpr double kCloseShare = 0.7;
  const auto squaredAt = [&](size_t v) {
    const Vec3 u = model.attachments.sum(v, [&](int node) { return displacement[node]; });
    return dot(u, u);
  };
  std::vector<int> seen(model.cells().size());
  std::vector<double> perCell(seen.size());
  for (size_t v = 0; v < model.cellOfVertex.size(); ++v) {
    if (const int cell = model.cellOfVertex[v]; seen[cell]++ % kStride == 0)
      perCell[cell] = std::max(perCell[cell], squaredAt(v));
  }
  const double close = kCloseShare * (squared = std::ranges::max(perCell));
  for (size_t v = 0; v < model.cellOfVertex.size(); ++v) {
    if (perCell[model.cellOfVertex[v]] > close) squared = std::max(squared, squaredAt(v));
  }
  return std::sqrt(squared);
}

}  // namespace elastune
