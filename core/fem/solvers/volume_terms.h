#pragma once

#include "core/fem/solvers/preconditioner.h"

namespace elastune {

/// The patches' volume terms as a preconditioner's matrix holds them: Bᵀ V κ B, where B is the slope of the
/// mean volume strains c, turned to the present state. Both must outlive this.
///
/// Any error in B would be multiplied by the large κ. So the pressures p are unknowns too, and each iteration
/// solves this for the updates d and q, with A the rest of the Hessian:
///
///     A d + Bᵀ V q = −∇L(u, p),    B d − q / κ = p / κ − c.
///
/// Eliminating q leaves the factored matrix. The iteration then converges as fast whatever κ is.
class VolumeTerms {
 public:
  VolumeTerms(const Discretization& mesh, const Preconditioner& preconditioner)
      : mesh_(mesh), preconditioner_(preconditioner), held_(preconditioner.factorization()->volumes()) {}

  /// Pa: κ c − p, which is q if the body stays as it is.
  Field lack(const Iterate& at) const;
  /// B d
  Field strainsOf(Field update) const;
  /// Adds Bᵀ V pressures.
  void addForces(const Field& pressures, Field& gradient) const;
  /// Pa: κ
  const Field& moduli() const { return held_.moduli; }

 private:
  const Discretization& mesh_;
  const Preconditioner& preconditioner_;
  const VolumeSlopes& held_;
};

}  // namespace elastune
