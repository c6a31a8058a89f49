#include "core/fem/linear/blas.h"

#include <doctest/doctest.h>
#include <omp.h>

#include <atomic>
#include <thread>

#include "core/base/parallel.h"
#include "core/system/process.h"
#include "tests/core/fem/linear/dense_matrix.h"
#include "tests/support.h"

using namespace elastune;

namespace {

int teamSizeOfTwo() {
  std::atomic<int> team = 0;
  parallelFor(2, 2, [&](int) { team = omp_get_num_threads(); });
  return team;
}

}  // namespace

TEST_CASE("our own loops are parallel again after a BlasScope") {
  const int team = teamSizeOfTwo(), threads = omp_get_max_threads();
  {
    const BlasScope blas;
    CHECK(omp_get_max_threads() == 1);
    CHECK(teamSizeOfTwo() == 1);
  }
  CHECK(omp_get_max_threads() == threads);
  CHECK(teamSizeOfTwo() == team);
}

#if defined(__linux__)

namespace {

std::atomic<int> threadsOfferedToLapack = 0;

}  // namespace

/// Stands between CHOLMOD and LAPACK, and notes how many threads an OpenBLAS built for OpenMP would ask for.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" void dpotrf_(const char* triangle, const int* n, double* a, const int* lda, int* info) {
  static void* const kLapack = findInLibrary("libopenblas.so.0", "dpotrf_");
  threadsOfferedToLapack = omp_get_max_threads();
  reinterpret_cast<decltype(&dpotrf_)>(kLapack)(triangle, n, a, lda, info);
}

TEST_CASE("factoring offers OpenBLAS one thread, also on a thread that did not make the pattern") {
  constexpr int kVertices = 200;
  const test::DenseMatrix matrix(kVertices);
  Field x(3 * kVertices, 3 * kVertices + 1);
  threadsOfferedToLapack = 0;
  std::thread([&] {
    omp_set_num_threads(4);
    Cholesky::factor(matrix.pattern, matrix.values)->solve(x);
  }).join();
  CHECK(threadsOfferedToLapack == 1);
  for (const double entry : x) CHECK(entry == test::approx(1));
}

#endif
