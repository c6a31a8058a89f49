#include "core/sim/converged/mesh_accuracy.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/sim/converged/converged.h"

namespace elastune {
namespace {

constexpr int kComparedModes = 6;
constexpr double kConvergedTolerance = 0.01;
constexpr double kFinerBy = 2.5, kLeastRefinedNodes = 1000, kMostRefinedNodes = 50'000;

double nodesOf(const MeshedScene& meshed) { return static_cast<double>(meshed.model->nodes().size()); }

/// Sets each mode's frequency on the mesh.
void measureOn(const MeshedScene& meshed, const Material& material, std::vector<ModeAccuracy>& modes,
               Progress* progress) {
  const std::vector<Mode> own =
      vibrationModes(meshed.scene, meshed.model, material, kComparedModes, progress);
  modes.resize(std::min(modes.size(), own.size()));
  for (size_t m = 0; m < modes.size(); ++m) modes[m].frequency = own[m].frequency;
}

double worstOf(const std::vector<ModeAccuracy>& modes) {
  double worst = 0;
  for (const ModeAccuracy& mode : modes)
    worst = std::abs(mode.stiffnessError()) > std::abs(worst) ? mode.stiffnessError() : worst;
  return worst;
}

}  // namespace

MeshAccuracy meshAccuracy(const MeshedScene& meshed, const Material& material, Progress* progress) {
  Scene scene = vibratingPart(meshed.scene);
  scene.element = Element::Quadratic;
  scene.tolerance = kConvergedTolerance;
  Converger converger(std::move(scene), meshed.model->shape,
                      meshed.model->quadratic() ? meshed.model : nullptr);
  auto [convergence, found] = convergedModes(converger, material, kComparedModes, progress);
  if (!convergence.limit.empty() && !convergence.error)
    throw InputError("there is no finer mesh to compare with: " + convergence.limit);
  std::vector<ModeAccuracy> modes(found.size());
  for (size_t m = 0; m < modes.size(); ++m) modes[m].converged = found[m].frequency;
  measureOn(meshed, material, modes, progress);
  if (!convergence.limit.empty())
    convergence.notes.push_back("The converged frequencies may be off by " +
                                formatNumber(100 * convergence.error.value_or(0), 2) +
                                "%: " + convergence.limit + ".");
  return {std::move(modes), std::move(convergence.notes)};
}

Refinement refine(MeshedScene meshed, const Material& material, Progress* progress) {
  std::vector<ModeAccuracy> modes = meshAccuracy(meshed, material, progress).modes;
  Refinement best{std::move(meshed)};
  while (std::abs(best.stiffnessError = worstOf(modes)) >= kRefinedError) {
    const bool plain = !best.meshed.model->quadratic();
    const double nodes =
        std::clamp(plain ? 0 : kFinerBy * nodesOf(best.meshed), kLeastRefinedNodes, kMostRefinedNodes);
    if (!plain && nodes < 1.5 * nodesOf(best.meshed)) {
      best.limit = "Refining stops at " + formatCount(kMostRefinedNodes) +
                   " nodes; a scene's \"nodes\" may ask for more.";
      break;
    }
    try {
      MeshedScene finer = best.meshed;
      finer.scene.element = Element::Quadratic;
      finer.scene.nodes = static_cast<int>(nodes);
      finer.model = makeModel(finer.model->shape, meshingOf(finer.scene), progress);
      if (!plain && nodesOf(finer) < 1.2 * nodesOf(best.meshed))
        throw InputError("The cells cannot be split any further.");
      measureOn(finer, material, modes, progress);
      best.meshed = std::move(finer);
    } catch (const InputError& error) {
      best.limit = error.what();
      break;
    }
  }
  return best;
}

std::string describeStiffnessError(double error) {
  if (std::abs(error) < 0.01) return "within 1% of the true stiffness";
  if (error >= 1) return "about " + formatNumber(1 + error, error < 99 ? 2 : 3) + " times too stiff";
  return "about " + formatNumber(std::round(100 * std::abs(error))) +
         (error > 0 ? "% too stiff" : "% too soft");
}

}  // namespace elastune
