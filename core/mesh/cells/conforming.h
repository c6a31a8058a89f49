#pragma once

#include "core/mesh/box_mesh.h"
#include "core/mesh/cells/cell_mesh.h"

namespace elastune {

// Cells whose faces meet. The surface is their boundary, cut finely enough to show their curves.

/// m, per axis: the places of the planes between a box's bricks and of its two ends, ascending.
using BrickPlanes = std::array<std::vector<double>, 3>;

/// A brick for each cell of the box. Along an axis that has `planes`, those take the place of its even ones.
MeshedBody quadraticBricks(BoxSpec box, const BrickPlanes& planes = {});

/// The mesh's tets, with a node in the middle of each edge. Its vertices are the first nodes.
MeshedBody quadraticTets(const TetMesh& mesh);

/// The mesh's tets as they are, each weighted by its fill.
MeshedBody linearTets(const TetMesh& mesh);

}  // namespace elastune
