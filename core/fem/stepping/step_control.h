#pragma once

#include "core/fem/elements/discretization.h"
#include "core/fem/stepping/integration.h"

namespace elastune {

/// Divides each time step into parts as short as the tolerance needs. They are halves, quarters and so on, so
/// that one factorization serves many. A part is judged by four errors:
///
/// - That of the displacement, by TR-BDF2's embedded estimate (Hosea and Shampine 1996), over the size of the
///   recent motion. A vibration thus counts only as far as it carries the motion.
/// - For a body that can turn as a whole, the angle that it turns. Damping never forgets a loss of spin.
/// - For a free body, the speed that the change of the contact force makes, over the recent speed.
/// - For a free body, the work that contact does on points that land within the part, over its energy. There
///   is none in true motion.
///
/// Errors add up until damping forgets them, so a part may have less of the tolerance in a lively body.
class StepControl {
 public:
  static constexpr int kMostHalvings = 10;

  /// What came of one part.
  struct Outcome {
    bool converged = true;
    const Field* displacement = nullptr;
    std::array<const Field*, 3> velocities{};  ///< at its start, after its first stage, and at its end
    double stageEnd = 0;                       ///< the share of it at which the first stage ends
    bool free = false;                         ///< nothing but contact holds the body
    bool turns = false;                        ///< it is free to, or hardly deforms
    double weight = 0;                         ///< N: the net applied force
    Vec3 contactForce;                         ///< N
    double landingWork = 0;                    ///< J
    double elasticEnergy = 0;                  ///< J
  };

  /// For a body that starts still, at this displacement.
  void reset(const Discretization& mesh, const Field& displacement);
  /// With `ends`, the parts end at those shares of the step, whatever their errors.
  void beginStep(const Stepping& stepping, std::vector<double> ends = {});

  /// The shares of the step between which the next part lies.
  double from() const { return from_; }
  double to() const;
  /// Whether that part will be refused if a solve fails.
  bool refusesFailure() const;
  /// Whether to keep that part. If not, the next one is shorter.
  bool accept(const Discretization& mesh, const Outcome& outcome);

  /// s: how long a part may be now; infinite if steps need no dividing.
  double longestPart() const { return halvings_ > 0 ? std::ldexp(stepping_.timeStep, -halvings_) : longest_; }
  /// Whether a part of this step was too long even after kMostHalvings.
  bool fellShort() const { return fellShort_; }

 private:
  /// By what factor the part is too long.
  double excessOf(const Discretization& mesh, const Outcome& outcome, double duration);

  Stepping stepping_;
  std::vector<double> ends_;
  double from_ = 0;
  int halvings_ = 0;
  double longest_ = Box::kFar;  ///< s: the part that would do, if that is longer than the step
  double refusedTo_ = 0;        ///< parts do not grow before this share, since the trouble lies ahead
  double lateExcess_ = 0;       ///< the largest of late, as an oscillation's passes through 0
  bool fellShort_ = false;

  Field origin_;
  double gyration_ = 0;  ///< m: the body's radius of gyration
  double motion_ = 0;    ///< m: the largest root mean square of late
  double speed_ = 0;     ///< m/s, likewise
  Vec3 contactForce_;    ///< in the last part
};

}  // namespace elastune
