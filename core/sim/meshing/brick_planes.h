#pragma once

#include "core/mesh/cells/conforming.h"
#include "core/scene/scene.h"

namespace elastune {

/// The planes that put faces of a box's bricks on the sides of the pins and regions that are boxes too. An
/// even plane that is near such a side moves there, and otherwise one is added. An axis that needs neither
/// has none.
BrickPlanes brickPlanes(const BoxSpec& box, const std::vector<Pin>& pins, const std::vector<Region>& regions);

}  // namespace elastune
