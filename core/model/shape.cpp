#include "core/model/shape.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/mesh/embedding.h"
#include "core/mesh/solid_scan.h"

namespace elastune {
namespace {

void checkSurface(const Surface& surface) {
  if (surface.triangles.empty()) throw InputError("the surface has no triangles");
  for (const Triangle& triangle : surface.triangles) {
    for (const int vertex : triangle) {
      if (vertex < 0 || vertex >= std::ssize(surface.vertices))
        throw InputError("a triangle uses vertex " + std::to_string(vertex) + ", which does not exist");
      if (!std::isfinite(norm(surface.vertices[vertex])))
        throw InputError("vertex " + std::to_string(vertex) +
                         " has a coordinate that is not a finite number");
    }
  }
}

}  // namespace

Shape shapeOfTets(TetMesh tets) {
  Shape shape{{tets.vertices, boundaryFaces(tets)}, std::move(tets)};
  dropUnusedVertices(shape.surface.vertices, shape.surface.triangles);
  return shape;
}

Shape shapeOfSurface(Surface surface) {
  checkSurface(surface);
  if (!surface.tone.empty()) {
    std::vector<Triangle> triangles = surface.triangles;
    dropUnusedVertices(surface.tone, triangles);
  }
  dropUnusedVertices(surface.vertices, surface.triangles);
  const double size = boundsOf(surface.vertices).diagonal();
  Solid solid(std::move(surface));
  constexpr double kRoundingVolume = 1e-12;  // of the diagonal cubed
  if (size == 0 || (solid.topology.closed &&
                    std::abs(enclosedVolume(solid.surface)) < kRoundingVolume * std::pow(size, 3)))
    throw InputError("the surface encloses no volume");

  Shape shape;
  if (solid.topology.turned > 0)
    shape.notes.push_back(
        "Triangles that faced inward were turned: " + std::to_string(solid.topology.turned) + ".");
  if (const int buried = countBuriedParts(solid.surface, solid.winding); buried > 0) {
    shape.notes.push_back("Closed parts within the body were filled: " + std::to_string(buried) +
                          ". To make one a cavity, flip its faces.");
  }
  if (!solid.topology.closed)
    shape.notes.emplace_back("The surface is not closed; its inside was estimated across the holes.");
  shape.surface = std::move(solid.surface);
  return shape;
}

void transformShape(Shape& shape, const std::function<Vec3(const Vec3&)>& map) {
  const auto move = [&](std::vector<Vec3>& points) { std::ranges::transform(points, points.begin(), map); };
  move(shape.surface.vertices);
  move(shape.tets.vertices);
  for (MeshGroup& group : shape.groups) move(group.points);
}

TetMesh tetsOf(const Shape& shape, int count, Progress* progress) {
  if (count == 0 && shape.hasTets()) return shape.tets;
  return embedSurface(shape.surface, count > 0 ? count : kDefaultLatticeTets, progress).lattice;
}

}  // namespace elastune
