#pragma once

#include <vector>

#include "core/mesh/tet_mesh.h"

namespace elastune {

/// Per point, the tet that holds it or else the nearest one, in logarithmic time each. `mesh` must have a
/// tet.
std::vector<int> nearestTets(const TetMesh& mesh, const std::vector<Vec3>& points);

}  // namespace elastune
