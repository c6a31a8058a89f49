#pragma once

#include "core/scene/scene.h"

namespace elastune {

/// Reads or generates the shape, in the scene's frame. Throws InputError or Cancelled.
std::shared_ptr<const Shape> loadShape(const MeshSource& source, Progress* progress = nullptr);

/// The cells of a box, or of a built-in model that is one.
std::optional<BoxSpec> bricksOf(const MeshSource& source);

/// The number of plain tets that a source asks for; 0 for the model's own.
int requestedTets(const MeshSource& source);
/// The count with which tetsOf gives those tets of the source's shape. A box has them already.
int latticeTets(const MeshSource& source);
/// The same body in about this many tets. 0 is the model's own mesh, and leaves a box as it is.
MeshSource withTets(MeshSource source, int tets);
/// The same body, `factor` times as long. A built-in model keeps its size.
MeshSource withSizeTimes(MeshSource source, double factor);

}  // namespace elastune
