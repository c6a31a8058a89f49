#pragma once

#include <map>

#include "core/sim/run.h"

namespace elastune {

/// What a pose changes.
enum class Posed { Stiffness, Nonlinearity };

/// Where a point of the body ought to be.
struct PoseGoal {
  Vec3 displacement;  ///< m
  Vec3 depth;         ///< a direction in which a miss does not count, as along a line of sight; or none
  double aside =
      0.05;  ///< a miss across the point's way, of this share of the move asked for, needs no reason
};

struct Pose {
  MaterialSpec material;  ///< the nearest to the goal so far
  Vec3 displacement;      ///< m, of the point
  double miss = 0;        ///< m
  bool final = false;     ///< no further step would come nearer
  std::string reason;     ///< a sentence, if it is final and the goal is out of reach
  double effect = 1;      ///< if it is final: the point's relative motion per relative change of the value
};

/// Tunes E or α so that a point's static displacement comes nearest to a goal.
///
/// The point's places form one curve, which is followed by secant steps from the material's own value. Each
/// equilibrium starts from the nearest known one, and all are kept, so the goal may move between steps.
class PoseSolver {
 public:
  /// `point` is at rest. `shape`, if not empty, is a displacement near the material's equilibrium.
  /// `tolerance` is a share of the point's displacement. Throws InputError if a pin or force selects nothing.
  PoseSolver(Scene scene, std::shared_ptr<const Model> model, MaterialSpec material, Posed posed,
             const Vec3& point, double tolerance, int threads, std::vector<Vec3> shape = {});

  /// Finds at most one more equilibrium. Throws InputError if the scene has none at all, and Cancelled.
  Pose step(const PoseGoal& goal, Progress* progress = nullptr);
  /// To the end. Where a body has several equilibria, it is posed in the one that rising loads lead to.
  Pose solve(const PoseGoal& goal, Progress* progress = nullptr);

 private:
  struct Sample {
    std::optional<BodyState> result;  ///< none if no equilibrium was found
    double leap = 0;                  ///< from the sample that it started from
  };
  using Samples = std::map<double, Sample>;  ///< by the logarithm of the value over the material's own

  MaterialSpec materialAt(double x) const;
  void findFirst(Progress* progress);
  void sampleAt(double x, Samples::const_iterator from, Progress* progress);
  Samples::iterator nearestTo(const PoseGoal& goal);
  /// The secant's variable. A sag is about linear in the compliance, so for E it is that one's relative
  /// change.
  double leapBetween(double from, double to) const;
  /// See Pose::effect, for the sample that has this displacement.
  double effectAt(const Vec3& displacement) const;
  /// The change of x that the secant at `best` proposes, and how far it would move the point.
  std::pair<double, double> proposal(Samples::const_iterator best, const PoseGoal& goal) const;
  /// `wall` says why a further step was not taken; it is empty if the point came as near as its curve does.
  Pose finish(Pose pose, const PoseGoal& goal, const std::string& wall) const;

  MaterialSpec material_;
  Run run_;
  Posed posed_;
  double tolerance_;
  std::vector<Vec3> shape_;
  double lowest_, highest_;  ///< of x
  Samples samples_;
  bool fromRest_ = false;  ///< every equilibrium is found by raising the loads
};

}  // namespace elastune
