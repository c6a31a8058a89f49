#pragma once

#include <map>

#include "core/fem/contact/coulomb.h"
#include "core/fem/linear/factorization.h"

namespace elastune {

/// Solves a CoulombProblem without forming its compliance B = W A⁻¹ Wᵀ, at a cost that is linear in the
/// points.
///
/// It factors A + Wᵀ K W, where K holds each point about as firmly as the body around it does, whether it
/// sticks, slips or has just lifted. One solve with a load η then gives a motion m of the points, and the
/// forces η − K m that cause it. Each iteration loads every point with what it lacks of Coulomb's law. That
/// is the splitting of Douglas and Rachford (1956), sped up by Anderson's method.
///
/// K holds the two sides of a contact each by itself, so the matrix's pattern need not couple them.
class SparseCoulomb {
 public:
  /// Where a contact acts, and the obstacle that it touches.
  using Place = std::pair<Sides, int>;

  struct Result {
    double error = 0;  ///< m
    /// m, per node: A⁻¹ Wᵀ F times the change of the forces. Empty unless it has converged quickly.
    Field motion;
  };

  /// The factorization's key must be `touched`. The weights must outlive the calls below.
  void prepare(const std::shared_ptr<const Factorization>& factorization, const SparseRows& weights,
               const std::vector<Place>& places);
  /// B's part of Compliance::under.
  double under(const Compliance& compliance, const Field& forces) const;
  /// Whether the last solve with this factorization fell far short, as one may for a stiff body.
  bool hasFailed() const { return failed_; }
  /// As solveCoulomb, but open points keep a slight force. Taking it away would move the body.
  Result solve(CoulombProblem& problem, double tolerance, int mostIterations);

 private:
  /// One side of a contact: its row of the weights W, and what tells it from others on that row.
  using Point = std::pair<int, Place>;

  /// How K holds one point.
  struct Hold {
    double normal = 0;   ///< N/m; 0 if K does not have the point
    double tangent = 0;  ///< N/m
    Mat3 stiffness;      ///< its block of K

    bool fits(const Hold& wanted) const;
  };
  /// How far some forces are from a solution.
  struct Residual;

  /// m/N: about how far a point gives against its neighbours.
  double softnessOf(const CoulombProblem& problem, size_t point) const;
  /// m/N: how far the points give under a force that all share.
  double wholeCompliance(const CoulombProblem& problem);
  /// The holds that suit the points' gaps and slips, given their mean normal force.
  std::vector<Hold> holdsFor(const CoulombProblem& problem, const Field& motion, double typicalForce) const;
  Residual residualOf(const CoulombProblem& problem, const Field& state);
  /// False if that matrix cannot be factored.
  bool refactor(const CoulombProblem& problem, const std::vector<Hold>& wanted);
  /// The nodes' motions under loads on the points.
  Field respond(const Factorization& factorization, const Field& loads) const;
  Field atPoints(const Field& field) const;

  std::shared_ptr<const Factorization> body_;
  std::shared_ptr<const Factorization> held_;  ///< of A + Wᵀ K W
  std::map<Point, Hold> factored_;
  double wholeCompliance_ = 0;  ///< in the terms of B; 0 until it is known
  bool failed_ = false;
  const SparseRows* weights_ = nullptr;
  std::vector<Place> places_;
  /// The contacts' first sides, then their other sides, and then the points that only K still has.
  std::vector<Point> points_;
  std::vector<size_t> contactOf_;  ///< per point of the first two kinds
  std::vector<size_t> otherOf_;    ///< per contact, the point of its other side, or else of its first
  std::vector<Hold> holds_;        ///< per point
};

}  // namespace elastune
