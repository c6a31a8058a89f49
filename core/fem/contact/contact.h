#pragma once

#include "core/fem/contact/coulomb.h"
#include "core/fem/contact/overlap_search.h"
#include "core/fem/contact/point_compliance.h"
#include "core/fem/contact/sparse_coulomb.h"
#include "core/fem/solvers/preconditioner.h"
#include "core/fem/stepping/integration.h"

namespace elastune {

/// A guess at the inverse Hessian: scaling × the preconditioner + Σ (a bᵀ + b aᵀ).
struct InverseHessian {
  const Preconditioner* preconditioner = nullptr;
  double scaling = 1;
  std::vector<FieldPair> updates;
};

/// The forces between one body and its obstacles. They are unknowns of each implicit solve: the Minimizer
/// asks for those that keep its next update out of the obstacles, and then takes them for loads. The factored
/// matrix knows nothing of them.
///
/// A force is the mean since the start of the step, whatever the integrator's stages. A stage that
/// extrapolated it, as it does other forces, would throw a stiff body back faster than it came.
class Contact {
 public:
  /// The far side of a touch within the body: a plane that moves with another of its points.
  struct Facet {
    int point = 0;
    Vec3 normal;  ///< outward; it does not turn with the body
    double friction = kDefaultFriction;
  };

  /// One point of the surface, at an obstacle or at a facet.
  struct Touch {
    int obstacle = 0;  ///< −1 at a facet
    int site = 0;
    int point = 0;
    std::optional<Facet> facet;
    Vec3 force;        ///< N, on the point
    Vec3 startForce;   ///< at the start of the step
    Vec3 startOffset;  ///< m: from the far side's origin to the point, then
    int idleSteps = 0;

    Sides sides() const { return {point, facet ? facet->point : -1}; }
  };

  /// All that one step leaves to the next.
  struct State {
    std::vector<Obstacle> obstacles;  ///< where they are, without moves
    std::vector<Touch> touches;
    std::shared_ptr<const ContactSurface> surface;  ///< that they are on
  };

  /// Starts a time step or a load step at `displacement`. `modulus` is in Pa, and `inertia` as in FactorKey.
  void beginStep(const Loads& loads, const Field& displacement, const ElementSums& sums, double modulus,
                 double inertia);
  /// In statics, the default Stage serves.
  void beginStage(const Stage& stage = {.span = 1}, double timeStep = 1);
  void endStage();
  /// Keeps a time step. Without this, restore() undoes it.
  void endStep();
  /// Forgets the impulses of earlier steps, as the body has been stopped.
  void stop() { impulse_ = {}; }

  /// Whether the loads have a surface that may be touched.
  bool isActive() const { return state_.surface != nullptr; }
  bool isTouching() const { return !state_.touches.empty(); }
  /// N, per node: what acts in this stage. Empty unless it is active.
  const Field& load() const { return load_; }
  std::vector<ObstacleState> obstacleStates() const;
  /// N: the sum of the sizes of all forces.
  double grossForce() const;
  /// Springs that hold each touch that carries, along its normal and, with friction, across it too. They last
  /// as long as the surface.
  std::vector<PointSpring> holds(const Field& displacement) const;
  /// J: the work of this step's forces on points that were apart at its start. It is lost to the body.
  double landingWork() const;

  /// Adds touches where the surface would sink in at the end of an update by more than `tolerance` metres,
  /// and by more than a hair beside the body's own deformation. Returns whether there were any.
  bool addTouches(const Field& from, const Field& reached, const ElementSums& sums, double tolerance);
  /// Keeps the middle of a site out of a facet, from this step on and for as long as it carries.
  void addTouch(int site, const Facet& facet);
  /// Per touch, the nodes of its sides.
  std::vector<std::vector<int>> touchedNodes() const;

  /// Makes the touches firmer if they sink in too far beside the body's energy. Returns whether it did, and
  /// the state is then no solution. beginStep() does so for the state that a step starts from.
  bool firmUp(const ElementSums& sums);

  struct Response {
    Field change;      ///< N: of load(); empty if there is none
    Field motion;      ///< m: the preconditioner applied to that
    double error = 0;  ///< m: how far the forces are from their solution
  };
  /// Solves for the forces, given that without a change the body would go from `displacement` by `update`.
  Response respond(const InverseHessian& inverse, const Field& displacement, const Field& update,
                   double tolerance);

  const State& state() const { return state_; }
  void restore(State state);

 private:
  /// Forgets what belongs to the surface before.
  void setSurface(std::shared_ptr<const ContactSurface> surface);
  void placeObstacle(size_t index, const Obstacle& wanted, const Field& displacement, double stretch);
  /// What a touch presses on, at this displacement.
  Obstacle farSideOf(const Touch& touch, const Field& displacement) const;
  /// A field's value at a touch's point, less that at its facet.
  Vec3 motionOf(const Touch& touch, const Field& field) const;
  Vec3 startOffsetOf(const Touch& touch) const;
  void addLoad(Field& load, const Touch& touch, const Vec3& force) const;
  /// m/N: about how far the material around a touch yields.
  double softnessOf(const Touch& touch) const;
  /// m: what may remain of the depth at which a touch began this step. A dip is pushed out in about the time
  /// in which a wave passes a node. Within one short step, that would fling the surface and add energy.
  double lastingDipOf(const Touch& touch, const Obstacle& obstacle, double give) const;
  /// For the present forces; see `give_`.
  double suitableGive(const ElementSums& sums) const;
  Field atTouches(const std::vector<Mat3>& frames, const Field& field) const;
  Compliance complianceOf(const InverseHessian& inverse, const std::vector<Mat3>& frames) const;
  /// True for solveCoulomb, for which it sets the problem's B; false for SparseCoulomb. `exact` asks for
  /// nearly all digits.
  bool chooseSolver(const std::shared_ptr<const Factorization>& factorization, bool exact,
                    CoulombProblem& problem);

  State state_;
  std::vector<Vec3> startPlaces_, endPlaces_;  ///< per obstacle, in this step
  Field startDisplacement_;
  double modulus_ = 0, inertia_ = 0;
  double give_ = 0;  ///< how far a touch sinks in, over how far the material around it yields
  Stage stage_;
  double gain_ = 1;       ///< what a mean force is multiplied by in this stage
  SteppedField impulse_;  ///< N s: what contact has added to the momentum
  Field reachedImpulse_;
  Field load_;
  std::vector<OverlapSearch> searches_;  ///< per obstacle
  PointCompliance compliance_;
  SparseCoulomb sparse_;
};

}  // namespace elastune
