#pragma once

#include "core/sim/converged/convergence.h"
#include "core/sim/tuning/pose.h"

namespace elastune {

/// Tunes on a mesh that is converged for the tuned material. The scene's first probe is posed, to a share
/// `accuracy` of its displacement. The error is that of the tuned value. Throws InputError or Cancelled.
std::pair<Pose, Convergence> convergedPose(Converger& converger, const MaterialSpec& material, Posed posed,
                                           const PoseGoal& goal, double accuracy,
                                           Progress* progress = nullptr);

/// E goes with the square of a frequency, and so errs this many times as much.
constexpr double kModulusPerFrequency = 2;

/// Likewise for withWobble(), with a converger of a scene's vibratingPart().
std::pair<MaterialSpec, Convergence> convergedWobble(Converger& converger, const MaterialSpec& material,
                                                     double hertz, Progress* progress = nullptr);

}  // namespace elastune
