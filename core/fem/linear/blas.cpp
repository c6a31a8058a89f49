#include "core/fem/linear/blas.h"

#include <cblas.h>
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <mutex>
#include <vector>

#include "core/system/blas_startup.h"
#include "core/system/memory.h"

#if defined(__linux__)
// OpenBLAS's pool of buffers. The library exports these, but its headers do not declare them.
extern "C" void* blas_memory_alloc(int position);  // NOLINT(readability-identifier-naming)
extern "C" void blas_memory_free(void* buffer);    // NOLINT(readability-identifier-naming)
#endif

namespace elastune {
namespace {

struct BlasBuffers {
  int reserved = 0;  ///< 0 if OpenBLAS may map as many as it likes
  int inUse = 0;
  std::mutex mutex;
  std::condition_variable released;
};

BlasBuffers& blasBuffers() {
  static BlasBuffers buffers;
  return buffers;
}

}  // namespace

BlasScope::BlasScope() : threads_(omp_get_max_threads()), levels_(omp_get_max_active_levels()) {
  // OpenBLAS built for pthreads has one count of threads for the process.
  static std::once_flag once;
  std::call_once(once, [] { openblas_set_num_threads(1); });
  // Built for OpenMP, it takes the calling thread's count, and waits for ever if it gets fewer than that.
  omp_set_num_threads(1);
  // CHOLMOD asks OpenMP for four threads whatever the count is.
  omp_set_max_active_levels(0);

  BlasBuffers& buffers = blasBuffers();
  if (buffers.reserved == 0) return;
  std::unique_lock lock(buffers.mutex);
  buffers.released.wait(lock, [&] { return buffers.inUse < buffers.reserved; });
  ++buffers.inUse;
}

BlasScope::~BlasScope() {
  omp_set_max_active_levels(levels_);
  omp_set_num_threads(threads_);

  BlasBuffers& buffers = blasBuffers();
  if (buffers.reserved == 0) return;
  const std::scoped_lock lock(buffers.mutex);
  --buffers.inUse;
  buffers.released.notify_one();
}

void reserveBlasBuffers() {
#if defined(__linux__)
  constexpr double kShareOfRoom = 0.125;
  constexpr double kMostBuffers = 16;
  const double room = addressRoom();
  if (std::isinf(room)) return;
  requireAddressRoom(kBlasBufferBytes, "to start");
  std::vector<void*> held(
      static_cast<size_t>(std::clamp(kShareOfRoom * room / kBlasBufferBytes, 1.0, kMostBuffers)));
  for (void*& buffer : held) buffer = blas_memory_alloc(0);
  for (void* buffer : held) blas_memory_free(buffer);
  blasBuffers().reserved = static_cast<int>(held.size());
#endif
}

}  // namespace elastune
