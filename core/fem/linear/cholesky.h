#pragma once

#include <memory>
#include <optional>
#include <span>

#include "core/fem/field.h"

namespace elastune {

/// The pattern of a symmetric matrix of 3×3 blocks, one block row per vertex, with a fill-reducing order and
/// its symbolic factorization. Values are the lower block triangle in that order, by scalar columns.
class SparsePattern {
 public:
  /// Per vertex, the vertices that it is coupled to, itself included.
  explicit SparsePattern(const std::vector<std::vector<int>>& neighbours);
  ~SparsePattern();
  SparsePattern(const SparsePattern&) = delete;
  SparsePattern& operator=(const SparsePattern&) = delete;

  /// Entry (i, j) of a block is the value at offset + i + j × stride.
  struct Place {
    size_t offset = 0;
    size_t stride = 0;
  };

  /// Nothing if the two are not coupled, or if the transpose of their block is the one stored.
  std::optional<Place> place(int rowVertex, int columnVertex) const;
  size_t valueCount() const { return 9 * rows_.size(); }
  /// Per position in the order, the vertex.
  const std::vector<int>& order() const { return order_; }
  /// Where an entry of a Field stands in that order.
  int positionOf(int entry) const { return 3 * rank_[entry / 3] + entry % 3; }

  /// Decouples each fixed entry: clears its row and column except for the diagonal.
  void isolate(std::vector<double>& values, const FixedMask& fixed) const;

  double factorFlops() const { return factorFlops_; }
  double factorEntries() const { return factorEntries_; }

 private:
  friend class Cholesky;
  struct Symbolic;

  std::vector<int> order_;
  std::vector<int> rank_;
  std::vector<int> columnStart_;  ///< per block column, into rows_
  std::vector<int> rows_;
  double factorFlops_ = 0;
  double factorEntries_ = 0;
  std::unique_ptr<Symbolic> symbolic_;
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
  /// L⁻¹ x for several x, passing over the columns of L that none of them reaches.
  std::vector<Field> solveLower(const std::vector<SparseVector>& sparse) const;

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
