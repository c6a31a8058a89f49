#pragma once

#include "core/sim/converged/convergence.h"
#include "core/sim/studies.h"

namespace elastune {

struct ConvergedState {
  Convergence convergence;
  std::shared_ptr<const Problem> problem;  ///< on its model
  BodyState state;
};

struct StaticAims {
  bool peak = true;  ///< the largest stress is wanted too
  int stops = 1;     ///< the mesh is to serve at each of this many equal shares of the loads
  /// If not null, the equilibrium is the one near this state of that model, and not the one that rising loads
  /// lead to.
  std::shared_ptr<const Model> nearModel;
  std::vector<Vec3> nearDisplacement;
};

/// The equilibrium, within the scene's tolerance. Throws InputError or Cancelled.
ConvergedState convergedEquilibrium(Converger& converger, const Material& material,
                                    Progress* progress = nullptr, const StaticAims& aims = {});

/// The same at `steps` equal shares of the loads; see sweepLoads(). The state is the last one.
std::pair<ConvergedState, Sweep> convergedSweep(Converger& converger, const Material& material, int steps,
                                                Progress* progress = nullptr);

struct ConvergedModes {
  Convergence convergence;
  std::vector<Mode> modes;
};

/// The lowest modes, within the tolerance of a scene that is only its vibratingPart(). Throws likewise.
ConvergedModes convergedModes(Converger& converger, const Material& material, int count,
                              Progress* progress = nullptr);

}  // namespace elastune
