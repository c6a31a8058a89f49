#pragma once

#include "core/sim/run.h"

namespace elastune {

/// A Run that is watched as it moves. It tells when the body has come to rest, stops one that has burst, and
/// eases a knotted mesh back.
class LiveBody {
 public:
  struct Input {
    std::shared_ptr<const Problem> problem;
    Material material;
    std::optional<ResolvedLoad> drag;
    bool overloaded = false;  ///< the drag has been stopped, since the body cannot carry it
    double duration = 0;      ///< s
    int mostIterations = Stepping().mostIterations;
  };

  LiveBody(const Input& input, int threads)
      : run_(input.problem, input.material, threads), state_(run_.state()) {}

  /// Back to time 0.
  void reset(const Input& input);
  /// Says that an input has changed.
  void wake();
  /// Returns the seconds that it has gone on; see Stepping::mostIterations.
  double step(const Input& input);

  const BodyState& state() const { return state_; }
  const Field& displacement() const { return run_.displacement(); }
  /// s: how long a step can now be without being divided.
  double longestPart() const { return state_.burst ? Box::kFar : run_.longestPart(); }
  /// Whether further steps would change nothing, until an input does.
  bool settled() const;
  /// Whether it has flown so far that stepping on is of no use.
  bool lost() const;

 private:
  void updateStatus(const StepReport& report, double duration, bool dragged);

  /// Counts of steps, which start anew at a reset.
  struct History {
    int stillSteps = 0;
    int stepsToReport = 0;       ///< for which a step that did not converge is still reported
    double stepsUnchecked = 0;   ///< of the scene's: left alone since the last check for knots
    int knotsSeen = 0;           ///< in consecutive checks
    double thrashingSteps = 0;   ///< of the scene's, in a row: left alone, distorted and not converged
    int untanglingSteps = 0;     ///< still to go
    bool untangledOnce = false;  ///< since the last input
  };

  Run run_;
  BodyState state_;
  History history_;
};

}  // namespace elastune
