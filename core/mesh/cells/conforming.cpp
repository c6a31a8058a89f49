#include "core/mesh/cells/conforming.h"

#include <algorithm>

#include "core/mesh/cells/cubature.h"
#include "core/mesh/subdivision.h"

namespace elastune {
namespace {

/// Completes cells that have their corners, and draws the boundary of `tets`, of which each cell has
/// `tetsPerCell`.
void complete(MeshedBody& body, const TetMesh& tets, int tetsPerCell) {
  CellMesh& mesh = body.mesh;
  mesh.nodes = tets.vertices;
  const bool quadratic = mesh.quadratic();
  Midpoints middles(mesh.nodes);
  for (Cell& cell : mesh.cells) {
    if (quadratic) {
      for (const auto& [a, b] : cellEdges(cell.basis))
        cell.nodes.push_back(middles.between(cell.nodes[a], cell.nodes[b]));
      cell.points =
          cell.basis == CellBasis::Brick ? gaussProductRule(cell, kBrickOrder) : wholeCellRule(cell);
    }
    cell.samples = quadratic ? gaussProductRule(cell, 4) : cell.points;
    for (int axis = 0; axis < 3; ++axis) {
      for (const Vec3& edge : cell.axes)
        mesh.sampleSpacing[axis] =
            std::max(mesh.sampleSpacing[axis], std::abs(edge[axis]) / (quadratic ? 3 : 2));
    }
  }
  Surface& surface = body.surface;
  surface.vertices = tets.vertices;
  std::vector<int> cellOfFace;
  const auto neighbours = faceNeighbours(tets);
  for (int t = 0; t < std::ssize(tets.tets); ++t) {
    for (int corner = 0; corner < 4; ++corner) {
      if (neighbours[t][corner] >= 0) continue;
      const auto [a, b, c] = surface.triangles.emplace_back(faceOpposite(tets.tets[t], corner));
      const std::vector<Vec3>& at = tets.vertices;
      std::ranges::copy(triangleRule(at[a], at[b] - at[a], at[c] - at[a]),
                        std::back_inserter(mesh.cells[t / tetsPerCell].surface));
      mesh.cells[t / tetsPerCell].faces.push_back({at[a], at[b], at[c]});
      cellOfFace.push_back(t / tetsPerCell);
    }
  }
  dropUnusedVertices(surface.vertices, surface.triangles);
  const int parts = quadratic ? subdivide(surface) : 1;
  body.cellOfVertex.resize(surface.vertices.size());
  for (size_t t = 0; t < surface.triangles.size(); ++t) {
    for (const int vertex : surface.triangles[t]) body.cellOfVertex[vertex] = cellOfFace[t / parts];
  }
}

MeshedBody bodyOfTets(const TetMesh& mesh, CellBasis basis) {
  MeshedBody body;
  body.mesh.cells.reserve(mesh.tets.size());
  for (size_t t = 0; t < mesh.tets.size(); ++t) {
    const Tet& tet = mesh.tets[t];
    const Vec3& origin = mesh.vertices[tet[0]];
    Cell& cell = body.mesh.cells.emplace_back(
        Cell{basis,
             origin,
             {mesh.vertices[tet[1]] - origin, mesh.vertices[tet[2]] - origin, mesh.vertices[tet[3]] - origin},
             {tet.begin(), tet.end()}});
    if (basis == CellBasis::LinearTet)
      cell.points = {{cell.positionOf(kTetMiddle), mesh.fillOf(t) * tetVolume(mesh.vertices, tet)}};
  }
  complete(body, mesh, 1);
  return body;
}

}  // namespace

MeshedBody quadraticBricks(BoxSpec box, const BrickPlanes& planes) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!planes.at(axis).empty()) box.cells.at(axis) = static_cast<int>(planes.at(axis).size()) - 1;
  }
  TetMesh tets = makeBoxMesh(box);
  for (int axis = 0; axis < 3; ++axis) {
    if (planes.at(axis).empty()) continue;
    for (Vec3& vertex : tets.vertices)
      vertex[axis] = planes.at(axis)[std::lround(vertex[axis] / box.size[axis] * box.cells.at(axis))];
  }
  const auto [nx, ny, nz] = box.cells;
  MeshedBody body;
  for (int index = 0; index < nx * ny * nz; ++index) {
    Cell& cell = body.mesh.cells.emplace_back();
    for (const Vec3& place : nodePlaces(CellBasis::Brick).first(8)) {
      const int i = index / (ny * nz) + static_cast<int>(place.x),
                j = index / nz % ny + static_cast<int>(place.y), k = index % nz + static_cast<int>(place.z);
      cell.nodes.push_back((i * (ny + 1) + j) * (nz + 1) + k);
    }
    cell.origin = tets.vertices[cell.nodes[0]];
    const Vec3 size = tets.vertices[cell.nodes[6]] - cell.origin;
    cell.axes = {Vec3{size.x, 0, 0}, Vec3{0, size.y, 0}, Vec3{0, 0, size.z}};
  }
  complete(body, tets, 6);
  return body;
}

MeshedBody quadraticTets(const TetMesh& mesh) { return bodyOfTets(mesh, CellBasis::Tet); }

MeshedBody linearTets(const TetMesh& mesh) { return bodyOfTets(mesh, CellBasis::LinearTet); }

}  // namespace elastune
