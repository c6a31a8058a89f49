#pragma once

#include "core/scene/pin_marks.h"

namespace elastune {

/// Whether a tool could have left the load in place: a pull, a twist or an obstacle.
bool isToolLoad(const Load& load);
Scene withoutLoad(Scene scene, int id);
/// Without the tools' loads, but for the obstacles that stand still.
Scene withoutToolLoads(Scene scene);

/// m: where to put a floor: under the feet of a body that stands, and lower under one that hangs,
/// to leave it room to sag.
double groundHeight(const Model& model, const PinMarks& pins);

struct Drop {
  double height = 0;  ///< m, above the rest place
  Floor floor;
  bool operator==(const Drop&) const = default;
};

/// A drop that suits the size of a model, and starts below any obstacle over it.
Drop dropFor(const Scene& scene, const Model& model);
/// The scene as it falls: with gravity and a floor, and without what would hold or push the body in the air.
Scene dropped(Scene scene, const Drop& drop);

}  // namespace elastune
