#include "core/sim/live/snapshot.h"

#include <utility>

#include "core/sim/converged/exact_body.h"

namespace elastune {

void Snapshot::setExact(std::vector<std::shared_ptr<const ExactBody>> converged) {
  exact = std::move(converged);
  for (size_t b = 0; b < exact.size(); ++b) {
    BodyState live = std::exchange(bodies[b], exact[b]->state);
    bodies[b].displacement = std::move(live.displacement);
    // The extremes of a fine mesh lie at corners, where they have no limit.
    bodies[b].minStretch = live.minStretch;
    bodies[b].maxStretch = live.maxStretch;
    bodies[b].inverted = live.inverted;
  }
}

std::vector<Vec3> Snapshot::surfaceOf(size_t body) const {
  return exact.empty() ? deformSurface(*model, bodies[body].displacement) : exact[body]->surface;
}

}  // namespace elastune
