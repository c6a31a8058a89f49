#include "render/shaded_surface.h"

#include <algorithm>

#include "core/mesh/disjoint_sets.h"

namespace elastune {
namespace {

// Ridges stay sharp from 53°. Valleys only from 84°: they are mostly where round parts of a model meet.
constexpr double kRidgeCosine = 0.6;
constexpr double kValleyCosine = 0.1;

size_t nextCorner(size_t corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }

}  // namespace

ShadedSurface::ShadedSurface(const Surface& rest) : sides_(3 * rest.triangles.size()) {
  const auto vertexAt = [&](size_t corner) { return rest.triangles[corner / 3][corner % 3]; };
  std::vector<Vec3> normals;
  normals.reserve(rest.triangles.size());
  double volume = 0;
  for (const auto& [a, b, c] : rest.triangles) {
    const std::vector<Vec3>& at = rest.vertices;
    normals.push_back(normalized(cross(at[b] - at[a], at[c] - at[a])));
    volume += signedVolume(at[0], at[a], at[b], at[c]);
  }
  closed_ = volume > 0;

  using Edge = std::pair<std::pair<int, int>, size_t>;  // from, to, and the corner that it starts at
  std::vector<Edge> edges(sides_.size());
  for (size_t corner = 0; corner < edges.size(); ++corner) {
    edges[corner] = {{vertexAt(corner), vertexAt(nextCorner(corner))}, corner};
  }
  std::sort(edges.begin(), edges.end());

  // Corners that meet across a smooth edge share a normal.
  DisjointSets smooth(sides_.size());
  for (const auto& [ends, corner] : edges) {
    const std::pair reverse{ends.second, ends.first};
    const auto twin = std::lower_bound(edges.begin(), edges.end(), Edge{reverse, 0});
    if (twin == edges.end() || twin->first != reverse) {
      closed_ = false;
      continue;
    }
    const size_t neighbour = twin->second / 3;
    const Vec3 along = rest.vertices[ends.second] - rest.vertices[ends.first];
    const bool valley = dot(cross(normals[corner / 3], normals[neighbour]), along) < 0;
    const bool sharp = dot(normals[corner / 3], normals[neighbour]) < (valley ? kValleyCosine : kRidgeCosine);
    sides_[corner] = {static_cast<int>(neighbour), sharp};
    if (!sharp) smooth.merge(static_cast<int>(corner), static_cast<int>(nextCorner(twin->second)));
  }
  const std::vector<int> labels = smooth.labels();
  shaded_.assign(labels.begin(), labels.end());
  for (size_t corner = 0; corner < shaded_.size(); ++corner) {
    if (shaded_[corner] == source_.size()) source_.push_back(vertexAt(corner));
  }
}

ShadedMesh ShadedSurface::pose(const std::vector<Vec3>& positions, const std::vector<Colour>& colours,
                               const Vec3& eye) const {
  std::vector<Vec3> normals(source_.size());
  std::vector<char> facing(shaded_.size() / 3);
  for (size_t face = 0; face < facing.size(); ++face) {
    const unsigned* corners = &shaded_[3 * face];
    const Vec3& a = positions[source_[corners[0]]];
    const Vec3 area = cross(positions[source_[corners[1]]] - a, positions[source_[corners[2]]] - a);
    facing[face] = static_cast<char>(dot(area, eye - a) > 0);
    const Vec3 seen = closed_ || facing[face] != 0 ? area : -area;
    for (int k = 0; k < 3; ++k) normals[corners[k]] += seen;
  }

  ShadedMesh mesh;
  mesh.vertices.resize(source_.size());
  for (size_t i = 0; i < source_.size(); ++i) {
    mesh.vertices[i] = {toFloats(positions[source_[i]]), toFloats(normalized(normals[i])),
                        colours[source_[i]]};
  }
  mesh.triangles.reserve(shaded_.size());
  for (size_t corner = 0; corner < shaded_.size(); ++corner) {
    const char front = facing[corner / 3];
    if (closed_ && front == 0) continue;
    mesh.triangles.push_back(shaded_[corner]);
    const Side& side = sides_[corner];
    if (side.sharp || facing[side.neighbour] != front) {
      mesh.outline.insert(mesh.outline.end(), {shaded_[corner], shaded_[nextCorner(corner)]});
    }
  }
  return mesh;
}

}  // namespace elastune
