#include "core/sim/meshing/accuracy.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/scene/models/shapes.h"
#include "core/sim/studies.h"

namespace elastune {
namespace {

/// The finer mesh has this many times the nodes. With less, the difference drowns in how each mesh happens to
/// fall.
constexpr double kFinerBy = 2.5;
/// Below this, errors do not yet fall at a steady rate.
constexpr double kLeastCoarseNodes = 1000;
/// A larger mesh is compared with a coarser one, since a finer one would take minutes.
constexpr double kMostCoarseNodes = 8000;
constexpr double kMostRefinedNodes = 50'000;
constexpr int kRefinedModes = 6;

double nodesOf(const MeshedScene& meshed) { return static_cast<double>(meshed.model->nodes().size()); }

/// With 0 nodes, as many as the shape needs.
MeshedScene withQuadraticNodes(MeshedScene meshed, double nodes, Progress* progress) {
  meshed.scene.element = Element::Quadratic;
  meshed.scene.nodes = static_cast<int>(nodes);
  meshed.model = makeModel(meshed.model->shape, meshingOf(meshed.scene), progress);
  return meshed;
}

/// Whether it is what makeModel gives for some number of nodes.
bool isOnLadder(const MeshedScene& meshed) {
  return meshed.model->quadratic() && (meshed.model->mesh->cut || meshed.scene.nodes > 0) &&
         nodesOf(meshed) >= 0.8 * kLeastCoarseNodes;
}

std::vector<double> frequenciesOf(const MeshedScene& meshed, const Material& material, int count,
                                  Progress* progress) {
  std::vector<double> frequencies;
  for (const Mode& mode : vibrationModes(meshed.scene, meshed.model, material, count, progress))
    frequencies.push_back(mode.frequency);
  return frequencies;
}

/// ω² exceeds its limit in proportion to nodes^−rate. Split cells follow the stress at creases and clamps,
/// and reach a rate of about 1; a box's even bricks do not.
std::vector<double> extrapolate(const MeshedScene& coarse, const std::vector<double>& onCoarse,
                                const MeshedScene& fine, std::vector<double> onFine) {
  const double rate = fine.model->mesh->cut ? 1 : 0.5;
  const double gain = std::pow(std::max(nodesOf(fine) / nodesOf(coarse), 1.5), rate);
  onFine.resize(std::min(onFine.size(), onCoarse.size()));
  for (size_t m = 0; m < onFine.size(); ++m) {
    const double excess = std::max((std::pow(onCoarse[m] / onFine[m], 2) - 1) / (gain - 1), -0.5);
    onFine[m] /= std::sqrt(1 + excess);  // the same to first order, and never 0
  }
  return onFine;
}

std::vector<ModeAccuracy> paired(const std::vector<double>& frequencies,
                                 const std::vector<double>& converged) {
  std::vector<ModeAccuracy> modes(std::min(frequencies.size(), converged.size()));
  for (size_t m = 0; m < modes.size(); ++m) modes[m] = {frequencies[m], converged[m]};
  return modes;
}

double worstOf(const std::vector<ModeAccuracy>& modes) {
  double worst = 0;
  for (const ModeAccuracy& mode : modes)
    worst = std::abs(mode.stiffnessError()) > std::abs(worst) ? mode.stiffnessError() : worst;
  return worst;
}

}  // namespace

AccuracyEstimator::AccuracyEstimator(const Scene& scene, std::shared_ptr<const Model> model,
                                     Progress* progress)
    : own_{scene, std::move(model)}, coarse_(own_) {
  if (!own_.model->quadratic())
    coarse_ = withQuadraticNodes(own_, bricksOf(scene.mesh) ? 2 * kLeastCoarseNodes : 0, progress);
  if (!isOnLadder(coarse_))
    coarse_ =
        withQuadraticNodes(own_, std::clamp(nodesOf(coarse_), kLeastCoarseNodes, kMostCoarseNodes), progress);
  const bool large = coarse_.model == own_.model && nodesOf(own_) > kMostCoarseNodes;
  fine_ = withQuadraticNodes(own_, nodesOf(coarse_) * (large ? 1 / kFinerBy : kFinerBy), progress);
  if (large) std::swap(coarse_, fine_);
}

std::vector<ModeAccuracy> AccuracyEstimator::estimate(const Material& material, int count,
                                                      Progress* progress) const {
  const std::vector<double> own = frequenciesOf(own_, material, count, progress);
  const auto on = [&](const MeshedScene& other) {
    return other.model == own_.model ? own : frequenciesOf(other, material, count, progress);
  };
  return paired(own, extrapolate(coarse_, on(coarse_), fine_, on(fine_)));
}

Refinement refine(MeshedScene meshed, const Material& material, Progress* progress) {
  const AccuracyEstimator estimator(meshed.scene, meshed.model, progress);
  const std::vector<ModeAccuracy> first = estimator.estimate(material, kRefinedModes, progress);
  if (std::abs(worstOf(first)) < kRefinedError) return {std::move(meshed), worstOf(first)};

  Refinement best{estimator.finer()};
  std::vector<double> frequencies = frequenciesOf(best.meshed, material, kRefinedModes, progress),
                      converged(first.size());
  std::ranges::transform(first, converged.begin(), &ModeAccuracy::converged);
  while (std::abs(best.stiffnessError = worstOf(paired(frequencies, converged))) >= kRefinedError) {
    const double nodes = std::min(kFinerBy * nodesOf(best.meshed), kMostRefinedNodes);
    if (nodes < 1.5 * nodesOf(best.meshed)) {
      best.limit = "Refining stops at " + formatCount(kMostRefinedNodes) +
                   " nodes; a scene's \"nodes\" may ask for more.";
      break;
    }
    try {
      MeshedScene finer = withQuadraticNodes(best.meshed, nodes, progress);
      std::vector<double> onFiner = frequenciesOf(finer, material, kRefinedModes, progress);
      if (nodesOf(finer) < 1.2 * nodesOf(best.meshed))
        throw InputError("The cells cannot be split any further.");
      converged = extrapolate(best.meshed, frequencies, finer, onFiner);
      frequencies = std::move(onFiner);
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
