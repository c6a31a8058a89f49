#pragma once

#include "core/mesh/surface.h"

namespace elastune {

using TriangleCorners = std::array<Vec3, 3>;

/// The signed solid angle Ω of a triangle, as seen from `point`.
double solidAngle(const TriangleCorners& triangle, const Vec3& point);

/// Sums the solid angles of long thin triangles in logarithmic time. A ball around such a triangle is as
/// large as the model, so no point is far from it. Here triangles are bundled by both of their ends, and a
/// bundle counts as a line of dipoles from any point that is far from it compared with its width.
class SliverTree {
 public:
  explicit SliverTree(const std::vector<TriangleCorners>& triangles);

  /// Σ Ω. A bundle is a line from `farRadii` of its radii away; the error falls with the square of that.
  double solidAngleAt(const Vec3& point, double farRadii) const;

 private:
  /// Stored depth first: the first child follows its parent.
  struct Bundle {
    Vec3 tip, base;            ///< the means of its needles' tips, and of the middles of their bases
    Vec3 areaVector;           ///< Σ area × normal
    double radiusSquared = 0;  ///< every corner is this near to `tip` or to `base`
    int first = 0, end = 0;    ///< its needles
    int next = 0;              ///< the first bundle that is not part of this one
  };

  void addNeedles(TriangleCorners triangle);
  void addBundle(int first, int end, int depth);

  std::vector<TriangleCorners> needles_;  ///< the tip, and then the ends of the shortest side
  std::vector<Bundle> bundles_;
};

}  // namespace elastune
