#include "core/scene/batch.h"

#include <algorithm>
#include <chrono>

#include "core/base/text.h"
#include "core/fem/overload.h"
#include "core/fem/statics.h"
#include "core/scene/setup.h"

namespace elastune {
namespace {

/// J. At tiny strains most formulas cancel away their digits, while the PK1-linearization is exact to the
/// strain.
double elasticEnergy(const Discretization& discretization, const Material& material, const Iterate& state) {
  if (std::max(state.sums.maxStretch - 1, 1 - state.sums.minStretch) > 1e-5) return state.sums.energy;
  const Material linearized(
      {"corotational", material.lame().youngsModulus(), material.lame().poissonRatio()});
  Field gradient;
  return Elasticity(discretization, linearized, 1)
      .evaluate(state.displacement, Precision::Double, gradient)
      .energy;
}

Outcome outcomeOf(const Scene& scene, const Discretization& discretization, const Setup& setup,
                  const Material& material, const Iterate& state) {
  Outcome outcome;
  outcome.displacement = toVectors(state.displacement);
  const std::vector<Vec3>& rest = discretization.mesh.vertices;
  for (const Vec3& probe : scene.probes) {
    const auto nearest =
        std::ranges::min_element(rest, {}, [&](const Vec3& p) { return dot(p - probe, p - probe); });
    outcome.probes.push_back(outcome.displacement[nearest - rest.begin()]);
  }
  outcome.reactions = setup.reactions(state.gradient);
  outcome.energy = elasticEnergy(discretization, material, state);
  outcome.volumeRatio = state.sums.volume / discretization.volume;
  outcome.inverted = state.sums.inverted;
  if (outcome.inverted > 0)
    outcome.warnings.push_back(std::to_string(outcome.inverted) + " tets are inverted");
  if (state.sums.crushedVolume > 0) {
    outcome.warnings.push_back(
        formatNumber(100 * state.sums.crushedVolume / discretization.volume, 2) +
        "% of the body is crushed below the stretch down to which the material's formula is used");
  }
  return outcome;
}

std::string whyNoEquilibrium(const Equilibrium& equilibrium) {
  if (equilibrium.end == Equilibrium::End::Unsupported)
    return "no equilibrium: no pin holds the body against the net force";
  const std::string reached =
      "; the results are for " + formatNumber(100 * equilibrium.loadShare, 3) + "% of the load";
  if (equilibrium.end == Equilibrium::End::Overloaded)
    return "no equilibrium: the material cannot carry this force" + reached;
  return "the static solve did not converge" + reached;
}

}  // namespace

Outcome solveStatic(const Scene& scene, const Model& model, const Material& material) {
  const Discretization discretization(model.mesh, scene.element);
  const Setup setup(scene, discretization);
  Elasticity elasticity(discretization, material, threadLimit());
  const Equilibrium equilibrium = findEquilibrium(elasticity, setup.loads);
  Outcome outcome = outcomeOf(scene, discretization, setup, material, equilibrium.state);
  outcome.converged = equilibrium.end == Equilibrium::End::Converged;
  if (!outcome.converged) outcome.warnings.push_back(whyNoEquilibrium(equilibrium));
  return outcome;
}

Outcome runSteps(const Scene& scene, const Model& model, const Material& material, int steps) {
  const auto discretization = std::make_shared<const Discretization>(model.mesh, scene.element);
  const Setup setup(scene, *discretization);
  Body body(std::make_shared<FactorSource>(discretization, false), material, threadLimit());
  std::vector<double> times;
  int unconverged = 0;
  double iterations = 0;
  for (int step = 0; step < steps; ++step) {
    const auto start = std::chrono::steady_clock::now();
    const StepReport report = body.step(setup.loads, setup.stepping);
    times.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    iterations += report.iterations;
    unconverged += report.converged ? 0 : 1;
  }
  body.refine(setup.loads);
  Outcome outcome = outcomeOf(scene, *discretization, setup, material, body.state());
  if (steps > 0) {
    std::ranges::sort(times);
    outcome.msPerStep = times[times.size() / 2];
    outcome.iterationsPerStep = iterations / steps;
  }
  outcome.converged = unconverged == 0;
  if (!outcome.converged)
    outcome.warnings.push_back(std::to_string(unconverged) + " of " + std::to_string(steps) +
                               " steps did not converge");
  if (OverloadTest(material, *discretization).gaveWay(body.state().sums, setup.loads)) {
    outcome.warnings.emplace_back("the material cannot carry this force");
  }
  return outcome;
}

std::vector<Mode> vibrationModes(const Scene& scene, const Model& model, const Material& material, int count,
                                 Progress* progress) {
  const Discretization discretization(model.mesh, scene.element);
  return lowestModes(discretization, material, *Setup(scene, discretization).loads.fixed, scene.density,
                     count, progress);
}

}  // namespace elastune
