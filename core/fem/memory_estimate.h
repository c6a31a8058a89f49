#pragma once

#include <functional>

#include "core/mesh/box_mesh.h"

namespace elastune {

// These throw InputError, saying what would fit, if the mesh is clearly too large for the available memory.
void requireMemoryFor(const BoxSpec& box);
void requireMemoryFor(const TetMesh& mesh);
/// The same body as `coarse`, in `tets` tets. `coarse` is called only if the answer depends on the shape.
void requireMemoryFor(int tets, const std::function<TetMesh()>& coarse);

/// The same for quadratic cells: a brick for each cell of the box, or `nodes` nodes in the body of `coarse`.
void requireMemoryForBricks(const BoxSpec& box);
void requireMemoryForNodes(int nodes, const std::function<TetMesh()>& coarse);

/// For a factor of this size. Linux overcommits memory, and kills the process that then uses it.
void requireMemoryForFactor(double bytes);

}  // namespace elastune
