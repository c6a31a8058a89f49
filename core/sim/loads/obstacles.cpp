#include "core/sim/loads/obstacles.h"

#include <algorithm>
#include <ranges>

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/fem/contact/overlap_search.h"
#include "core/mesh/winding_number.h"
#include "core/scene/pin_marks.h"

namespace elastune {
namespace {

/// The deepest that an obstacle may start, over the cube root of the body's volume. A smaller overlap is
/// taken for rounding, and eased out.
constexpr double kDeepestStart = 0.05;

}  // namespace

ContactSurface contactSurfaceOf(const Model& model, const std::vector<Pin>& pins) {
  std::vector<ContactSurface::Axes> held(model.surface.vertices.size());
  for (const Pin& pin : pins) {
    const std::vector<double> marks = markPins(model, {pin}).surface;
    for (size_t i = 0; i < 3 * held.size(); ++i)
      held[i / 3][i % 3] = held[i / 3][i % 3] || (pin.axes[i % 3] && marks[i / 3] > 1 - 1e-6);
  }
  return {model, held};
}

Vec3 startingOverlap(const Scene& scene, const Load& load, const Model& model, const ContactSurface& surface,
                     const Field& start) {
  const double deepest = kDeepestStart * std::cbrt(materialVolume(model));
  const Obstacle& obstacle = *load.as<Obstacle>();
  const std::string name = loadName(scene, load);
  const Overlap nearest = OverlapSearch(surface).nearest(obstacle, start, 1);
  const Vec3 atRest = obstacle.origin() - vectorAt(start, 0);
  if (obstacle.radius() > 0 && boundsOf(model.surface.vertices).nearest(atRest) == atRest &&
      WindingNumber(model.surface).at(atRest) > 0.5)
    throw InputError(name + ": its centre starts inside the body. Start it outside, and give it a move.");
  if (nearest.gap < -deepest) {
    const std::string advice =
        load.id == Load::kFloor
            ? "Lower it to " + formatQuantity(obstacle.origin().y + nearest.gap, "m", 4) + " or less."
        : obstacle.radius() > 0
            ? "Start it outside, and give it a move."
            : "The body stays on the side of the normal. Start it outside, and give it a move.";
    throw InputError(name + ": it starts " + formatQuantity(-nearest.gap, "m") + " deep inside the body. " +
                     advice);
  }
  return nearest.gap < 0 ? nearest.gap * obstacle.normalAt(surface.positionOf(nearest.point, start)) : Vec3{};
}

Vec3 misfitLift(const Obstacle& obstacle, const Model& model) {
  constexpr double kMostMisfit = 2e-3;  // of the diagonal; more is a part that was left out
  if (!model.mesh->fitted || obstacle.radius() > 0) return {};
  const auto gapOf = [&](const Surface& surface) {
    return std::ranges::min(surface.vertices |
                            std::views::transform([&](const Vec3& p) { return obstacle.gapAt(p); }));
  };
  const double misfit = gapOf(model.surface) - gapOf(model.shape->surface);
  return std::abs(misfit) < kMostMisfit * boundsOf(model.nodes()).diagonal() ? misfit * obstacle.normalAt({})
                                                                             : Vec3{};
}

Obstacle backedOff(const Obstacle& obstacle, const Vec3& direction, const Surface& surface) {
  const double radius = obstacle.radius();
  std::vector<std::pair<double, double>> blocked;  // from how far back to how far back a vertex is inside
  for (const Vec3& point : surface.vertices) {
    const Vec3 offset = point - obstacle.origin();
    const double behind = -dot(offset, direction),
                 spare = radius * radius - dot(offset, offset) + behind * behind;
    if (radius == 0) blocked.emplace_back(-Box::kFar, behind);
    if (radius > 0 && spare > 0) blocked.emplace_back(behind - std::sqrt(spare), behind + std::sqrt(spare));
  }
  std::ranges::sort(blocked);
  double back = 0;
  for (const auto& [from, to] : blocked) {
    if (from > back && WindingNumber(surface).at(obstacle.origin() - back * direction) < 0.5) break;
    back = std::max(back, to);
  }
  Obstacle backed = obstacle.placedAt(obstacle.origin() - back * direction);
  backed.move = obstacle.move + back * direction;
  return backed;
}

}  // namespace elastune
