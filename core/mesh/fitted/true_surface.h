#pragma once

#include "core/mesh/fitted/edge.h"
#include "core/mesh/simplex_tree.h"
#include "core/mesh/surface.h"

namespace elastune {

/// The surface that a mesh is fitted to, with its creases. Vertices in one place must have been welded.
class TrueSurface {
 public:
  /// The cosine of the angle by which the normal turns at a crease: 32°, so that a 12-gon is round.
  static constexpr double kCreaseCosine = 0.85;

  /// A `rough` one, such as a scan of another, has no creases.
  explicit TrueSurface(Surface surface, bool rough = false);

  const Surface& surface() const { return surface_; }
  const std::vector<Edge>& creases() const { return creases_; }
  /// m: of its bounds.
  double diagonal() const { return diagonal_; }

  /// The nearest point within `reach` that faces about along `normal`, and so is not across a thin wall.
  std::optional<Vec3> nearest(const Vec3& point, const Vec3& normal, double reach) const;
  std::optional<Vec3> nearestOnCrease(const Vec3& point, double reach) const;
  /// m: to the nearest point of any triangle.
  double distanceTo(const Vec3& point) const;
  /// Whether a re-entrant crease, where stress has no limit, is within `reach`.
  bool hasNotchNear(const Vec3& point, double reach) const;
  /// Whether it is concave anywhere, as at a pore, a groove or a fillet.
  bool hasHollows() const { return hollow_; }

 private:
  std::vector<Edge> findCreases();

  Surface surface_;
  double diagonal_;
  std::vector<Vec3> normals_;
  bool hollow_ = false;
  std::vector<bool> notches_;  ///< per crease
  std::vector<Edge> creases_;
  SimplexTree triangleTree_, creaseTree_;
};

/// Twice the area, along the normal.
inline Vec3 areaOf(const std::vector<Vec3>& vertices, const Triangle& t) {
  return cross(vertices[t[1]] - vertices[t[0]], vertices[t[2]] - vertices[t[0]]);
}
inline Vec3 centroidOf(const std::vector<Vec3>& vertices, const Triangle& t) {
  return (vertices[t[0]] + vertices[t[1]] + vertices[t[2]]) / 3;
}

}  // namespace elastune
