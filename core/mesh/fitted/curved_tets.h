#pragma once

#include <functional>
#include <unordered_map>

#include "core/mesh/cells/cell_mesh.h"
#include "core/mesh/fitted/edge.h"

namespace elastune {

/// Tets whose edges are parabolas. Splitting an edge keeps the mesh conforming, and changes no shape.
class CurvedTets {
 public:
  using Metric = std::array<Vec3, 3>;
  /// Where a tet comes from, since the last forgetDescent().
  struct Descent {
    int ancestor = 0;
    int splits = 0;
  };
  /// A face that only one tet has.
  struct Face {
    int tet = 0;
    int corner = 0;  ///< that lies opposite
  };

  explicit CurvedTets(const TetMesh& straight);

  const std::vector<Vec3>& vertices() const { return vertices_; }
  const std::vector<Tet>& tets() const { return tets_; }
  const std::vector<Descent>& descents() const { return descents_; }
  void forgetDescent();
  /// Per vertex, the matrix M by which bisect() takes an edge e to be √(e · M e) long.
  void setMetrics(std::vector<Metric> metrics) { metrics_ = std::move(metrics); }

  /// With its geometry and corners alone.
  Cell cellOf(int tet) const;
  Box boundsOf(int tet) const;
  std::vector<Face> boundary() const;
  /// At a share of the way from `a` to `b`.
  Vec3 pointOn(int a, int b, double share) const;
  /// In the metrics, if there are any.
  Edge longestEdge(int tet) const;
  double lengthOf(const Edge& edge) const { return norm(vertices_[edge[0]] - vertices_[edge[1]]); }

  /// Returns the new vertex. Each tet at the edge keeps its number for one part.
  int split(int a, int b, double share);
  /// Halves the longest edge of a tet, after any longer ones beside it (Rivara 1984). Returns the tets that
  /// are new or have changed.
  std::vector<int> bisect(int tet);
  /// Until no tet is left of which `isLarge` says so. Throws InputError if they get too many to solve on.
  void bisectAll(const std::function<bool(int tet)>& isLarge);

  /// Makes the faces between these tets and the others a border, which thin() keeps.
  void setApart(const std::function<bool(int tet)>& isInside);
  /// Collapses edges at the vertices from `firstNew` on, where that keeps the borders, the boundary and sound
  /// tets. An edge must be within a share `longest` of the longest beside it. Returns the new number of the
  /// first of those vertices.
  int thin(int firstNew, double longest);

  // These two go as far towards the target as leaves every tet sound. They return whether it was reached.
  bool bend(const Edge& edge, const Vec3& middle);
  bool move(int vertex, const Vec3& target);

 private:
  /// From the middle of the chord to that of the edge.
  Vec3 bulgeOf(int a, int b) const;
  void setBulge(int a, int b, const Vec3& bulge);
  std::vector<int> tetsAt(const Edge& edge) const;
  /// Moves a point by `apply(share of the way)`, unless that spoils one of these tets.
  bool tryChange(const std::vector<int>& tets, const std::function<void(double)>& apply) const;

  /// Whether the borders and the boundary at `gone` stay as they are if it moves to `kept`.
  bool keepsBorders(int gone, int kept) const;
  /// Leaves removed tets with a first corner of −1. Returns whether it could be done.
  bool collapse(int gone, int kept);
  /// Drops removed tets and unused vertices. Returns the new number of each vertex, or of the next that
  /// stays.
  std::vector<int> compact();
  /// The least and the mean volume of a tet, as its Jacobian at each node has it.
  std::pair<double, double> volumesOf(int tet) const;

  std::vector<Vec3> vertices_;
  std::vector<Tet> tets_;
  std::vector<Descent> descents_;
  std::vector<int> sides_;  ///< per tet: those with a border between them differ
  std::vector<Metric> metrics_;
  std::vector<std::vector<int>> around_;  ///< per vertex, its tets
  std::unordered_map<Edge, Vec3, EdgeHash> bulges_;
};

}  // namespace elastune
