#include "core/sim/converged/converged_tuning.h"

#include "core/sim/converged/converged.h"
#include "core/sim/tuning/wobble.h"

namespace elastune {
namespace {

constexpr int kMostMeshes = 3;

/// Whether a mesh that is graded for one material serves for the other.
bool areAlike(const MaterialSpec& a, const MaterialSpec& b) {
  constexpr double kRatio = 2;
  const auto near = [](double x, double y) { return x < kRatio * y && y < kRatio * x; };
  return near(Material(a).lame().mu, Material(b).lame().mu) && near(a.alpha, b.alpha);
}

}  // namespace

std::pair<Pose, Convergence> convergedPose(Converger& converger, const MaterialSpec& material, Posed posed,
                                           const PoseGoal& goal, double accuracy, Progress* progress) {
  const Scene& scene = converger.scene();
  const auto poseOn = [&](const std::shared_ptr<const Model>& model, const MaterialSpec& start,
                          std::vector<Vec3> shape) {
    constexpr double kFittedAccuracy =
        3e-4;  // each equilibrium costs much there, and has no more true digits
    return PoseSolver(scene, model, start, posed, scene.probes.front(),
                      converger.isOwn(model) ? accuracy : std::max(accuracy, kFittedAccuracy), threadLimit(),
                      std::move(shape))
        .solve(goal, progress);
  };
  // The scene's own mesh finds the neighbourhood cheaply.
  Convergence convergence{converger.ownModel(progress)};
  Pose pose = poseOn(convergence.model, material, {});
  // The value errs by the point's error over its effect on the point.
  constexpr double kMostTightening = 2;
  const double tolerance = scene.tolerance.value_or(0), effect = std::clamp(pose.effect, 0.01, 1.0);
  if (pose.reason.empty()) converger.scaleTolerance(std::max(effect, 1 / kMostTightening));
  for (int round = 0; round < kMostMeshes && converger.refines(); ++round) {
    const MaterialSpec graded = pose.material;
    ConvergedState found = convergedEquilibrium(converger, Material(graded), progress, {.peak = false});
    const bool same = found.convergence.model == convergence.model;
    convergence = std::move(found.convergence);
    if (!found.state.converged && convergence.limit.empty())
      convergence.limit = whyNoEquilibrium(found.state);
    if (same) break;
    pose = poseOn(convergence.model, graded, std::move(found.state.displacement));
    if (!pose.reason.empty() || areAlike(graded, pose.material)) break;
  }
  if (convergence.error) *convergence.error /= effect;
  if (convergence.error > tolerance && convergence.limit.empty())
    convergence.notes.emplace_back(
        "The value moves this point only weakly, so it is known less well than the pose. A harder load tells "
        "it better.");
  if (convergence.error && convergence.error <= tolerance) convergence.limit.clear();
  return {std::move(pose), std::move(convergence)};
}

std::pair<MaterialSpec, Convergence> convergedWobble(Converger& converger, const MaterialSpec& material,
                                                     double hertz, Progress* progress) {
  MaterialSpec tuned = material;
  Convergence convergence;
  converger.scaleTolerance(1 / kModulusPerFrequency);
  for (int round = 0; round < kMostMeshes; ++round) {
    const MaterialSpec graded = tuned;
    convergence = convergedModes(converger, Material(graded), 1, progress).convergence;
    tuned = withWobble(converger.scene(), convergence.model, graded, hertz, progress);
    if (wobbleFollowsStiffness(converger.scene()) || areAlike(graded, tuned)) break;
  }
  if (convergence.error) *convergence.error *= kModulusPerFrequency;
  return {tuned, std::move(convergence)};
}

}  // namespace elastune
