#pragma once

#include "core/sim/meshing/meshing.h"

namespace elastune {

/// Curved tets with faces on the borders of the meshing's regions and pins, for time steps. They are halved
/// where the lowest vibrations show the most error, until that is small or there are about `nodes` nodes.
/// Null if even the first of them are too many for real time, or cannot be made. Throws Cancelled.
std::shared_ptr<Model> fittedModel(const std::shared_ptr<const Shape>& shape, const Meshing& meshing,
                                   size_t nodes, Progress* progress);

/// The shape's surface, cut finely enough to bend.
Surface bendableSurface(const Shape& shape);

}  // namespace elastune
