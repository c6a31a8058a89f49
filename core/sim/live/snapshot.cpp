#include "core/sim/live/snapshot.h"

#include <utility>

#include "core/sim/converged/exact_body.h"

namespace elastune {

void Snapshot::setExact(std::vector<std::shared_ptr<const ExactBody>> converged) {
  exact = std::move(converged);
  for (size_t b = 0; b < exact.size(); ++b)
    bodies[b].displacement = std::exchange(bodies[b], exact[b]->state).displacement;
}

std::vector<Vec3> Snapshot::surfaceOf(size_t body) const {
  return exact.empty() ? deformSurface(*model, bodies[body].displacement) : exact[body]->surface;
}

}  // namespace elastune
