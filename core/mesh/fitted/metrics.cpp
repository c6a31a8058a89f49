#include "core/mesh/fitted/metrics.h"

#include <Eigen/Eigenvalues>

namespace elastune {
namespace {

/// The most by which a metric stretches one way beside another.
constexpr double kLargestAspect = 8;

/// The square of the highest difference along an edge, added over the motions: the third in a cubic cell, and
/// else the second.
double roughnessOf(const Cell& cell, size_t edge, const std::vector<std::vector<Vec3>>& motions) {
  const auto [a, b] = edgeOf(cellEdges(cell.basis)[edge][0], cellEdges(cell.basis)[edge][1]);
  const bool cubic = cell.basis == CellBasis::CubicTet;
  const auto nodeAt = [&](const std::array<int, 3>& corners) {
    return cell.nodes[std::ranges::find(cubicNodes(), corners) - cubicNodes().begin()];
  };
  const int near = cubic ? nodeAt({a, a, b}) : cell.nodes[4 + edge], far = cubic ? nodeAt({a, b, b}) : near;
  double sum = 0;
  for (const std::vector<Vec3>& u : motions) {
    const Vec3 &first = u[cell.nodes[a]], &last = u[cell.nodes[b]];
    const Vec3 difference = cubic ? first - last - 3 * (u[near] - u[far]) : first + last - 2 * u[near];
    sum += dot(difference, difference);
  }
  return sum;
}

/// With the sizes of its eigenvalues, of which none is below this share of the largest, and a determinant
/// of 1.
Eigen::Matrix3d madeDefinite(const Eigen::Matrix3d& matrix, double least) {
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> parts;
  Eigen::Vector3d sizes = parts.computeDirect(matrix).eigenvalues().cwiseAbs();
  if (!(sizes.maxCoeff() > 0)) return Eigen::Matrix3d::Identity();
  sizes = (sizes / sizes.maxCoeff()).cwiseMax(least);
  return parts.eigenvectors() * (sizes / std::cbrt(sizes.prod())).asDiagonal() *
         parts.eigenvectors().transpose();
}

/// The metric that gives each edge the root of its highest difference: −Σ length² ∇a ⊗ ∇b over the edges
/// ab.
Eigen::Matrix3d metricOf(const Cell& cell, const std::vector<std::vector<Vec3>>& motions) {
  const auto [x, y, z] = cell.axesAt(kTetMiddle);
  std::array<Vec3, 4> slopes{{{}, cross(y, z), cross(z, x), cross(x, y)}};
  slopes[0] = -(slopes[1] + slopes[2] + slopes[3]);
  Eigen::Matrix3d metric = Eigen::Matrix3d::Zero();
  const double degree = cell.basis == CellBasis::CubicTet ? 3 : 2;
  for (size_t edge = 0; const auto& [a, b] : cellEdges(cell.basis)) {
    metric -= std::pow(roughnessOf(cell, edge++, motions), 1 / degree) *
              Eigen::Vector3d::Map(&slopes.at(a).x) * Eigen::Vector3d::Map(&slopes.at(b).x).transpose();
  }
  return metric + metric.transpose();
}

}  // namespace

std::vector<CurvedTets::Metric> roughnessMetrics(const CurvedTets& mesh, const CellMesh& cells,
                                                 const std::vector<CurvedTets::Descent>& descents,
                                                 const std::vector<double>& weights,
                                                 const std::vector<std::vector<Vec3>>& motions) {
  const double least = 1 / std::pow(kLargestAspect, 2);
  std::vector<Eigen::Matrix3d> sums(mesh.vertices().size(), Eigen::Matrix3d::Zero());
  for (size_t c = 0; c < weights.size(); ++c) {
    const Eigen::Matrix3d metric = madeDefinite(metricOf(cells.cells[c], motions), least);
    for (const int vertex : mesh.tets()[descents[c].ancestor])
      sums[vertex] += weights[c] / metric.trace() * metric;
  }
  std::vector<CurvedTets::Metric> metrics(sums.size());
  for (size_t v = 0; v < sums.size(); ++v) {
    const Eigen::Matrix3d metric = madeDefinite(sums[v], least);
    for (int k = 0; k < 3; ++k) metrics[v].at(k) = {metric(0, k), metric(1, k), metric(2, k)};
  }
  return metrics;
}

}  // namespace elastune
