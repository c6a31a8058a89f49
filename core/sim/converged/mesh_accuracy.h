#pragma once

#include "core/material/material.h"
#include "core/sim/meshing/meshing.h"

namespace elastune {

/// refine() aims for a stiffness error below this.
constexpr double kRefinedError = 0.02;

/// One vibration mode on a mesh, and as ever finer meshes would have it.
struct ModeAccuracy {
  double frequency = 0;  ///< Hz
  double converged = 0;  ///< Hz

  /// (f / f converged)² − 1: the share by which the mesh multiplies E.
  double stiffnessError() const { return std::pow(frequency / converged, 2) - 1; }
};

struct MeshAccuracy {
  std::vector<ModeAccuracy> modes;  ///< the lowest six under the scene's pins, or as many as the mesh has
  std::vector<std::string> notes;   ///< on converged frequencies that are in doubt
};

/// Throws InputError or Cancelled.
MeshAccuracy meshAccuracy(const MeshedScene& meshed, const Material& material, Progress* progress = nullptr);

struct Refinement {
  MeshedScene meshed;
  double stiffnessError = 0;  ///< the estimate for the worst of the lowest six modes
  std::string limit;          ///< what stopped it short of kRefinedError; empty if nothing did
};

/// For time steps, which keep one mesh: the scene with quadratic cells that are fine enough for `material`,
/// or as it is if it is accurate already. Throws InputError or Cancelled.
Refinement refine(MeshedScene meshed, const Material& material, Progress* progress = nullptr);

/// "about 12% too stiff", "within 1% of the true stiffness" and the like.
std::string describeStiffnessError(double error);

}  // namespace elastune
