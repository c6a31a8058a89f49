#pragma once

#include "core/sim/converged/converged.h"
#include "core/sim/stresses.h"

namespace elastune {

/// A converged equilibrium, as it is drawn: on the surface of the scene's own model.
struct ExactBody {
  BodyState state;
  Convergence convergence;    ///< its model has that surface
  std::vector<Vec3> surface;  ///< m: the vertices, deformed
  SurfaceFields fields;
};

/// See convergedEquilibrium(). Throws InputError or Cancelled.
ExactBody exactBody(Converger& converger, const Material& material, Progress* progress,
                    const StaticAims& aims = {});

}  // namespace elastune
