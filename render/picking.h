#pragma once

#include "core/mesh/surface.h"
#include "render/camera.h"

namespace elastune {

struct Hit {
  Vec3 position;  ///< on the ray, at the deformed surface
  Vec3 rest;      ///< the same material point at rest
  Vec3 normal;    ///< of unit length, on the side that is seen
};

/// The first point along `ray` of the surface with its vertices moved to `deformed`. A ray that misses
/// takes the vertex that it passes closest to, if within `reach` radians: a thin, moving tail is hard to hit.
std::optional<Hit> pickSurface(const Surface& surface, const std::vector<Vec3>& deformed, const Ray& ray,
                               double reach = 0);

}  // namespace elastune
