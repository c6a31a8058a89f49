#include "core/fem/body.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/error.h"

namespace elastune {
namespace {

// A step has converged when the next update is small beside both the body and the step's own motion, so that
// a steel bar is solved as well as a gel and a settling body ends at its true equilibrium.
constexpr double kOfLength = 1e-4;
constexpr double kOfMotion = 1e-2;
constexpr double kOfDisplacement = 1e-7;
// The updates, over the body's length, that rounding alone can cause.
constexpr double kFloatNoise = 1e-6;
constexpr double kDoubleNoise = 1e-14;

FactorKey keyFor(const Stage& stage, const Stepping& stepping, const Material& material, const Loads& loads) {
  return {material.lame(), stepping.density * (1 / stage.span + stepping.damping) / stage.span,
          loads.supports, stepping.internalDamping / stage.span};
}

}  // namespace

void requireStable(const Material& material) {
  if (material.lame().bulkModulus() <= 1e-9 * material.lame().mu) {
    throw InputError(
        "this material has no positive bulk modulus, so it cannot hold its rest shape: raise nu or normalize "
        "it");
  }
}

Body::Body(const std::shared_ptr<FactorSource>& factors, const Material& material, int threads)
    : schedule_(factors), elasticity_(factors->discretization(), material, threads) {
  requireStable(material);
  reset();
}

void Body::setMaterial(const Material& material) {
  requireStable(material);
  elasticity_.setMaterial(material);
}

void Body::setFactors(const std::shared_ptr<FactorSource>& factors) {
  elasticity_ = Elasticity(factors->discretization(), material(), elasticity_.threads());
  factorization_.reset();
  preconditioner_ = {};
  schedule_ = FactorSchedule(factors);
  strains_.reset({});  // they are laid out by zone; the next step measures them anew
  objective_.viscosity = 0;
}

void Body::reset(const Field& displacement) {
  const size_t dofs = elasticity_.discretization().dofs();
  at_.displacement = displacement;
  at_.displacement.resize(dofs);
  at_.sums = elasticity_.evaluate(at_.displacement, Precision::Double, at_.gradient);
  displacement_.reset(at_.displacement);
  older_ = at_.displacement;
  velocity_.reset(Field(dofs));
  strains_.reset({});
  at_.springForces.clear();
  at_.angles.clear();
  at_.cavityRatio = 1;
  objective_ = {};
  lastTimeStep_ = 0;
  last_ = {};
  heldForces_ = {};
  contact_ = {};
  schedule_.reset();
}

Precision Body::choosePrecision() const {
  const Lame lame = material().lame();
  const bool visible = kOfMotion * last_.motion > 2 * kFloatNoise * elasticity_.discretization().length &&
                       at_.sums.maxStretch - at_.sums.minStretch > 1e-3;
  const bool moderate = elasticity_.peakStiffness(at_.sums) < 1e4 * lame.mu;
  return visible && moderate && last_.converged && elasticity_.suitsFloat() ? Precision::Float
                                                                            : Precision::Double;
}

double Body::tolerance(const Field& displacement) const {
  const Discretization& mesh = elasticity_.discretization();
  return std::max(std::min(kOfLength * mesh.length,
                           kOfMotion * mesh.largestMotion(displacement, stageStart_) / stageShare_),
                  kOfDisplacement * std::min(maxAbs(displacement), mesh.length) + kDoubleNoise * mesh.length);
}

void Body::useFactor(std::shared_ptr<const Factorization> factorization, const Loads& loads) {
  factorization_ = std::move(factorization);
  preconditioner_.prepare(factorization_, loads, rotations_);
}

bool Body::start(Objective& objective, const FactorKey& key, Field drift) {
  const Loads& loads = *objective.loads;
  // Release the factorization in use, so that its memory is free for the next one.
  if (schedule_.wantsRefresh()) {
    factorization_.reset();
    preconditioner_.release();
  }
  useFactor(schedule_.choose(key, elasticity_, at_), loads);

  loads.clearFixed(drift);
  const auto place = [&](Iterate& guess, double share) {
    guess.displacement = stageStart_;
    addScaled(guess.displacement, share, drift);
    followPins(elasticity_, loads, preconditioner_, guess.displacement);
    preconditioner_.meetHandles(guess.displacement);
    guess.evaluate(objective, &rotations_);
  };
  const double energyBefore = at_.sums.energy;
  place(at_, 1);
  if (!std::isfinite(at_.value) && objective.precision == Precision::Float) {
    objective.precision = Precision::Double;
    at_.evaluate(objective, &rotations_);
  }
  // After a jolt, extrapolation can be far worse than standing still.
  if (last_.motion > 0 && (!(at_.sums.energy < 4 * energyBefore) || at_.sums.crushedVolume > 0)) {
    Iterate still{.angles = at_.angles};
    std::vector<Rotation> extrapolated = rotations_;
    place(still, 0);
    if (at_.value < still.value) {
      rotations_.swap(extrapolated);
    } else {
      at_ = std::move(still);
    }
  }
  // If the energy overflows, retreat towards the step's start, and towards rest if that overflows too.
  constexpr double kOverflowing = 1e30;
  const double limit = kOverflowing * key.lame.mu * elasticity_.discretization().volume;
  int retreats = 0;
  for (; !(at_.value < limit) && retreats < 200; ++retreats) {
    scale(at_.displacement, 0.5);
    addScaled(at_.displacement, 0.5 * std::min(1.0, 1.1 - 0.01 * retreats), stageStart_);
    at_.evaluate(objective, &rotations_);
  }
  preconditioner_.prepare(factorization_, loads, rotations_);
  return retreats == 0;
}

StepReport Body::solve(Objective& objective, const FactorKey& key, const Stepping& stepping) {
  const double length = elasticity_.discretization().length;
  StepReport report{false};
  for (int refactors = 0;;) {
    // A factorization that is too stiff understates the error by up to this much.
    const FactorKey& used = factorization_->key();
    double excess = std::max({1.0, used.lame.mu / key.lame.mu, used.inertia / key.inertia,
                              (1 + used.viscosity) / (1 + key.viscosity),
                              used.lame.bulkModulus() / key.lame.bulkModulus()});
    if (!factorization_->atRest())
      excess = std::max(excess, factorization_->shape().peakStiffness / elasticity_.peakStiffness(at_.sums));
    const double noise = length * (objective.precision == Precision::Float ? kFloatNoise : kDoubleNoise);
    const Minimizer::Options options{std::max(schedule_.refactorCost(), 20),
                                     [&](const Field& u) { return std::max(tolerance(u), noise) / excess; },
                                     std::min(1.0, used.lame.mu / key.lame.mu)};
    const Minimizer::Result result = minimizer_.run(objective, preconditioner_, at_, options);
    report.iterations += result.iterations;
    const bool stalled = result.end == Minimizer::End::Stalled;
    const bool isDouble = objective.precision == Precision::Double;
    report.converged = result.end == Minimizer::End::Converged ||
                       (stalled && isDouble && result.update * excess < 1e3 * noise);
    if (report.converged) schedule_.recordStep(result.iterations);
    if (report.converged || refactors == stepping.mostRefactors) return report;

    objective.precision = Precision::Double;
    at_.evaluate(objective, &rotations_);
    if (stalled && !isDouble) continue;
    ++refactors;
    factorization_.reset();
    preconditioner_.release();
    useFactor(schedule_.refresh(key, elasticity_, at_), *objective.loads);
  }
}

StepReport Body::solveByNewton(const Objective& objective, const FactorKey& key) {
  constexpr int kMostIterations = 200;
  StepReport report{false};
  while (!report.converged && report.iterations++ < kMostIterations) {
    const auto tangent = tangentFactorization(elasticity_, key, at_);
    if (!tangent) break;
    preconditioner_.prepare(tangent, *objective.loads, {});
    const Minimizer::Options options{1, [&](const Field& u) { return tolerance(u) / 100; }};
    report.converged =
        minimizer_.run(objective, preconditioner_, at_, options).end == Minimizer::End::Converged;
  }
  return report;
}

const Loads& Body::loadsAt(const Stage& stage, const Loads& loads) {
  if (stage.end == 1) return loads;
  const double c = stage.end;
  const auto blend = [c](Field& now, const Field& before) {
    scale(now, c);
    addScaled(now, 1 - c, before);
  };
  stageLoads_ = loads;
  blend(stageLoads_.prescribed, displacement_.value());
  const double ofLast = lastTimeStep_ > 0 ? 1 - c : 0;
  if (lastTimeStep_ > 0) blend(stageLoads_.force, lastLoads_.force);
  if (const auto& now = loads.stageForce)
    now->grip->spread(now->inStage - (1 - ofLast) * now->atEnd, stageLoads_.force);
  if (const auto& last = lastLoads_.stageForce) last->grip->spread(-ofLast * last->atEnd, stageLoads_.force);
  if (lastTimeStep_ > 0 && lastLoads_.supports == loads.supports)
    blend(stageLoads_.springTargets, lastLoads_.springTargets);
  if (lastTimeStep_ > 0) stageLoads_.pressure = std::lerp(lastLoads_.pressure, loads.pressure, c);
  for (size_t i = 0; i < loads.twists.size() && i < lastLoads_.twists.size() && lastTimeStep_ > 0; ++i) {
    const Torsion &before = lastLoads_.twists[i], &after = loads.twists[i];
    if (before.gauge == after.gauge && before.holdsAngle == after.holdsAngle)
      stageLoads_.twists[i].value = std::lerp(before.value, after.value, c);
  }
  for (Torsion& twist : stageLoads_.twists) twist.value = twist.stageTorque.value_or(twist.value);
  // Along the parabola through a handle's last two places: a kink in its path would show as a jolt in its
  // force.
  for (auto& [grip, target] : stageLoads_.handles) {
    const Vec3 now = grip->mean(displacement_.value()), before = grip->mean(displacement_.previous());
    target = now + c * (c + 1) / 2 * (target - now) + c * (1 - c) / 2 * (now - before);
  }
  return stageLoads_;
}

Field Body::driftIn(const Stage& stage, const Stepping& stepping) const {
  const double h = stepping.timeStep, trust = last_.converged ? 1 : 0;
  Field drift(stageStart_.size());
  if (stepping.integrator == Integrator::TrBdf2) {
    // Along the parabola through the last three displacements. Rates would bring in the noise of stiff modes.
    const bool second = stage.end == 1;
    const double c = second ? 1 - stageShare_ : stage.end;
    const std::array<const Field*, 3> known =
        second ? std::array{&displacement_.previous(), &displacement_.value(), &stageStart_}
               : std::array<const Field*, 3>{&older_, &displacement_.previous(), &displacement_.value()};
    const std::array<double, 3> t = second ? std::array{-1.0, 0.0, c} : std::array{-2.0, -1.0, 0.0};
    const double bend = trust * (stage.end - t[2]) * (stage.end - t[1]) / (t[2] - t[0]);
    const double recent = (stage.end - t[2] + bend) / (t[2] - t[1]), earlier = bend / (t[1] - t[0]);
    addScaled(drift, recent, *known[2]);
    addScaled(drift, -recent - earlier, *known[1]);
    addScaled(drift, earlier, *known[0]);
  } else {  // h v + h² a
    addScaled(drift, h * (1 + trust), velocity_.value());
    addScaled(drift, -h * trust, velocity_.previous());
  }
  return drift;
}

StepReport Body::takeStage(const Stage& stage, const Loads& loads, const Stepping& stepping,
                           const FactorKey& key) {
  // With k the span, v = (u − ū) / k and ρ (v − v̄) / k + ρ damping v = forces.
  for (SteppedField* field : {&displacement_, &velocity_, &strains_}) field->beginStage(stage);
  stageStart_ = at_.displacement;
  inertialTarget_ = displacement_.base();
  addScaled(inertialTarget_, stage.span / (1 + stepping.damping * stage.span), velocity_.base());
  const FactorKey own = keyFor(stage, stepping, material(), loads);
  objective_ = {&elasticity_,
                &loadsAt(stage, loads),
                own.inertia,
                &inertialTarget_,
                stepping.newton ? Precision::Double : choosePrecision(),
                own.viscosity,
                &strains_.base(),
                contact_.hasObstacles() ? &contact_ : nullptr};
  contact_.beginStage(stage, stepping.timeStep);
  const bool reached = start(objective_, stepping.newton ? own : key, driftIn(stage, stepping));
  StepReport report = stepping.newton ? solveByNewton(objective_, own) : solve(objective_, key, stepping);
  report.converged = report.converged && reached;
  // The strains predate the last update. In a stiff body that error would outweigh them, and feed on itself.
  constexpr double kSlightStrain = 0.01;
  if (own.viscosity > 0 && at_.sums.maxStretch - at_.sums.minStretch < kSlightStrain)
    at_.evaluate(objective_);
  contact_.endStage();
  if (stage.end == 1) older_ = displacement_.previous();
  displacement_.endStage(stage, at_.displacement);
  velocity_.endStage(stage, displacement_.latestRate());
  if (own.viscosity > 0) strains_.endStage(stage, at_.strains);
  return report;
}

StepReport Body::step(const Loads& loads, const Stepping& stepping) {
  if (const bool viscous = stepping.internalDamping > 0; viscous == strains_.value().empty())
    strains_.reset(viscous ? elasticity_.strainsAt(at_.displacement) : Field());
  // The first step's matrix may differ, but is not worth a factorization.
  const FactorKey key =
      keyFor(stagesOf(stepping.integrator, stepping.timeStep, true).back(), stepping, material(), loads);
  contact_.beginStep(loads, at_.displacement, at_.sums.maxStretch, elasticity_.largestModulus(), key.inertia);
  StepReport report;
  double begun = 0;
  for (const Stage& stage :
       stagesOf(stepping.integrator, stepping.timeStep, lastTimeStep_ == stepping.timeStep)) {
    stageShare_ = stage.end - std::exchange(begun, stage.end);
    const StepReport own = takeStage(stage, loads, stepping, key);
    report.iterations += own.iterations;
    last_.converged = report.converged = report.converged && own.converged;
    HeldForces held = preconditioner_.heldForces(at_.gradient, at_.displacement);
    held.stageHandles = std::move(heldForces_.handles);
    held.stageTwists = std::move(heldForces_.twists);
    heldForces_ = std::move(held);
  }
  report.motion = elasticity_.discretization().largestMotion(displacement_.value(), displacement_.previous());
  lastTimeStep_ = stepping.timeStep;
  lastLoads_ = loads;
  return last_ = report;
}

void Body::evaluateFinalState(const Loads& loads) {
  Objective exact = objective_;
  exact.elasticity = &elasticity_;
  exact.loads = &loads;
  exact.precision = Precision::Double;
  at_.evaluate(exact);
}

}  // namespace elastune
