#pragma once

#include "core/model/model.h"

namespace elastune {

/// Lines that show a model's cells: the edges on the boundary of its tets or bricks, or, where cells are cut,
/// the curves in which they meet on the surface.
struct Wireframe {
  std::vector<Vec3> points;    ///< at rest
  SparseRows attachments;      ///< per point, its weights on the nodes
  std::vector<unsigned> ends;  ///< two points for each line
};

Wireframe wireframeOf(const Model& model);

}  // namespace elastune
