#pragma once

#include <atomic>
#include <thread>
#include <vector>

namespace elastune {

/// Entries of L below this, in its unit, are stored as 0, so that no product of two is subnormal and slow.
constexpr float kLeastEntry = 1e-16F;

/// Hands the panels of one factorization to its threads, in order.
struct PanelQueue {
  explicit PanelQueue(size_t panels) : done(panels) {}

  /// False if the factorization has failed meanwhile.
  bool waitFor(int panel) const {
    while (!done[panel].load(std::memory_order_acquire) && !failed) std::this_thread::yield();
    return !failed;
  }

  std::atomic<size_t> next = 0;
  std::vector<std::atomic<bool>> done;
  std::atomic<bool> failed = false;
};

}  // namespace elastune
