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
  };

  LiveBody(const Input& input, int threads)
      : run_(input.problem, input.material, threads), state_(run_.state()) {}

  /// Back to time 0.
  void reset(const Input& input);
  /// Says that an input has changed.
  void wake();
  void step(const Input& input);

  const BodyState& state() const { return state_; }
  const Field& displacement() const { return run_.displacement(); }
  /// Whether further steps would change nothing, until an input does.
  bool settled() const;
  /// Whether it has flown so far that stepping on is of no use.
  bool lost() const;

 private:
  void updateStatus(const StepReport& report, bool dragged);

  /// Counts of steps, which start anew at a reset.
  struct History {
    int stillSteps = 0;
    int stepsToReport = 0;       ///< for which a step that did not converge is still reported
    int stepsLeftAlone = 0;      ///< since a load or a moved pin last held it
    int knotsSeen = 0;           ///< in consecutive checks
    int thrashingSteps = 0;      ///< in a row: left alone, distorted and not converged
    int untanglingSteps = 0;     ///< still to go
    bool untangledOnce = false;  ///< since the last input
  };

  Run run_;
  BodyState state_;
  History history_;
};

}  // namespace elastune
