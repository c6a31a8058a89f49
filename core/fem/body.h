#pragma once

#include "core/fem/integration.h"
#include "core/fem/solvers/factor_schedule.h"

namespace elastune {

struct Stepping {
  double timeStep = 1.0 / 60;  ///< s
  Integrator integrator = Integrator::TrBdf2;
  double density = 1000;       ///< kg/m³
  double damping = 0;          ///< 1/s
  double internalDamping = 0;  ///< s
  /// How often one step may refactor before it gives up and reports that. More costs time in hard steps only.
  int mostRefactors = 30;
  /// Solves each step by Newton's method with CHOLMOD, all in double, to a hundredth of the usual tolerance:
  /// the yardstick for accuracy and speed.
  bool newton = false;
};

struct StepReport {
  bool converged = true;
  int iterations = 0;
  double motion = 0;  ///< m: the farthest that the material moved along an axis
};

/// Throws InputError for a material that is unstable at rest.
void requireStable(const Material& material);

/// One elastic body, stepped implicitly.
class Body {
 public:
  Body(const std::shared_ptr<FactorSource>& factors, const Material& material, int threads);

  // The body keeps its shape and motion through these two.
  void setMaterial(const Material& material);
  /// For the same cells in other zones.
  void setFactors(const std::shared_ptr<FactorSource>& factors);

  const Material& material() const { return elasticity_.material(); }
  /// Stops the body at `displacement`, or in its rest shape if that is empty.
  void reset(const Field& displacement = {});

  StepReport step(const Loads& loads, const Stepping& stepping);
  /// Re-evaluates state() at the last step's final displacement. Until then, its gradient and sums are those
  /// from before the step's last, small update.
  void evaluateFinalState(const Loads& loads);

  Elasticity& elasticity() { return elasticity_; }
  const Iterate& state() const { return at_; }
  /// Of the last step.
  const HeldForces& heldForces() const { return heldForces_; }
  /// Their forces are the means over the last step.
  std::vector<ObstacleState> obstacles() const { return contact_.obstacleStates(); }

 private:
  Precision choosePrecision() const;
  /// Finds a finite starting point. False if it had to leave the pins or handles short of their targets.
  bool start(Objective& objective, const FactorKey& key, Field drift);
  /// The loads partway through a step.
  const Loads& loadsAt(const Stage& stage, const Loads& loads);
  /// How far the displacement will probably change in a stage.
  Field driftIn(const Stage& stage, const Stepping& stepping) const;
  StepReport takeStage(const Stage& stage, const Loads& loads, const Stepping& stepping,
                       const FactorKey& key);
  void useFactor(std::shared_ptr<const Factorization> factorization, const Loads& loads);
  StepReport solve(Objective& objective, const FactorKey& key, const Stepping& stepping);
  StepReport solveByNewton(const Objective& objective, const FactorKey& key);
  double tolerance(const Field& displacement) const;

  FactorSchedule schedule_;
  Elasticity elasticity_;
  Preconditioner preconditioner_;
  Minimizer minimizer_;
  Contact contact_;
  std::shared_ptr<const Factorization> factorization_;
  std::vector<Rotation> rotations_;

  Iterate at_;
  SteppedField displacement_, velocity_;
  SteppedField strains_;   ///< empty without internal damping
  Field older_;            ///< the displacement two steps back
  Field stageStart_;       ///< the displacement
  double stageShare_ = 1;  ///< of the step
  Field inertialTarget_;
  Objective objective_;  ///< of the last stage
  Loads lastLoads_, stageLoads_;
  double lastTimeStep_ = 0;  ///< 0 while there is no history

  StepReport last_;
  HeldForces heldForces_;
};

}  // namespace elastune
