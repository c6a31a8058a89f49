#pragma once

#include <map>

#include "core/fem/contact/coulomb.h"
#include "core/fem/linear/factorization.h"

namespace elastune {

/// How far points of a body move under forces on them: the blocks of W A⁻¹ Wᵀ, with W the points' weights and
/// A = L Lᵀ a factored matrix. A block is the product of two L⁻¹ Wᵀ, which are sparse and cost far less than
/// a solve. Both are kept for as long as the factorization and the weights stay the same.
class PointCompliance {
 public:
  /// m/N: the matrix among `points`, by columns. It holds until the next call,
  /// which is cheap if it only adds points at the end.
  const std::vector<Field>& among(const std::shared_ptr<const Factorization>& factorization,
                                  const SparseRows& weights, const std::vector<Sides>& points);
  void clear() { *this = {}; }

 private:
  /// Three vectors, of which only the chunks of kChunk entries that are not all zero are kept.
  struct HalfSolve {
    std::vector<int> chunks;
    std::vector<double> values;               ///< per chunk, its entries of each vector in turn
    std::vector<std::optional<Mat3>> blocks;  ///< with each point up to itself
  };
  static constexpr int kChunk = 24;

  void add(const Factorization& factorization, const SparseRows& weights, std::span<const Sides> points);
  void fillColumns(size_t kept);
  static Mat3 product(const HalfSolve& a, const HalfSolve& b);

  std::weak_ptr<const Factorization> factorization_;
  std::map<Sides, size_t> slotOf_;
  std::vector<HalfSolve> solves_;
  std::vector<size_t> slots_;  ///< of the points that `columns_` is for
  std::vector<Field> columns_;
};

}  // namespace elastune
