#include "core/fem/tangle.h"

#include <algorithm>
#include <numbers>

namespace elastune {
namespace {

/// Per vertex, the solid angle that its tets cover.
std::vector<double> coveredAngles(const CellMesh& mesh, const Field& displacement) {
  std::vector<double> angles(mesh.nodes.size());
  for (const Cell& cell : mesh.cells) {
    const std::vector<int>& tet = cell.nodes;
    std::array<Vec3, 4> p;
    for (int k = 0; k < 4; ++k) p[k] = mesh.nodes[tet[k]] + vectorAt(displacement, tet[k]);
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

/// m³ of material that is inside out, by some of each cell's samples.
double foldedVolume(const CellMesh& mesh, const Field& displacement) {
  constexpr size_t kMostSamples = 64;
  double folded = 0;
  ShapeValues shape;
  for (const Cell& cell : mesh.cells) {
    const size_t visits = std::min(cell.samples.size(), kMostSamples);
    for (size_t visit = 0; visit < visits; ++visit) {
      const auto& [position, volume] = cell.samples[visit * cell.samples.size() / visits];
      cell.evaluate(position, shape);
      std::array f{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
      for (size_t n = 0; n < cell.nodes.size(); ++n) {
        for (int axis = 0; axis < 3; ++axis)
          f[axis] += shape.gradients[n][axis] * vectorAt(displacement, cell.nodes[n]);
      }
      if (dot(cross(f[0], f[1]), f[2]) < 0)
        folded += volume * static_cast<double>(cell.samples.size()) / static_cast<double>(visits);
    }
  }
  return folded;
}

}  // namespace

bool isTangled(const Discretization& discretization, const Field& displacement) {
  constexpr double kFoldedShare = 0.002;  // less can be a crease under a heavy load
  const CellMesh& mesh = *discretization.mesh;
  if (discretization.quadratic)
    return foldedVolume(mesh, displacement) > kFoldedShare * discretization.volume;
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
