#include "core/sim/converged/fitted_mesher.h"

#include <numeric>
#include <queue>

#include "core/mesh/fitted/fitted_body.h"
#include "core/mesh/fitted/metrics.h"
#include "core/mesh/fitted/snapping.h"
#include "core/mesh/simplex.h"

namespace elastune {
namespace {

/// Of the radius of a round border, a grip or a ball: the longest edges that can show it.
constexpr double kOfRadius = 0.9;
/// Of the diagonal. Anything smaller counts as a point.
constexpr double kLeastRadius = 1e-4;

/// A pin's or a force's box that is a hair thick means a plane. Cuts along both of its sides would leave flat
/// tets.
Selection flattened(Selection selection, double diagonal) {
  constexpr double kHair = 4e-5;
  Box* box = std::get_if<Box>(&selection);
  for (int axis = 0; box != nullptr && axis < 3; ++axis) {
    if (box->size()[axis] < kHair * diagonal) box->low[axis] = box->high[axis] = box->centre()[axis];
  }
  return selection;
}

}  // namespace

FittedMesher::FittedMesher(const Scene& scene, std::shared_ptr<const Shape> shape, const FirstTets& first)
    : scene_(scene), shape_(std::move(shape)), first_(first), mesh_(first.tets) {
  if (!first.exact) snapToSurface(mesh_, first.truth, {});
  for (const Load& load : scene.loads) {
    if (const Grip* grip = load.grip())
      resolve([&](const Vec3& p) { return norm(p - grip->centre); }, grip->radius, kOfRadius * grip->radius);
    if (const auto* obstacle = load.as<Obstacle>(); obstacle != nullptr && obstacle->radius() > 0)
      resolveBall(*obstacle);
  }
  for (const Pin& pin : holdingPins(scene)) fit(flattened(pin.select, first.truth.diagonal()), pin.except);
  for (const Region& region : scene.regions) {
    if (!region.isLikeTheRest()) fit(region.select, region.except);
  }
  for (const Force& force : loadsOf<Force>(scene)) fit(flattened(force.select, first.truth.diagonal()), {});
}

void FittedMesher::resolve(const std::function<double(const Vec3&)>& distance, double reach, double length) {
  length = std::max(length, kLeastRadius * first_.truth.diagonal());
  mesh_.bisectAll([&](int tet) {
    if (mesh_.lengthOf(mesh_.longestEdge(tet)) <= length) return false;
    const Box bounds = mesh_.boundsOf(tet);
    return distance(bounds.centre()) < reach + bounds.diagonal() / 3;
  });
}

void FittedMesher::resolveBall(const Obstacle& ball) {
  const Vec3 start = ball.origin() - Vec3{0, scene_.drop, 0};
  Vec3 end = start + ball.move;
  // A driven one goes on until it meets the surface.
  constexpr int kMostSteps = 30;
  for (int step = 0; ball.thrust && step < kMostSteps && norm(end - start) < 1e3 * first_.truth.diagonal();
       ++step)
    end += std::max(first_.truth.distanceTo(end) - ball.radius(), 0.0) * ball.thrust->direction();
  resolve(
      [&](const Vec3& p) {
        return norm(nearestOnSimplex(std::array{start, end}, p) - p);
      },
      ball.radius(), kOfRadius * ball.radius());
}

void FittedMesher::fitSpheres(std::vector<Sphere> spheres, double margin) {
  if (spheres.empty()) return;
  for (Sphere& sphere : spheres) {
    resolve([&](const Vec3& p) { return std::abs(norm(p - sphere.centre) - sphere.radius); }, 0,
            kOfRadius * sphere.radius);
    sphere.radius *= 1 + margin;
  }
  const auto holds = [spheres](const std::vector<Vec3>& points) {
    std::vector<bool> inside(points.size());
    for (size_t p = 0; p < points.size(); ++p) inside[p] = liesInAny(spheres, points[p]);
    return inside;
  };
  const auto nearest = [spheres](const Vec3& point) {
    const auto [centre, radius] = std::ranges::min(
        spheres, {}, [&](const Sphere& own) { return norm(point - own.centre) - own.radius; });
    return centre + radius * normalized(point - centre);
  };
  borders_.push_back({holds, nearest});
}

void FittedMesher::fit(const Selection& selection, const std::vector<Sphere>& except) {
  constexpr double kMargin = 1e-6;
  if (const Box* box = std::get_if<Box>(&selection)) {
    std::ranges::copy(cutAlong(mesh_, *box, !first_.own), std::back_inserter(planes_));
  } else if (const auto* spheres = std::get_if<std::vector<Sphere>>(&selection)) {
    fitSpheres(*spheres, -kMargin);
  } else if (!(first_.exact && namesVertices(selection))) {
    const Selector selector(*shape_);
    const SelectedSpace space = selector(selector.valid(selection));
    if (space.grain() > 0)
      resolve([&](const Vec3& p) { return norm(space.nearest(p) - p); }, 0, 2 * space.grain());
    borders_.push_back({[space](const std::vector<Vec3>& points) { return space.contains(points); }});
  }
  fitSpheres(except, kMargin);
}

std::shared_ptr<const Model> FittedMesher::model(CellBasis basis) {
  if (!first_.exact) snapToSurface(mesh_, first_.truth, planes_);
  mesh_.forgetDescent();
  CurvedTets cut = mesh_;
  for (const CurvedBorder& border : borders_) cutAlong(cut, border, !first_.own);
  cells_ = cut.descents();
  missing_ = first_.exact ? std::vector<double>(cells_.size()) : elastune::missingVolumes(cut, first_.truth);
  return model_ = std::make_shared<const Model>(shape_, fittedBody(cut, basis));
}

void FittedMesher::refine(const Findings& findings, double goal, double growth) {
  // Each half of a cell keeps this share of its error: 0.13 where stress is smooth, and more at a corner.
  // A quadratic cell's halves keep more.
  const double errorOfHalf = model_->mesh->cubic() ? 0.25 : 0.3;
  constexpr int kSplitsToHalveSize = 3;
  const std::vector<double>& errors = findings.errors;
  mesh_.setMetrics(roughnessMetrics(mesh_, *model_->mesh, cells_, errors, findings.motions));
  const size_t count = mesh_.tets().size();
  std::vector<double> first(count);
  for (size_t c = 0; c < errors.size(); ++c) first[cells_[c].ancestor] += errors[c];
  std::vector<double> expected = first;
  double sum = std::accumulate(first.begin(), first.end(), 0.0);
  std::priority_queue<std::pair<double, int>> worst;
  for (int t = 0; t < std::ssize(first); ++t) worst.emplace(first[t], t);
  while (sum > goal && static_cast<double>(mesh_.tets().size()) < growth * static_cast<double>(count)) {
    const auto [error, tet] = worst.top();
    worst.pop();
    if (error != expected[tet]) continue;
    for (const int changed : mesh_.bisect(tet)) {
      const auto [ancestor, splits] = mesh_.descents()[changed];
      expected.resize(mesh_.tets().size());
      sum -= expected[changed];
      sum += expected[changed] = first[ancestor] * std::pow(errorOfHalf, splits);
      worst.emplace(expected[changed], changed);
    }
  }
  std::vector<bool> isMarked(count);
  for (const std::vector<int>* cells : {&findings.marked, &findings.tooLarge}) {
    for (const int cell : *cells) isMarked[cells_[cell].ancestor] = true;
  }
  mesh_.bisectAll([&](int tet) {
    const auto [ancestor, splits] = mesh_.descents()[tet];
    return isMarked[ancestor] && splits < kSplitsToHalveSize;
  });
}

}  // namespace elastune
