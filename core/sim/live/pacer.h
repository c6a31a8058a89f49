#pragma once

#include <algorithm>
#include <deque>

namespace elastune {

/// Decides how much simulated time each picture of a live simulation shows. Pictures come one time step apart
/// by the clock, so less than a time step is slow motion.
class Pacer {
 public:
  /// What one step took, and what it found.
  struct Step {
    double timeStep = 0;     ///< s: the scene's
    double simulated = 0;    ///< s
    double computing = 0;    ///< s, by the clock
    double elapsed = 0;      ///< s since the step before, by the clock
    double longestPart = 0;  ///< s: the longest step that needs no dividing now
  };

  explicit Pacer(double wanted = 1) : wanted_(wanted) {}

  /// `wanted` is the user's speed, from 0 to 1.
  void setSpeed(double wanted) { wanted_ = wanted; }
  void record(const Step& step);
  /// Forgets the steps so far.
  void restart() { *this = Pacer(wanted_); }

  /// The share of a time step that a picture should show.
  double share() const;
  /// The same, but no farther than to the end of the time step that is under way.
  double nextShare() const { return std::min(share(), restOfStep()); }
  double restOfStep() const { return 1 - phase_; }
  /// Whether a time step is under way.
  bool midStep() const { return phase_ > 0; }
  /// Whether share() is less than the user asked for, since the motion is too quick for the eye.
  bool slowsForTheEye() const { return share() < wanted_; }
  /// How many iterations the next step may take without freezing the picture.
  int mostIterations() const { return mostIterations_; }
  /// Simulated over real time, in the last half second or so.
  double speed() const;

 private:
  double wanted_;
  std::deque<double> visible_;  ///< per recent step, the share in which the eye could have followed it
  double phase_ = 0;            ///< the share of the time step under way that is done
  int mostIterations_ = 60;
  double load_ = 1;  ///< real time over the time that the pictures are meant to take
};

}  // namespace elastune
