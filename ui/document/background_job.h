#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <list>
#include <optional>
#include <string>

#include "core/base/error.h"
#include "core/base/progress.h"
#include "ui/document/joining_thread.h"

namespace elastune {

/// Slow work that the window does not wait for. A new start replaces the work under way, whose result is
/// never seen. All methods are for the window's thread.
template <class Result>
class BackgroundJob {
 public:
  /// Runs on another thread, so it must own what it reads.
  using Work = std::function<Result(Progress*)>;

  struct Finished {
    std::optional<Result> result;
    std::string error;  ///< what the work threw, if there is no result
  };

  /// `wake` is called on the job's thread once there is something to take.
  explicit BackgroundJob(std::function<void()> wake) : wake_(std::move(wake)) {}
  ~BackgroundJob() { cancel(); }
  BackgroundJob(const BackgroundJob&) = delete;
  BackgroundJob& operator=(const BackgroundJob&) = delete;

  /// The work begins after `delay`, so that a moving slider costs nothing until it rests.
  void start(Work work, std::chrono::milliseconds delay = {}) {
    cancel();
    Attempt& attempt = attempts_.emplace_back();
    attempt.thread.start([&attempt, work = std::move(work), delay, wake = wake_] {
      attempt.cancelled.wait_for(delay);
      try {
        Progress::report(&attempt.progress, 0);
        attempt.finished.result = work(&attempt.progress);
      } catch (const std::exception& error) {
        attempt.finished.error = messageOf(error);
      }
      attempt.done = true;
      if (wake && !attempt.progress.cancelled()) wake();
    });
  }

  void cancel() {
    std::erase_if(attempts_, [](const Attempt& attempt) { return attempt.done.load(); });
    if (!pending()) return;
    attempts_.back().progress.cancel();
    attempts_.back().cancellation.set_value();
  }

  /// True from start() until take() or cancel().
  bool pending() const { return !attempts_.empty() && !attempts_.back().progress.cancelled(); }
  /// The share done, as the work last reported it.
  double fraction() const { return pending() ? attempts_.back().progress.fraction() : 0; }

  /// What take() would return, or null.
  const Finished* finished() const {
    return pending() && attempts_.back().done ? &attempts_.back().finished : nullptr;
  }

  /// Returns the latest work's result or error, only once; `nullopt` until it has finished.
  std::optional<Finished> take() {
    if (finished() == nullptr) return std::nullopt;
    Finished taken = std::move(attempts_.back().finished);
    cancel();
    return taken;
  }

 private:
  struct Attempt {
    Progress progress;
    Finished finished;
    std::atomic<bool> done = false;
    std::promise<void> cancellation;  ///< cuts the delay short
    std::future<void> cancelled = cancellation.get_future();
    JoiningThread thread;  ///< last, so that it is joined before the rest goes
  };

  std::function<void()> wake_;
  std::list<Attempt> attempts_;  ///< all but the last are cancelled and winding down
};

}  // namespace elastune
