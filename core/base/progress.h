#pragma once

#include <atomic>
#include <exception>

namespace elastune {

/// Thrown out of a long job after Progress::cancel().
class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "cancelled"; }
};

/// Shared between a long job and the thread that waits for it.
class Progress {
 public:
  void cancel() { cancelled_ = true; }
  bool cancelled() const { return cancelled_; }
  double fraction() const { return fraction_; }

  /// Called by the job with the share done, 0 to 1. Throws Cancelled. `progress` may be null.
  static void report(Progress* progress, double fraction) {
    if (progress == nullptr) return;
    progress->fraction_ = fraction;
    if (progress->cancelled_) throw Cancelled();
  }

 private:
  std::atomic<bool> cancelled_ = false;
  std::atomic<double> fraction_ = 0;
};

}  // namespace elastune
