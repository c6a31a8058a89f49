#pragma once

#include "core/sim/live/drag.h"
#include "render/picture.h"

namespace elastune {

constexpr double kArrowRadius = 0.0045;  // of the model's size

/// Adds the arrows, balls and plates of both bodies' loads. The picture must have their surfaces.
/// `clearBalls` lets the colours under them show.
void addLoads(Picture& picture, const Snapshot& snapshot, bool clearBalls);

/// Adds, faintly, the tool that a press would take up.
void addAim(Picture& picture, const Drag& aim);

/// Where to put the tag of a load. `counterpart` is the same load on the other body.
Vec3 tagPlace(const LoadState& load, const LoadState& counterpart, const Box& rest);

}  // namespace elastune
