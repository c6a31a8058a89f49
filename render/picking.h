#pragma once

#include "core/mesh/model.h"
#include "render/camera.h"

namespace elastune {

struct Hit {
  Vec3 position;  ///< on the deformed surface
  Vec3 rest;      ///< the same material point at rest
};

/// The first point along `ray` of the surface with its vertices moved to `deformed`.
std::optional<Hit> pickSurface(const Surface& surface, const std::vector<Vec3>& deformed, const Ray& ray);

}  // namespace elastune
