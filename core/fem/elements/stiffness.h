#pragma once

#include "core/fem/elements/discretization.h"
#include "core/fem/field.h"

#include "core/material/material.h"

namespace elastune {

/// `Projected` clamps the negative eigenvalues of each element's ∂²ψ/∂F² to 0, so the matrix is never
/// indefinite (projected Newton: Teran et al. 2005).
/// `LeastProjected` goes only as far from `Exact` towards `Projected` as a factorization needs, which keeps
/// Newton's method fast near an instability. The assembly takes it for `Exact`.
enum class Curvature { Exact, Projected, LeastProjected };

/// Adds the elements' ∂²E/∂u², in N/m, to the values of the discretization's pattern. `viscosity` is
/// Viscosity::ratio.
void addStiffness(const Discretization& discretization, const Material& material, const Field& displacement,
                  Curvature curvature, double viscosity, std::vector<double>& values);

}  // namespace elastune
