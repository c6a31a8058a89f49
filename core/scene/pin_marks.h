#pragma once

#include "core/model/model.h"
#include "core/scene/scene.h"

namespace elastune {

/// Where a model is pinned.
struct PinMarks {
  /// Per surface vertex: 1 where it is held, 0 where it is free, and between at the edge.
  std::vector<double> surface;
  Box bounds;  ///< around all held material; empty if there is none
};

/// Vertices and groups that the shape lacks are left out.
PinMarks markPins(const Model& model, const std::vector<Pin>& pins);

}  // namespace elastune
