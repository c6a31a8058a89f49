#pragma once

#include "core/fem/elements/discretization.h"
#include "core/fem/loads.h"

namespace elastune {

// What statics need to know of a body that its pins do not hold in every way.

/// False if some connected part has a net force along an axis in which nothing holds it.
bool isSupported(const std::vector<int>& part, const Loads& loads);

/// Twists that keep a whole body from turning, if only smooth obstacles hold it.
std::vector<Torsion> steadyingTwists(const Discretization& mesh, const Loads& loads);

/// Whether a body is so much longer along a direction than across it that it may sway or tip over there.
bool isSlenderAlong(const Discretization& mesh, const Vec3& along);

}  // namespace elastune
