#include "core/fem/tangle.h"

#include <algorithm>
#include <numbers>

namespace elastune {
namespace {

/// Per vertex, the solid angle that its tets cover.
std::vector<double> coveredAngles(const TetMesh& mesh, const Field& displacement) {
  std::vector<double> angles(mesh.vertices.size());
  for (const Tet& tet : mesh.tets) {
    std::array<Vec3, 4> p;
    for (int k = 0; k < 4; ++k) p[k] = mesh.vertices[tet[k]] + vectorAt(displacement, tet[k]);
    for (int k = 0; k < 4; ++k) {
      // tan(Ω / 2) = |a · b × c| / (1 + a · b + b · c + c · a) for unit edges.
      const Vec3 a = normalized(p[(k + 1) % 4] - p[k]);
      const Vec3 b = normalized(p[(k + 2) % 4] - p[k]);
      const Vec3 c = normalized(p[(k + 3) % 4] - p[k]);
      angles[tet[k]] += 2 * std::atan2(std::abs(dot(a, cross(b, c))), 1 + dot(a, b) + dot(b, c) + dot(c, a));
    }
  }
  return angles;
}

}  // namespace

bool isTangled(const TetMesh& mesh, const Field& displacement) {
  constexpr double kSphere = 4 * std::numbers::pi;
  const std::vector<double> now = coveredAngles(mesh, displacement);
  const std::vector<double> rest = coveredAngles(mesh, Field(displacement.size()));
  for (size_t v = 0; v < now.size(); ++v) {
    // Where a lattice branches, its cells overlap at rest.
    if (rest[v] < 1.001 * kSphere && now[v] > 1.01 * kSphere) return true;
  }
  return false;
}

}  // namespace elastune
