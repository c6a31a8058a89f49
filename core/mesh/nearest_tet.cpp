#include "core/mesh/nearest_tet.h"

#include <numeric>
#include <unsupported/Eigen/BVH>

#include "core/mesh/simplex.h"

namespace elastune {
namespace {

/// The search for one point, as Eigen's BVMinimize takes it. It minimizes the squared distance.
struct NearestTetSearch {
  using Scalar = double;

  const TetMesh& mesh;
  Vec3 point;
  int nearest = 0;
  double least = Box::kFar;

  double minimumOnVolume(const Eigen::AlignedBox3d& box) const {
    return box.squaredExteriorDistance(Eigen::Vector3d(point.x, point.y, point.z));
  }

  double minimumOnObject(int tet) {
    const auto& [a, b, c, d] = mesh.tets[tet];
    const std::array corners{mesh.vertices[a], mesh.vertices[b], mesh.vertices[c], mesh.vertices[d]};
    const Vec3 offset = nearestOnSimplex(corners, point) - point;
    if (dot(offset, offset) < least) {
      least = dot(offset, offset);
      nearest = tet;
    }
    return least;
  }
};

}  // namespace

std::vector<int> nearestTets(const TetMesh& mesh, const std::vector<Vec3>& points) {
  std::vector<int> tets(mesh.tets.size());
  std::iota(tets.begin(), tets.end(), 0);
  std::vector<Eigen::AlignedBox3d> boxes(tets.size());
  for (const int tet : tets) {
    for (const int v : mesh.tets[tet])
      boxes[tet].extend(Eigen::Vector3d(mesh.vertices[v].x, mesh.vertices[v].y, mesh.vertices[v].z));
  }
  const Eigen::KdBVH<double, 3, int> tree(tets.begin(), tets.end(), boxes.begin(), boxes.end());
  std::vector<int> nearest;
  nearest.reserve(points.size());
  for (const Vec3& point : points) {
    NearestTetSearch search{mesh, point};
    Eigen::BVMinimize(tree, search);
    nearest.push_back(search.nearest);
  }
  return nearest;
}

}  // namespace elastune
