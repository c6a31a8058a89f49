#include "core/fem/stepping/integration.h"

#include <numbers>

namespace elastune {

std::vector<Stage> stagesOf(Integrator integrator, double timeStep, bool history) {
  if (integrator == Integrator::BackwardEuler) return {{1, timeStep}};
  // A trapezoidal stage, then BDF2, both with one span and so one matrix (Bank et al. 1985). The first step
  // has no acceleration to start from, and takes Alexander's (1977) two stages, which have that span too.
  constexpr double kShare = 1 - std::numbers::sqrt2 / 2;
  const double span = kShare * timeStep, rest = timeStep - span;
  if (history) return {{2 * kShare, span, span}, {1, span, rest / 2, rest / 2}};
  return {{kShare, span}, {1, span, 0, rest}};
}

void SteppedField::reset(const Field& value) {
  value_ = base_ = value;
  rate_ = stageRate_ = Field(value.size());
}

void SteppedField::beginStage(const Stage& stage) {
  base_ = value_;
  if (stage.ofRate != 0) addScaled(base_, stage.ofRate, rate_);
  if (stage.ofStageRate != 0) addScaled(base_, stage.ofStageRate, stageRate_);
}

void SteppedField::endStage(const Stage& stage, const Field& reached) {
  const double inverse = 1 / stage.span;
#pragma omp simd
  for (size_t i = 0; i < value_.size(); ++i) stageRate_[i] = (reached[i] - base_[i]) * inverse;
}

void SteppedField::endStep(const Field& reached) {
  value_ = reached;
  rate_ = stageRate_;
}

}  // namespace elastune
