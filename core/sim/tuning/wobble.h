#pragma once

#include "core/sim/studies.h"

namespace elastune {

/// Hz: of the lowest vibration mode about the rest shape. Throws InputError if there is none, and Cancelled.
double wobbleOf(const Scene& scene, const std::shared_ptr<const Model>& model, const MaterialSpec& material,
                Progress* progress = nullptr);

/// Whether every frequency is proportional to √E. A region's own material does not follow E.
bool wobbleFollowsStiffness(const Scene& scene);

/// `material` with the E at which wobbleOf is `hertz`. Throws InputError if no E gives that, and Cancelled.
MaterialSpec withWobble(const Scene& scene, const std::shared_ptr<const Model>& model,
                        const MaterialSpec& material, double hertz, Progress* progress = nullptr);

}  // namespace elastune
