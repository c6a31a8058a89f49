#pragma once

#include <future>
#include <mutex>
#include <optional>

#include "core/fem/energy_terms.h"
#include "core/fem/linear/float_factor.h"

namespace elastune {

constexpr const char* kCannotFactor =
    "the stiffness matrix cannot be factored, as it is not positive definite or not finite: nu is too near "
    "0.5, the mesh has extreme slivers, or E, the density or the time step is extreme";

/// What a step's matrix, inertia × mass + (1 + viscosity) K, was made for.
struct FactorKey {
  Lame lame;
  double inertia = 0;  ///< kg/(m³ s²)
  std::shared_ptr<const Supports> supports;
  double viscosity = 0;  ///< Viscosity::ratio

  bool samePins(const FactorKey& other) const {
    return supports == other.supports || *supports == *other.supports;
  }
  /// True if the keys are equal up to rounding, as those of normalized materials are.
  bool matches(const FactorKey& other) const;
};

/// The state of the body at which a matrix was assembled.
struct FactorShape {
  Field displacement;               ///< empty at rest
  std::vector<Rotation> rotations;  ///< empty at rest
  double peakStiffness = 0;         ///< Pa
  double energy = 0;                ///< J
};

/// A factored step matrix. It only guides the search: a stale one costs iterations, never accuracy.
class Factorization {
 public:
  /// Null if the matrix is not positive definite.
  static std::shared_ptr<const Factorization> make(const Discretization& discretization,
                                                   const Material& material, FactorKey key, FactorShape shape,
                                                   Curvature curvature, Precision precision);

  /// x ← A⁻¹ x
  void solve(Field& x) const { fast_ ? fast_->solve(x) : exact_->solve(x); }
  /// L⁻¹ x for each x, where A = L Lᵀ. The results are in the factor's own order.
  std::vector<Field> solveLower(const std::vector<SparseVector>& sparse) const {
    return fast_ ? fast_->solveLower(sparse) : exact_->solveLower(sparse);
  }
  /// Null in float precision.
  const Cholesky* exact() const { return exact_.get(); }
  const FactorKey& key() const { return key_; }
  const FactorShape& shape() const { return shape_; }
  bool atRest() const { return shape_.rotations.empty(); }

 private:
  FactorKey key_;
  FactorShape shape_;
  std::unique_ptr<Cholesky> exact_;
  std::optional<FloatFactor> fast_;
};

using FactorFuture = std::shared_future<std::shared_ptr<const Factorization>>;

/// Hands out factorizations for the bodies on one mesh. Normalized materials have the same rest stiffness, so
/// one rest factorization serves them all.
class FactorSource {
 public:
  /// Factors in the background if `background`; otherwise on the thread that first asks for the result, which
  /// makes runs repeatable.
  FactorSource(std::shared_ptr<const Discretization> discretization, bool background);

  std::shared_ptr<const FactorFuture> atRest(const FactorKey& key);
  std::shared_ptr<const FactorFuture> deformed(const Material& material, const FactorKey& key,
                                               FactorShape shape) const;

  const Discretization& discretization() const { return *discretization_; }
  bool background() const { return background_; }

 private:
  std::shared_ptr<const Discretization> discretization_;
  bool background_;
  std::mutex mutex_;
  std::vector<std::pair<FactorKey, std::weak_ptr<const FactorFuture>>> restFactors_;
};

}  // namespace elastune
