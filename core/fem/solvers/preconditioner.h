#pragma once

#include "core/fem/linear/factorization.h"
#include "core/fem/loads.h"

namespace elastune {

/// What holds the handles and twists where they are.
struct HeldForces {
  std::vector<Vec3> handles;   ///< N
  std::vector<double> twists;  ///< N m
};

/// The first guess at the inverse Hessian: H = P Q A⁻¹ Qᵀ Pᵀ. A is the factored matrix, Q turns each vertex
/// from A's state to the present one, and P keeps the handles and held angles where they are. Q adapts the
/// per-vertex rotations of stiffness warping (Müller et al. 2002); here they affect only the search, not the
/// forces.
///
/// With W the rows of what is held and Z = Q A⁻¹ Wᵀ, P = I − Z (W Z)⁻¹ W. For a handle, A⁻¹ Wᵀ changes only
/// with the factorization, so it costs no solve per step.
class Preconditioner {
 public:
  /// `rotations` are the vertices' present ones; empty for A's own. `loads` must outlive its use here.
  void prepare(std::shared_ptr<const Factorization> factorization, const Loads& loads,
               const std::vector<Rotation>& rotations);
  /// Lets go of the factorization.
  void release() { factorization_.reset(); }
  const std::shared_ptr<const Factorization>& factorization() const { return factorization_; }

  /// x ← H x
  void apply(Field& x) const;
  /// x ← P Q x. After turnAlike(), that turns A⁻¹ Qᵀ f into H f.
  void finish(Field& x) const;
  /// Moves the body smoothly so that every handle and held angle is on its target.
  void meetHandles(Field& displacement) const;
  /// Those that best explain a residual gradient.
  HeldForces heldForces(const Field& gradient, const Field& displacement) const;

  /// Gives the nodes of each set, and of sets that share any, one turn. H between such sets then follows
  /// exactly from A⁻¹, turnedBack() and heldModes(). Returns whether H has changed.
  bool turnAlike(const std::vector<std::vector<int>>& sets);
  /// Qᵀ at one node.
  Vec3 turnedBack(int node, const Vec3& vector) const;
  /// x ← Q x, or Qᵀ x
  void turn(Field& x, bool back) const;
  /// H − Q A⁻¹ Qᵀ, as Σ (a bᵀ + b aᵀ).
  std::vector<FieldPair> heldModes() const;

 private:
  /// A⁻¹ Wᵀ for one grip.
  struct Response {
    std::shared_ptr<const WeightedNodes> grip;
    std::array<Field, 3> columns;
  };
  /// Holds row · displacement at `target`.
  struct Constraint {
    SparseVector row;
    double target = 0;
  };

  void findModes();
  Field responseTo(const SparseVector& row, bool turned) const;
  std::vector<double> multipliers(const Field& gradient) const;
  /// Adds Z (W Z)⁻¹ (share × targets − W x) to x.
  void project(double share, Field& x) const;

  std::shared_ptr<const Factorization> factorization_;
  const Loads* loads_ = nullptr;
  std::vector<Rotation> turns_;
  std::vector<bool> pinned_;  ///< per node, if there are turns
  bool exactModes_ = false;   ///< Z is Q A⁻¹ Qᵀ Wᵀ, at the cost of its solves
  std::vector<Response> responses_;
  std::vector<Constraint> constraints_;  ///< three per handle, then the held angles
  std::vector<Field> modes_;             ///< the columns of Z
  std::vector<double> inverse_;          ///< (W Z)⁻¹ by columns
};

}  // namespace elastune
