#pragma once

#include <deque>

#include "core/fem/field.h"

namespace elastune {

/// Speeds up an iteration x ← x + f(x) by blending its last few steps so that the blended f is least
/// (Anderson 1965; Walker and Ni 2011).
class Anderson {
 public:
  struct Sample {
    Field x;
    Field f;
    Field metric;  ///< W f, for the norm fᵀ W f
  };

  /// The step to take from `now`.
  Field step(Sample now);
  /// Forgets all steps but the last.
  void restart() { changes_.clear(); }

 private:
  Sample last_;
  std::deque<Sample> changes_;  ///< between consecutive samples
};

}  // namespace elastune
