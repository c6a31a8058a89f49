#pragma once

#include "core/fem/loads.h"

namespace elastune {

/// The loads partway through a time step, between those at its start and at its end.
class LoadRamp {
 public:
  /// The loads at the start of the first step. Without them, those of its end act at once.
  void startFrom(const Loads& loads) { start_ = loads; }
  /// `loads` must outlive the step. `displacement` is the body's at its start.
  void beginStep(const Loads& loads, const Field& displacement, double duration);
  /// At a share of the step. `stage` counts the step's stages, for Loads::replay. It holds until the next
  /// call.
  const Loads& at(double share, size_t stage);
  /// The step has got as far as this share, and the next one starts from there.
  void endStep(double share);

 private:
  void blendTools(double share);

  const Loads* end_ = nullptr;
  std::optional<Loads> start_;
  Loads blended_;
  Field displacement_;  ///< at the start of the step
  Field lastMotion_;    ///< in a time as long as this step, at the speed of the step before
  double duration_ = 0, lastDuration_ = 0;
};

}  // namespace elastune
