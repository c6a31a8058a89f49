#pragma once

#include <functional>

#include "core/base/progress.h"
#include "core/fem/solvers/minimizer.h"

namespace elastune {

/// Material that is squeezed to less than this stretch counts as flat.
constexpr double kFlatStretch = 0.1;

/// Of the largest: a point that moves less is judged as if it moved by this much.
constexpr double kLeastWatchedMotion = 0.05;

/// Loads that rise from nothing.
struct LoadPath {
  std::function<Loads(double share)> at;  ///< for a share from 0 to 1
  double longestStep = 1;                 ///< as a share
  double accuracy = 1e-9;                 ///< that is aimed at, as a share of the largest displacement
  const SparseRows* watched = nullptr;    ///< points, for Equilibrium::influence
};

struct Equilibrium {
  enum class End {
    Converged,
    Unsupported,  ///< nothing holds against the net force
    Overloaded,   ///< the material cannot carry the load
    Burst,        ///< nor can it hold the pressure
    NotConverged
  };

  End end = End::Converged;
  double loadShare = 1;  ///< the share of the load that `state` is in equilibrium with
  Iterate state;
  HeldForces heldForces;
  std::vector<ObstacleState> obstacles;
  int iterations = 0;
  bool buckled = false;  ///< on the way
  /// m/J: the response to forces on the watched points, each along its displacement and of 1 J over that, and
  /// likewise on a cavity. An error in the forces of the cells changes those displacements by the share that
  /// is its product with this.
  Field influence;
};

/// Newton's method in double precision, raising the load in steps. Each factorization also serves a few
/// L-BFGS iterations. It stops at each of `stops` equal shares of the load to show `visit` the equilibrium
/// there. Every equilibrium that it gives is stable.
Equilibrium findEquilibrium(Elasticity& elasticity, const LoadPath& path, int stops = 1,
                            const std::function<void(const Equilibrium&)>& visit = {},
                            Progress* progress = nullptr);

/// The equilibrium under the whole load, from a displacement that is near it, such as that of a similar
/// material. It gives up early. `accuracy` is a share of the largest displacement. Throws Cancelled.
Equilibrium findEquilibriumNear(Elasticity& elasticity, const LoadPath& path, const Field& displacement,
                                double accuracy, Progress* progress = nullptr);

}  // namespace elastune
