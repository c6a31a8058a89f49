#include "core/sim/converged/findings.h"

#include "core/mesh/simplex.h"
#include "core/sim/converged/singularities.h"
#include "core/sim/stresses.h"

namespace elastune {
namespace {

/// Of the body's length: a displacement at which the body is linear, and far above rounding.
constexpr double kSlightMotion = 1e-6;
/// Of the largest force: a smaller one is judged as if it were this large.
constexpr double kLeastWatchedForce = 0.1;
/// A peak of stress is refined until it is within this many tolerances.
constexpr double kStressTolerances = 4;

/// J, per cell. The true error is about this many times what the recovery shows, in converged solves of bent,
/// pulled and pressed bodies.
std::vector<double> errorsOf(const FieldEvaluator& evaluator, const CellFields& fields) {
  constexpr double kOverShown = 2.5;
  std::vector<double> errors = evaluator.errorWorks(fields);
  scale(errors, kOverShown);
  return errors;
}

/// J: twice the energy of each cell's pin springs, by which the clamp gives.
void addSpringWorks(const Problem& problem, const Material& material, const std::vector<Vec3>& displacement,
                    const std::vector<double>& targets, std::vector<double>& works) {
  constexpr double kErrorShare = 0.5;  // the rest of the give makes up for the cell's stiffness
  size_t first = 0;
  for (const auto& [pin, axis, cell, nodes, matrix] : problem.loads().solver.supports->springs) {
    Field offsets;
    for (const int node : nodes) offsets.push_back(displacement[node][axis] - targets[first++]);
    const double modulus = problem.discretization().largestModulus(material.lame().youngsModulus(), cell);
    for (size_t i = 0; i < matrix.size(); ++i)
      works[cell] +=
          kErrorShare * modulus * matrix[i] * offsets[i / nodes.size()] * offsets[i % nodes.size()];
  }
}

/// How strain and stress change per unit of a motion.
CellFields changeAlong(const FieldEvaluator& evaluator, const Problem& problem, const Material& material,
                       std::vector<Vec3> displacement, const CellFields& there, const Field& motion) {
  const double step = kSlightMotion * problem.discretization().length / maxAbs(motion);
  for (size_t node = 0; node < displacement.size(); ++node)
    displacement[node] += step * vectorAt(motion, node);
  CellFields change = evaluator.measure(material, displacement);
  for (size_t i = 0; i < change.strain.size(); ++i) {
    change.strain[i] = 1 / step * (change.strain[i] - there.strain[i]);
    change.biot[i] = 1 / step * (change.biot[i] - there.biot[i]);
  }
  return change;
}

std::vector<Figure> figuresOf(const Scene& scene, const BodyState& state) {
  std::vector<Figure> figures;
  const auto add = [&](const std::vector<Vec3>& vectors, double leastShare, double largest) {
    for (const Vec3& vector : vectors) largest = std::max(largest, norm(vector));
    for (const Vec3& vector : vectors)
      figures.push_back({norm(vector), std::max(norm(vector), leastShare * largest)});
  };
  std::vector<Vec3> forces = state.reactions, torques;
  if (state.floor) forces.push_back(state.floor->force);
  for (const LoadState& load : state.loads)
    (load.tool == Tool::Twist ? torques : forces).push_back(load.force);
  for (size_t pin = 0; pin < state.torques.size(); ++pin) {
    if (scene.pins[pin].turn) torques.push_back(state.torques[pin]);
  }
  // Where the loads balance, the reactions are rounding beside the forces within the body.
  add(forces, kLeastWatchedForce, state.maxDisplacement > 0 ? state.energy / state.maxDisplacement : 0);
  add(torques, kLeastWatchedForce, state.energy);
  add(state.probes, kLeastWatchedMotion, state.maxDisplacement);
  if (cavityPressure(scene) != 0)
    figures.push_back({state.cavityRatio.value_or(1), std::abs(state.cavityRatio.value_or(1) - 1)});
  if (state.probes.empty()) figures.push_back({state.energy, state.energy});
  return figures;
}

/// The cells that may hold the largest stress, and are too coarse to tell it.
std::vector<int> unresolvedPeaks(const std::vector<StressPeak>& peaks, const std::vector<double>& errors,
                                 const std::vector<double>& works, double tolerance) {
  const double highest = std::ranges::max(peaks, {}, &StressPeak::stress).stress;
  std::vector<int> cells;
  for (const auto& [stress, position, cell] : peaks) {
    const double doubt = stress * std::min(std::sqrt(errors[cell] / works[cell]), 0.5);
    if (doubt > kStressTolerances * tolerance * highest && stress + doubt > highest) cells.push_back(cell);
  }
  return cells;
}

/// The cells that have moved up to a ball or past it, and are so large that it may pass between their points.
std::vector<int> cellsTooLargeForBalls(const Model& model, const BodyState& state) {
  constexpr double kOfRadius = 0.6;
  std::vector<int> cells;
  for (const LoadState& ball : state.obstacles()) {
    for (int c = 0; ball.radius > 0 && c < std::ssize(model.cells()); ++c) {
      const Cell& cell = model.cells()[c];
      const auto isNear = [&](int node) {
        const Vec3& rest = model.nodes()[node];
        const std::array way{rest + ball.displacement,
                             rest + state.displacement[node]};  // as the ball sees it
        return ball.gapAt(nearestOnSimplex(way, ball.position)) < cell.size() / 2;
      };
      if (!cell.surface.empty() && cell.size() > kOfRadius * ball.radius &&
          std::ranges::any_of(cell.nodes, isNear))
        cells.push_back(c);
    }
  }
  return cells;
}

}  // namespace

Findings examine(Converger& converger, const Problem& problem, const Material& material,
                 const BodyState& state, bool peakIsWanted) {
  const FieldEvaluator evaluator = evaluatorOf(problem);
  const CellFields fields = evaluator.measure(material, state.displacement);
  const std::vector<StressPeak> peaks = evaluator.peaks(fields);
  const StressPeak peak = std::ranges::max(peaks, {}, &StressPeak::stress);
  Findings findings{figuresOf(problem.scene(), state)};
  findings.motions = {state.displacement};
  findings.peak = peak.stress;
  const std::vector<double> works = evaluator.works(fields.strain, fields.biot);
  findings.errors = findings.energyShares = std::vector<double>(works.size());
  findings.tooLarge = cellsTooLargeForBalls(problem.model(), state);
  for (const int cell : findings.tooLarge) findings.errors[cell] += problem.scene().tolerance.value_or(0);
  constexpr double kRoundingStrain = 1e-12;
  if (state.maxStretch - state.minStretch < kRoundingStrain &&
      std::abs(state.maxStretch - 1) < kRoundingStrain)
    return findings;

  std::vector<double> errors = errorsOf(evaluator, fields);
  const Singularities singular(converger, problem, state);
  if (peakIsWanted && singular.isAt(peak)) {
    findings.notes.emplace_back(
        "The largest stress is at a notch, or at the edge of a pin or a region. It may have no limit there, "
        "and is not refined.");
  } else if (peakIsWanted) {
    findings.marked = unresolvedPeaks(peaks, errors, works, problem.scene().tolerance.value_or(1));
    std::erase_if(findings.marked, [&](int cell) { return singular.isAt(peaks[cell]); });
    // Cut cells show nothing of the stress at a small hollow.
    if (problem.model().mesh->cut && converger.trueSurface().hasHollows())
      findings.marked.push_back(peak.cell);
  }
  addSpringWorks(problem, material, state.displacement, problem.loads().solver.springTargets, errors);
  addScaled(findings.errors, 1 / sumOf(works), errors);
  addScaled(findings.energyShares, 1 / sumOf(works), works);
  if (!state.influence.empty() && maxAbs(state.influence) > 0) {
    // A probe's error is at most the product of the errors of the solution and of its influence.
    const std::vector<double> dual = errorsOf(
        evaluator, changeAlong(evaluator, problem, material, state.displacement, fields, state.influence));
    const double share = 1 / std::sqrt(std::max(static_cast<double>(state.probes.size()), 1.0));
    for (size_t c = 0; c < dual.size(); ++c)
      findings.errors[c] = std::max(findings.errors[c], share * std::sqrt(errors[c] * dual[c]));
  }
  for (const std::string& name : singular.pointLoads())
    findings.notes.push_back(
        name + " acts on a point or a line. The displacement there has no limit, and is not refined.");
  for (const int cell : singular.cellsAtPointLoads()) findings.errors[cell] = 0;
  if (!singular.pointLoads().empty()) findings.figures.clear();
  return findings;
}

Findings examine(const Problem& problem, const Material& material, const std::vector<Mode>& modes) {
  const FieldEvaluator evaluator = evaluatorOf(problem);
  const size_t cells = problem.model().cells().size();
  const std::vector<Vec3> rest(problem.model().nodes().size());
  const CellFields atRest = evaluator.measure(material, rest);
  Findings findings{.errors = std::vector<double>(cells), .energyShares = std::vector<double>(cells)};
  double worst = 0;
  for (const auto& [frequency, shape] : modes) {
    const CellFields fields = changeAlong(evaluator, problem, material, rest, atRest, toField(shape));
    const std::vector<double> works = evaluator.works(fields.strain, fields.biot);
    std::vector<double> errors = errorsOf(evaluator, fields);
    addSpringWorks(problem, material, shape, std::vector<double>(problem.loads().solver.springTargets.size()),
                   errors);
    scale(errors, 1 / (2 * sumOf(works)));  // a frequency errs half as much as the stiffness
    worst = std::max(worst, sumOf(errors));
    addScaled(findings.errors, sumOf(errors), errors);  // the worst modes count most
    addScaled(findings.energyShares, 1 / (2 * sumOf(works) * static_cast<double>(modes.size())), works);
    findings.motions.push_back(shape);
    findings.figures.push_back({frequency, frequency});
  }
  if (worst > 0) scale(findings.errors, worst / sumOf(findings.errors));
  if (const std::vector<int> singular = Singularities::cellsAtPointPins(problem); !singular.empty()) {
    for (const int cell : singular) findings.errors[cell] = 0;
    findings.figures.clear();
    findings.notes.emplace_back(
        "A pin holds a point or a line. Frequencies that depend on it have no limit, and are not refined.");
  }
  return findings;
}

}  // namespace elastune
