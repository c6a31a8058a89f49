#pragma once

#include "core/mesh/fitted/curved_tets.h"

namespace elastune {

/// A quadratic or cubic cell for each tet, in order. The surface is their boundary, cut finely enough to show
/// its curves.
MeshedBody fittedBody(const CurvedTets& mesh, CellBasis basis);

/// The point that tells which region a whole cell is in. That is its middle, but for a fitted tet, whose face
/// may cut short a round border: there it lies near the oldest corner, which no such cut has made.
Vec3 regionPoint(const CellMesh& mesh, const Cell& cell);

}  // namespace elastune
