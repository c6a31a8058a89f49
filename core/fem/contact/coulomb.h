#pragma once

#include "core/fem/field.h"

namespace elastune {

/// What a contact force acts on, as rows of some weights on the nodes: one point, and the opposite way on
/// another, or on an obstacle if that is −1. The motion of a contact is that of the first less the second's.
struct Sides {
  int point = 0;
  int other = -1;
  auto operator<=>(const Sides&) const = default;
};

/// m/N, among points that each have three entries: Fᵀ B F + G + Σ (a bᵀ + b aᵀ). It is symmetric and positive
/// definite. It is never formed, since B alone is large and outlasts the rest.
struct Compliance {
  const std::vector<Field>* base = nullptr;  ///< B, by columns; null for SparseCoulomb
  std::vector<Mat3> frames;                  ///< per point, its block of F
  std::vector<double> gives;                 ///< per point, its entries of the diagonal G
  std::vector<FieldPair> updates;

  /// The block of one point with itself.
  Mat3 own(size_t point) const;
  /// The product of the forces with the motion that they cause, without B's part if that is null.
  double under(const Field& forces) const;
};

/// Frictional contact at a few points of a linear body. Each point has three entries: along its normal, and
/// along two tangents. With the forces λ, the points have the gaps and slips
///
///     w = motion + compliance × (λ − forces).
///
/// A solution has λn ≥ 0, wn ≥ 0 and λn wn = 0 (Signorini), and |λt| ≤ friction × λn, where a point slips
/// only at that bound and against λt (Coulomb).
struct CoulombProblem {
  Compliance compliance;
  Field motion;                  ///< m
  Field forces;                  ///< N
  std::vector<double> friction;  ///< per point
  /// m/N, per point: about how far it gives against its neighbours. It only guides the search.
  std::vector<double> softness;
};

/// Moves `forces` to a solution, until no point is off by more than `tolerance` metres. Returns
/// by how much the worst one is off.
///
/// Projected Gauss-Seidel (Jourdan, Alart and Jean 1998) serves a soft body. A stiff one, whose points move
/// nearly as one, needs the semi-smooth Newton method (Alart and Curnier 1991).
double solveCoulomb(CoulombProblem& problem, double tolerance);

}  // namespace elastune
