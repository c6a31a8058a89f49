#include "core/mesh/fitted/fitted_body.h"

#include <map>

#include "core/mesh/cells/cubature.h"

namespace elastune {
namespace {

/// Whole shares of a face's three corners.
using Shares = std::array<int, 3>;

/// The triangles of a face whose edges are cut into `parts`.
std::vector<std::array<Shares, 3>> trianglesOfFace(int parts) {
  std::vector<std::array<Shares, 3>> triangles;
  for (int i = 0; i < parts; ++i) {
    for (int j = 0; i + j < parts; ++j) {
      const int k = parts - 1 - i - j;
      triangles.push_back({{{i + 1, j, k}, {i, j + 1, k}, {i, j, k + 1}}});
      if (k > 0) triangles.push_back({{{i, j + 1, k}, {i + 1, j, k}, {i + 1, j + 1, k - 1}}});
    }
  }
  return triangles;
}

Vec3 positionOnFace(const Cell& cell, const Triangle& corners, const Shares& shares) {
  Vec3 place;
  for (int k = 0; k < 3; ++k) place += shares.at(k) * nodePlaces(cell.basis)[corners.at(k)];
  return cell.positionOf(place / (shares[0] + shares[1] + shares[2]));
}

void addBoundary(const CurvedTets& mesh, MeshedBody& body) {
  constexpr int kDrawnParts = 6;  // so that each node is a vertex
  const auto drawn = trianglesOfFace(kDrawnParts), flat = trianglesOfFace(1), curved = trianglesOfFace(2);
  std::map<std::array<int, kDrawnParts>, int> known;  // by the vertices that it is the mean of
  for (const auto& [tet, corner] : mesh.boundary()) {
    Cell& cell = body.mesh.cells[tet];
    const Triangle corners = faceOpposite({0, 1, 2, 3}, corner);
    for (const auto& triangle : cell.bulges.empty() ? flat : curved) {
      std::array<Vec3, 3>& at = cell.faces.emplace_back();
      for (int k = 0; k < 3; ++k) at.at(k) = positionOnFace(cell, corners, triangle.at(k));
      std::ranges::copy(triangleRule(at[0], at[1] - at[0], at[2] - at[0]), std::back_inserter(cell.surface));
    }
    for (const auto& triangle : drawn) {
      Triangle& vertices = body.surface.triangles.emplace_back();
      for (int k = 0; k < 3; ++k) {
        std::array<int, kDrawnParts> key{};
        for (int i = 0, next = 0; i < 3; next += triangle.at(k).at(i++))
          std::fill_n(key.begin() + next, triangle.at(k).at(i), cell.nodes[corners.at(i)]);
        std::ranges::sort(key);
        const auto [entry, isNew] = known.try_emplace(key, static_cast<int>(known.size()));
        vertices.at(k) = entry->second;
        if (!isNew) continue;
        body.surface.vertices.push_back(positionOnFace(cell, corners, triangle.at(k)));
        body.cellOfVertex.push_back(tet);
      }
    }
  }
}

}  // namespace

MeshedBody fittedBody(const CurvedTets& mesh, CellBasis basis) {
  MeshedBody body{{.nodes = mesh.vertices(), .fitted = true}};
  CellMesh& cells = body.mesh;
  std::map<std::array<int, 3>, int> known;  // by the vertices that it is the mean of
  for (int t = 0; t < std::ssize(mesh.tets()); ++t) {
    Cell& cell = cells.cells.emplace_back(mesh.cellOf(t));
    cell.basis = basis;
    for (size_t n = 4; n < nodePlaces(basis).size(); ++n) {
      std::array<int, 3> key{-1, -1, -1};
      const auto corners =
          basis == CellBasis::CubicTet ? std::span<const int>(cubicNodes()[n]) : cellEdges(basis)[n - 4];
      std::ranges::transform(corners, key.begin(), [&](int corner) { return cell.nodes[corner]; });
      std::ranges::sort(key);
      const auto [entry, isNew] = known.try_emplace(key, static_cast<int>(cells.nodes.size()));
      if (isNew) cells.nodes.push_back(cell.positionOf(nodePlaces(cell.basis)[n]));
      cell.nodes.push_back(entry->second);
    }
    cell.points = wholeCellRule(cell);
    cell.samples = gaussProductRule(cell, 4);
    const Vec3 size = mesh.boundsOf(t).size();
    for (int axis = 0; axis < 3; ++axis)
      cells.sampleSpacing[axis] = std::max(cells.sampleSpacing[axis], size[axis] / 2);
  }
  addBoundary(mesh, body);
  return body;
}

Vec3 regionPoint(const CellMesh& mesh, const Cell& cell) {
  constexpr double kTowardsCorner = 0.8;
  if (!mesh.fitted) return cell.positionOf(cell.basis == CellBasis::Brick ? Vec3{0.5, 0.5, 0.5} : kTetMiddle);
  const auto corners = std::span(cell.nodes).first(4);
  const Vec3& oldest = nodePlaces(cell.basis)[std::ranges::min_element(corners) - corners.begin()];
  return cell.positionOf(kTetMiddle + kTowardsCorner * (oldest - kTetMiddle));
}

}  // namespace elastune
