#pragma once

#include <optional>

#include "core/fem/linear/cholesky.h"
#include "core/system/huge_pages.h"

namespace elastune {

/// A Cholesky factor in float, laid out so that a solve streams through it once each way. Immutable; any
/// number of threads may solve at once.
class FloatFactor {
 public:
  /// Factors in float, several times faster than CHOLMOD does in double, and with the same result on any
  /// number of threads. Nothing if the matrix is not finite and positive definite to float's precision. It
  /// must be isolated for `fixed`, and a solve's fixed entries must be 0.
  static std::optional<FloatFactor> factor(const SparsePattern& pattern, const std::vector<float>& values,
                                           const FixedMask& fixed, int threads);
  /// Rounds a factor, which bears a far worse condition than factoring in float does. Uses up `exact`,
  /// returning its memory as it goes, so that both never exist in full.
  explicit FloatFactor(std::unique_ptr<Cholesky> exact);

  /// x ← A⁻¹ x
  void solve(Field& x) const;
  /// As Cholesky's.
  LowerSolves solveLower(const std::vector<SparseVector>& sparse) const;

  struct Data {
    const SparsePattern* pattern = nullptr;
    std::shared_ptr<const PanelLayout> layout;
    double unit = 1;  ///< L is stored divided by this, to stay within float's range
    /// In that layout. A panel's own triangle is stored inverted, so that no step of a
    /// solve waits for the one before.
    std::unique_ptr<float[], HugePageDeleter> values;
  };

 private:
  FloatFactor(const SparsePattern& pattern, std::shared_ptr<const PanelLayout> layout);

  Data data_;
};

}  // namespace elastune
