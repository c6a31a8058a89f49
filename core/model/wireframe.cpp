#include "core/model/wireframe.h"

#include <algorithm>

namespace elastune {
namespace {

Wireframe boundaryEdges(const TetMesh& mesh) {
  Wireframe frame{mesh.vertices};
  for (int v = 0; v < std::ssize(mesh.vertices); ++v)
    frame.attachments.addRow(std::array{v}, std::array{1.0});
  // The boundary is closed, so each edge occurs once in either direction.
  for (const Triangle& face : boundaryFaces(mesh)) {
    for (int k = 0; k < 3; ++k) {
      const auto from = static_cast<unsigned>(face[k]), to = static_cast<unsigned>(face[(k + 1) % 3]);
      if (from < to) frame.ends.insert(frame.ends.end(), {from, to});
    }
  }
  return frame;
}

/// Of the cells at the surface, which hides their inner edges.
Wireframe curvedEdges(const CellMesh& mesh) {
  const int segments = mesh.cells.size() < 2000 ? 4 : 2;
  Wireframe frame;
  std::vector<bool> drawn(mesh.nodes.size());  // by the edge's middle node
  for (const Cell& cell : mesh.cells) {
    size_t middle = cell.nodes.size() - cellEdges(cell.basis).size();
    for (const auto& [a, b] : cellEdges(cell.basis)) {
      const std::array nodes{cell.nodes[a], cell.nodes[middle++], cell.nodes[b]};
      if (cell.surface.empty() || drawn[nodes[1]]) continue;
      drawn[nodes[1]] = true;
      for (int i = 0; i <= segments; ++i) {
        const double t = 1.0 * i / segments;
        const auto point = static_cast<unsigned>(frame.points.size());
        if (i > 0) frame.ends.insert(frame.ends.end(), {point - 1, point});
        frame.points.push_back((1 - t) * mesh.nodes[nodes[0]] + t * mesh.nodes[nodes[2]]);
        frame.attachments.addRow(nodes, std::array{(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)});
      }
    }
  }
  return frame;
}

/// Adds the point where the surface's edge from `a` to `b` passes from one cell into the other.
void addCrossing(const Model& model, int a, int b, Wireframe& frame) {
  const auto shareInside = [&](int from, int to) {
    const Cell& cell = model.cells()[model.cellOfVertex[from]];
    const Vec3 start = cell.placeOf(model.surface.vertices[from]),
               end = cell.placeOf(model.surface.vertices[to]);
    double share = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const double face = std::clamp(end[axis], 0.0, 1.0);
      if (face != end[axis] && std::abs(start[axis] - 0.5) <= 0.5)
        share = std::min(share, (face - start[axis]) / (end[axis] - start[axis]));
    }
    return share;
  };
  const double forward = shareInside(a, b), t = forward < 1 ? forward : 1 - shareInside(b, a);
  frame.points.push_back((1 - t) * model.surface.vertices[a] + t * model.surface.vertices[b]);
  std::vector<int> nodes;
  std::vector<double> weights;
  for (const auto& [vertex, share] : {std::pair{a, 1 - t}, {b, t}}) {
    std::ranges::copy(model.attachments.columns(vertex), std::back_inserter(nodes));
    for (const double weight : model.attachments.weights(vertex)) weights.push_back(share * weight);
  }
  frame.attachments.addRow(nodes, weights);
}

Wireframe cellBorders(const Model& model) {
  Wireframe frame;
  for (const Triangle& triangle : model.surface.triangles) {
    const auto first = static_cast<unsigned>(frame.points.size());
    for (int k = 0; k < 3; ++k) {
      const int a = triangle[k], b = triangle[(k + 1) % 3];
      if (model.cellOfVertex[a] != model.cellOfVertex[b])
        addCrossing(model, std::min(a, b), std::max(a, b), frame);
    }
    for (unsigned point = first + 1; point < frame.points.size(); ++point)
      frame.ends.insert(frame.ends.end(), {point - 1, point});
  }
  return frame;
}

}  // namespace

Wireframe wireframeOf(const Model& model) {
  if (!model.quadratic()) return boundaryEdges(linearTetsOf(*model.mesh));
  return model.mesh->cut ? cellBorders(model) : curvedEdges(*model.mesh);
}

}  // namespace elastune
