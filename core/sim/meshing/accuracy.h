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

/// Estimates how much too stiff a mesh is, under a scene's pins. It solves for the lowest modes on two
/// quadratic meshes of the same body, and extrapolates from them (Richardson 1911).
class AccuracyEstimator {
 public:
  /// Makes those meshes. Throws InputError or Cancelled.
  AccuracyEstimator(const Scene& scene, std::shared_ptr<const Model> model, Progress* progress = nullptr);

  /// Of the lowest `count` modes, or as many as the mesh has. Throws InputError or Cancelled.
  std::vector<ModeAccuracy> estimate(const Material& material, int count, Progress* progress = nullptr) const;

  const MeshedScene& finer() const { return fine_; }

 private:
  MeshedScene own_, coarse_, fine_;
};

struct Refinement {
  MeshedScene meshed;
  double stiffnessError = 0;  ///< the estimate for the worst of the lowest six modes
  std::string limit;          ///< what stopped it short of kRefinedError; empty if nothing did
};

/// The scene with quadratic cells that are fine enough for `material`, or as it is if it is accurate already.
/// Throws InputError or Cancelled.
Refinement refine(MeshedScene meshed, const Material& material, Progress* progress = nullptr);

/// "about 12% too stiff", "within 1% of the true stiffness" and the like.
std::string describeStiffnessError(double error);

}  // namespace elastune
