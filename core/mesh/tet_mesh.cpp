#include "core/mesh/tet_mesh.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "core/mesh/disjoint_sets.h"

namespace elastune {

Triangle faceOpposite(const Tet& tet, int corner) {
  constexpr std::array<Triangle, 4> kFaces{{{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};
  const Triangle& face = kFaces[corner];
  return {tet[face[0]], tet[face[1]], tet[face[2]]};
}

double tetVolume(const std::vector<Vec3>& vertices, const Tet& tet) {
  return signedVolume(vertices[tet[0]], vertices[tet[1]], vertices[tet[2]], vertices[tet[3]]);
}

double totalVolume(const TetMesh& mesh) {
  double volume = 0;
  for (size_t t = 0; t < mesh.tets.size(); ++t)
    volume += mesh.fillOf(t) * tetVolume(mesh.vertices, mesh.tets[t]);
  return volume;
}

Box boundsOf(const std::vector<Vec3>& points) {
  Box box;
  for (const Vec3& point : points) box.add(point);
  return box;
}

int longestAxis(const Box& box) {
  const Vec3 size = box.size();
  if (size.x >= size.y && size.x >= size.z) return 0;
  return size.y >= size.z ? 1 : 2;
}

std::vector<std::array<int, 4>> faceNeighbours(const TetMesh& mesh) {
  struct Face {
    Triangle sorted;
    int tet;
    int corner;
  };
  std::vector<Face> faces;
  faces.reserve(4 * mesh.tets.size());
  for (int t = 0; t < static_cast<int>(mesh.tets.size()); ++t) {
    for (int corner = 0; corner < 4; ++corner) {
      Triangle face = faceOpposite(mesh.tets[t], corner);
      std::sort(face.begin(), face.end());
      faces.push_back({face, t, corner});
    }
  }
  std::sort(faces.begin(), faces.end(), [](const Face& a, const Face& b) {
    return std::tie(a.sorted, a.tet) < std::tie(b.sorted, b.tet);
  });

  // Where a lattice branches, more than two tets share a face; each then points at the next in a ring.
  std::vector<std::array<int, 4>> neighbours(mesh.tets.size(), {-1, -1, -1, -1});
  for (size_t first = 0, end = 0; first < faces.size(); first = end) {
    while (end < faces.size() && faces[end].sorted == faces[first].sorted) ++end;
    if (end - first == 1) continue;
    for (size_t i = first; i < end; ++i) {
      neighbours[faces[i].tet][faces[i].corner] = faces[i + 1 < end ? i + 1 : first].tet;
    }
  }
  return neighbours;
}

std::vector<int> verticesAt(const TetMesh& mesh, const std::vector<Vec3>& places) {
  std::set<std::array<double, 3>> wanted;
  for (const auto& [x, y, z] : places) wanted.insert({x, y, z});
  std::vector<int> found;
  for (int v = 0; v < std::ssize(mesh.vertices); ++v) {
    const auto& [x, y, z] = mesh.vertices[v];
    if (wanted.contains({x, y, z})) found.push_back(v);
  }
  return found;
}

std::vector<Triangle> boundaryFaces(const TetMesh& mesh) {
  const auto neighbours = faceNeighbours(mesh);
  std::vector<Triangle> faces;
  for (size_t t = 0; t < mesh.tets.size(); ++t) {
    for (int corner = 0; corner < 4; ++corner) {
      if (neighbours[t][corner] < 0) faces.push_back(faceOpposite(mesh.tets[t], corner));
    }
  }
  return faces;
}

std::vector<int> connectedParts(const TetMesh& mesh) {
  DisjointSets parts(mesh.vertices.size());
  for (const Tet& tet : mesh.tets) {
    for (int corner = 1; corner < 4; ++corner) parts.merge(tet[0], tet[corner]);
  }
  return parts.labels();
}

}  // namespace elastune
