#pragma once

#include "core/mesh/box_mesh.h"
#include "core/mesh/cells/cell_mesh.h"

namespace elastune {

// Cells whose faces meet. The surface is their boundary, cut finely enough to show their curves.

/// A brick for each cell of the box.
MeshedBody quadraticBricks(const BoxSpec& box);

/// The mesh's tets, with a node in the middle of each edge. Its vertices are the first nodes.
MeshedBody quadraticTets(const TetMesh& mesh);

/// The mesh's tets as they are, each weighted by its fill.
MeshedBody linearTets(const TetMesh& mesh);

}  // namespace elastune
