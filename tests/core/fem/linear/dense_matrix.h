#pragma once

#include <numeric>

#include "core/fem/linear/cholesky.h"

namespace elastune::test {

/// A matrix that couples all its vertices: 2 on the diagonal and 1 elsewhere.
struct DenseMatrix {
  explicit DenseMatrix(int vertices) : pattern(allCoupled(vertices)), values(pattern.valueCount(), 1) {
    for (int v = 0; v < vertices; ++v) {
      for (int i = 0; i < 3; ++i) values[pattern.place(v, v).valueOf(i, i)] = 2;
    }
  }

  static std::vector<std::vector<int>> allCoupled(int vertices) {
    std::vector<int> all(vertices);
    std::iota(all.begin(), all.end(), 0);
    return {all.size(), all};
  }

  SparsePattern pattern;
  std::vector<double> values;
};

}  // namespace elastune::test
