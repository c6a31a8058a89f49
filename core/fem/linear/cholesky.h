#pragma once

#include <memory>
#include <span>

#include "core/fem/linear/sparse_pattern.h"

namespace elastune {

/// L⁻¹ x for several sparse x: the rows that any of them reaches, in the factor's own order.
struct LowerSolves {
  /// The most that are solved at once.
  static constexpr size_t kMost = 15;

  std::vector<int> rows;  ///< ascending
  Field values;           ///< per row, the entry of each
};

/// A supernodal Cholesky factor in double precision (CHOLMOD). For one thread at a time.
class Cholesky {
 public:
  /// Null if the matrix is not finite and positive definite. Throws InputError, naming any other cause.
  static std::unique_ptr<Cholesky> factor(const SparsePattern& pattern, std::vector<double> values);
  ~Cholesky();
  Cholesky(const Cholesky&) = delete;
  Cholesky& operator=(const Cholesky&) = delete;

  /// x ← A⁻¹ x
  void solve(Field& x) const;
  /// The two halves of that, for A = L Lᵀ: x ← L⁻¹ x and x ← L⁻ᵀ x. Between them x is in the factor's own
  /// order.
  void solveLower(Field& x) const;
  void solveUpper(Field& x) const;
  LowerSolves solveLower(const std::vector<SparseVector>& sparse) const;

  /// Consecutive columns of L that share their rows: a dense matrix by columns.
  struct Supernode {
    int columns = 0;
    std::span<const int> rows;  ///< its own columns first
    std::span<double> values;
  };

  int supernodeCount() const;
  Supernode supernode(int index) const;
  const SparsePattern& pattern() const { return *pattern_; }

 private:
  struct Numeric;
  explicit Cholesky(const SparsePattern& pattern);
  void solveInOrder(int system, Field& x) const;

  const SparsePattern* pattern_;
  std::unique_ptr<Numeric> numeric_;
};

}  // namespace elastune
