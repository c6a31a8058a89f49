#include "core/fem/solvers/error_indicator.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/thread_limit.h"

namespace elastune {
namespace {

/// More of a cell's surface points than this are thinned out.
constexpr size_t kMostSurfacePoints = 60;
/// A little of each cell's own energy counts, so that the inside is refined too in the end.
constexpr double kEnergyShare = 0.003;
/// Most of the give of the pins' springs is meant, and no error.
constexpr double kSpringShare = 0.3;
/// Of a cell's energy. Stress measured on a sliver can be far off.
constexpr double kMostErrorShare = 0.5;

/// The small-strain stress of a mode at a point, and twice its energy density.
struct LinearStress {
  LinearStress(const Cell& cell, const ShapeValues& shape, const Mode& mode, const Lame& lame) {
    std::array<Vec3, 3> gradient{};
    for (size_t n = 0; n < cell.nodes.size(); ++n) {
      const Vec3 &u = mode.shape[cell.nodes[n]], &g = shape.gradients[n];
      gradient = {gradient[0] + g.x * u, gradient[1] + g.y * u, gradient[2] + g.z * u};
    }
    for (int i = 0; i < 3; ++i) {
      columns[i] = lame.mu * (gradient[i] + Vec3{gradient[0][i], gradient[1][i], gradient[2][i]});
      columns[i][i] += lame.lambda * (gradient[0].x + gradient[1].y + gradient[2].z);
      work += dot(columns[i], gradient[i]);
    }
  }

  std::array<Vec3, 3> columns;
  double work = 0;
};

}  // namespace

std::vector<std::vector<double>> errorShares(const Discretization& discretization, const Lame& lame,
                                             const Supports& supports, const std::vector<Mode>& modes) {
  const std::vector<Cell>& cells = discretization.mesh->cells;
  std::vector<std::vector<double>> errors(modes.size(), std::vector<double>(cells.size())), works = errors;
  std::vector<bool> held(cells.size());  // there the surface is not free

  for (size_t c = 0; c < cells.size(); ++c)
    held[c] = std::ranges::any_of(cells[c].nodes, [&](size_t node) {
      return supports.fixed[3 * node] + supports.fixed[3 * node + 1] + supports.fixed[3 * node + 2] > 0;
    });
  parallelFor(static_cast<int>(cells.size()), threadLimit(), [&](int c) {
    const Cell& cell = cells[c];
    ShapeValues shape;
    for (const MaterialPoint& point : cell.points) {
      cell.evaluate(point.position, shape);
      for (size_t m = 0; m < modes.size(); ++m)
        works[m][c] += point.volume * LinearStress(cell, shape, modes[m], lame).work;
    }
    double area = 0, visitedArea = 0;
    for (const SurfacePoint& point : cell.surface) area += norm(point.area);
    const size_t visits = held[c] ? 0 : std::min(cell.surface.size(), kMostSurfacePoints);
    for (size_t visit = 0; visit < visits; ++visit) {
      const SurfacePoint& point = cell.surface[visit * cell.surface.size() / visits];
      const Vec3 normal = normalized(point.area);
      visitedArea += norm(point.area);
      cell.evaluate(point.position, shape);
      for (size_t m = 0; m < modes.size(); ++m) {
        const auto [x, y, z] = LinearStress(cell, shape, modes[m], lame).columns;
        const Vec3 traction = normal.x * x + normal.y * y + normal.z * z;
        const double across = std::pow(dot(traction, normal), 2);
        errors[m][c] += norm(point.area) *
                        ((dot(traction, traction) - across) / lame.mu + across / (lame.lambda + 2 * lame.mu));
      }
    }
    // The surface's volume to a depth of at most a quarter of the cell, over the area that was visited.
    const double depth = visitedArea > 0 ? std::min(cell.volume(), area * cell.size() / 4) / visitedArea : 0;
    for (size_t m = 0; m < modes.size(); ++m)
      errors[m][c] =
          std::min(depth * errors[m][c], kMostErrorShare * works[m][c]) + kEnergyShare * works[m][c];
  });
  for (size_t m = 0; m < modes.size(); ++m) {
    double work = 0;
    for (const auto& [pin, axis, cell, nodes, matrix] : supports.springs) {
      double own = 0;
      for (size_t i = 0; i < matrix.size(); ++i)
        own += lame.youngsModulus() * matrix[i] * modes[m].shape[nodes[i / nodes.size()]][axis] *
               modes[m].shape[nodes[i % nodes.size()]][axis];
      errors[m][cell] += kSpringShare * own;
      work += own;
    }
    for (const double own : works[m]) work += own;
    for (double& error : errors[m]) error /= work;
  }
  return errors;
}

}  // namespace elastune
