#pragma once

#include "core/model/model.h"

namespace elastune {

/// Per point in or beside a model, its weights on the nodes.
SparseRows weightsAt(const Model& model, const std::vector<Vec3>& points);

/// The same cells with another surface, such as the user's own.
Model withSurface(Model fitted, Surface surface);

}  // namespace elastune
