#pragma once

#include <array>

#include "core/fem/elements/discretization.h"

namespace elastune {

/// Guesses where a stage will end, from the last three displacements. Rates would bring in the noise of stiff
/// modes. The parabola through them suits smooth motion, but multiplies any roughness, so its bend counts
/// only as far as that has lately proved right.
class Predictor {
 public:
  /// At rest there, since ever.
  void reset(const Field& displacement);
  /// The change from the start of a stage, which is `begun` seconds into a step, until `end` seconds into it.
  Field drift(const Field& start, double begun, double end);
  /// Learns from the change that came about in that stage.
  void learn(Field change);
  void endStep(const Field& displacement, double duration);

 private:
  std::array<Field, 3> known_;    ///< at the ends of the last steps, the newest last
  std::array<double, 2> gaps_{};  ///< s between them; 0 before the first step
  Field straight_, bend_;         ///< the two parts of the last guess
  double trust_ = 0.5;            ///< in the bend
};

/// The rigid motion of each part of a body, from `start`, that is nearest to `drift` and keeps to the fixed
/// entries (Kabsch 1976). A polynomial guess at a turn strains the body far more than a stiff one ever is.
Field rigidDrift(const Discretization& mesh, const FixedMask& fixed, const Field& start, const Field& drift);

}  // namespace elastune
