#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/vec3.h"

namespace elastune {

using Tet = std::array<int, 4>;
using Triangle = std::array<int, 3>;

/// Meshes with more tets, or more vertices, are refused.
constexpr int kMaxTets = 20'000'000;

/// A file's material at small strain, in SI units.
struct FileMaterial {
  std::string name;
  double density = 0;
  double youngsModulus = 0;
  double poissonRatio = 0;
};

/// Cells or nodes that a mesh file names. It has its own copy of them, so it outlives remeshing.
struct MeshGroup {
  std::string name;
  std::vector<Vec3> points;
  std::vector<Tet> tets;  ///< empty for a set of nodes
  bool isRegion = false;  ///< the file sets these cells apart from the rest of the body
  std::optional<FileMaterial> material;
};

/// Every tet has positive volume and every vertex is used.
struct TetMesh {
  std::vector<Vec3> vertices;
  std::vector<Tet> tets;
  /// Per tet, the share in (0, 1] that is material; it scales mass and stiffness. Empty means all full.
  std::vector<double> fill;

  double fillOf(size_t tet) const { return fill.empty() ? 1.0 : fill[tet]; }
};

/// Positive when d lies on the side of abc that its right-handed normal points to.
inline double signedVolume(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d) {
  return dot(cross(b - a, c - a), d - a) / 6;
}

/// The signed volume of one tet, whatever its fill.
double tetVolume(const std::vector<Vec3>& vertices, const Tet& tet);

/// The face opposite one corner (0 to 3), counter-clockwise from outside.
Triangle faceOpposite(const Tet& tet, int corner);

/// The volume of material: each tet's volume times its fill.
double totalVolume(const TetMesh& mesh);

Box boundsOf(const std::vector<Vec3>& points);

int longestAxis(const Box& box);

/// The vertices that lie exactly at these places, ascending.
std::vector<int> verticesAt(const TetMesh& mesh, const std::vector<Vec3>& places);

/// Drops the vertices that no cell uses and renumbers the cells, keeping the order. Returns how many went.
template <class Vertex, class Cell>
size_t dropUnusedVertices(std::vector<Vertex>& vertices, std::vector<Cell>& cells) {
  std::vector<int> newIndex(vertices.size(), -1);
  for (const Cell& cell : cells) {
    for (const int vertex : cell) newIndex[vertex] = 0;
  }
  int kept = 0;
  for (size_t v = 0; v < vertices.size(); ++v) {
    if (newIndex[v] < 0) continue;
    vertices[kept] = vertices[v];
    newIndex[v] = kept++;
  }
  for (Cell& cell : cells) {
    for (int& vertex : cell) vertex = newIndex[vertex];
  }
  vertices.resize(kept);
  return newIndex.size() - kept;
}

/// The faces that belong to one tet only, counter-clockwise from outside.
std::vector<Triangle> boundaryFaces(const TetMesh& mesh);

/// Per tet, the tet across the face opposite each corner, or -1.
std::vector<std::array<int, 4>> faceNeighbours(const TetMesh& mesh);

/// Per vertex, the number (from 0) of the connected part that it belongs to.
std::vector<int> connectedParts(const TetMesh& mesh);

}  // namespace elastune
