#include "core/fem/settings.h"

#include <omp.h>

#include <atomic>

namespace elastune {
namespace {

std::atomic<int>& requestedThreads() {
  static std::atomic<int> threads = 0;
  return threads;
}

}  // namespace

void setThreadLimit(int threads) {
  requestedThreads() = threads;
  omp_set_num_threads(threadLimit());
}

int threadLimit() {
  const int cores = omp_get_num_procs();
  const int requested = requestedThreads();
  return requested > 0 && requested < cores ? requested : cores;
}

}  // namespace elastune
