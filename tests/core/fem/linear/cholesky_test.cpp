#include "core/fem/linear/cholesky.h"

#include <doctest/doctest.h>

#include <random>
#include <set>

#include "core/fem/linear/float_factor.h"
#include "tests/core/fem/linear/dense_matrix.h"
#include "tests/refusal.h"

using namespace elastune;

TEST_CASE("a matrix that is indefinite or not finite has no factor") {
  const test::DenseMatrix matrix(4);
  CHECK(Cholesky::factor(matrix.pattern, matrix.values) != nullptr);
  for (const double corner : {-1.0, HUGE_VAL}) {
    std::vector<double> values = matrix.values;
    values[matrix.pattern.place(3, 3).valueOf(2, 2)] = corner;
    CHECK(Cholesky::factor(matrix.pattern, values) == nullptr);
    CHECK(!FloatFactor::factor(matrix.pattern, {values.begin(), values.end()}, FixedMask(12), 1));
  }
}

TEST_CASE("an invalid call is not blamed on memory") {
  const test::DenseMatrix matrix(4);
  Field tooLong(15);
  test::checkRefusal([&] { Cholesky::factor(matrix.pattern, matrix.values)->solveUpper(tooLong); },
                     "as invalid");
}

TEST_CASE("a factor with more entries than its indices can count is not blamed on memory") {
  // A random graph has no small separator, so its factor is mostly dense.
  constexpr int kVertices = 40'000, kLinks = 6;
  std::mt19937 random(1);
  std::vector<std::set<int>> links(kVertices);
  for (int v = 0; v < kVertices; ++v) {
    links[v].insert(v);
    for (int i = 0; i < kLinks; ++i) {
      const auto other = static_cast<int>(random() % kVertices);
      links[v].insert(other);
      links[other].insert(v);
    }
  }
  std::vector<std::vector<int>> neighbours(kVertices);
  for (int v = 0; v < kVertices; ++v) neighbours[v].assign(links[v].begin(), links[v].end());
  test::checkRefusal([&] { const SparsePattern pattern(neighbours); }, "32-bit indices");
}
