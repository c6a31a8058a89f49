#pragma once

#include "core/fem/contact/contact_surface.h"
#include "core/scene/scene.h"

namespace elastune {

/// The model's surface, without what these pins hold.
ContactSurface contactSurfaceOf(const Model& model, const std::vector<Pin>& pins);

/// m: the shortest move that takes the obstacle, a load of the scene or its floor, out of the body at its
/// `start`. Throws InputError, naming it, if it starts deep inside.
Vec3 startingOverlap(const Scene& scene, const Load& load, const Model& model, const ContactSurface& surface,
                     const Field& start);

/// m: the move of a plane that makes it meet a fitted mesh where it would meet the body's own surface. Such a
/// mesh rounds off facets, which would otherwise add a gap.
Vec3 misfitLift(const Obstacle& obstacle, const Model& model);

/// The obstacle, with its origin moved back against the unit `direction` to the first place where it is clear
/// of a surface. Its move makes up for that.
Obstacle backedOff(const Obstacle& obstacle, const Vec3& direction, const Surface& surface);

}  // namespace elastune
