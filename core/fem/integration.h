#pragma once

#include "core/fem/field.h"

namespace elastune {

/// TR-BDF2 keeps the jiggle. Backward Euler stifles it, and is there for comparing with other programs.
enum class Integrator { TrBdf2, BackwardEuler };

/// One implicit solve of a time step. Every quantity x, with the rate ẋ, ends the stage at
///
///     x = x̄ + span × ẋ,   x̄ = xₙ  + ofRate × ẋₙ + ofStageRate × ẋₛ
///
/// where ẋₛ is the rate at the end of the stage before.
struct Stage {
  double end = 1;          ///< as a share of the step
  double span = 0;         ///< s
  double ofRate = 0;       ///< s
  double ofStageRate = 0;  ///< s
};

/// The stages of a step of `timeStep` seconds. Without `history`, the step before is not used.
std::vector<Stage> stagesOf(Integrator integrator, double timeStep, bool history);

/// A field that is stepped in time: displacement, velocity or strain.
class SteppedField {
 public:
  /// Starts at `value`, and still.
  void reset(const Field& value);
  /// Sets base().
  void beginStage(const Stage& stage);
  void endStage(const Stage& stage, const Field& reached);

  /// At the start of the step, and one step before.
  const Field& value() const { return value_; }
  const Field& previous() const { return previous_; }
  /// x̄
  const Field& base() const { return base_; }
  /// At the end of the latest stage.
  const Field& latestRate() const { return stageRate_; }

 private:
  Field value_, previous_, rate_, stageRate_, base_;
};

}  // namespace elastune
