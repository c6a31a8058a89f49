#pragma once

#include <functional>

#include "core/fem/contact/contact.h"
#include "core/fem/energy_terms.h"

namespace elastune {

/// L-BFGS (Nocedal 1980) with a line search. Its initial inverse Hessian is the Preconditioner, built on a
/// constant, prefactored matrix as in Liu, Bouaziz and Kavan 2017. With obstacles it is a proximal
/// quasi-Newton method (Lee, Sun and Saunders 2014): each update solves the contact problem of its own model.
///
/// Where the iterate has pressures, it seeks a saddle of the Lagrangian instead; see VolumeTerms. That has no
/// one function that always falls, so it gives up early, and the caller falls back on L-BFGS.
class Minimizer {
 public:
  enum class End { Converged, TooSlow, Stalled };

  struct Options {
    int maxIterations = 0;
    /// m: it has converged when the next update moves no material farther than this.
    std::function<double(const Field& displacement)> tolerance;
    /// It gives up when, at its present rate, more iterations than this remain.
    double patience = Box::kFar;
    bool freshMatrix = false;           ///< the preconditioner was factored at the starting point
    double largestRelease = Box::kFar;  ///< J: nor has it converged while the next update would release more
  };

  struct Result {
    End end = End::TooSlow;
    int iterations = 0;  ///< preconditioner solves
    double update = 0;   ///< m: the size of the last update
  };

  /// `at` must have been evaluated. On convergence the last, small update is added to its displacement alone.
  Result run(const Objective& objective, Preconditioner& preconditioner, Iterate& at, const Options& options);

 private:
  static constexpr int kHistory = 8;

  struct Pair {
    Field step;
    Field change;          ///< of the gradient
    Field changeResponse;  ///< the preconditioner applied to it
    double curvature = 0;  ///< step · change
  };

  Result minimize(const Objective& objective, Preconditioner& preconditioner, Iterate& at,
                  const Options& options);
  Result findSaddle(const Objective& objective, Preconditioner& preconditioner, Iterate& at,
                    const Options& options);
  /// Moves along `step`, which holds the pressures after the displacement, so far that the Lagrangian falls
  /// with the new pressures. Returns the share that it took; 0 if none of its `trials` did.
  double searchLagrangian(const Objective& objective, Iterate& at, const Field& step, double longest,
                          int trials);
  /// −H gradient for the first `pairs` pairs, given the preconditioner's `response` to the gradient.
  void findDirection(int pairs, const Field& gradient, const Field& response, double scaling,
                     Field& direction);
  InverseHessian inverseHessian(const Preconditioner& preconditioner, double scaling);
  /// Changes the contact forces, and with them the gradient and the direction, so that the direction leads
  /// into no obstacle. Returns by how many metres that may be off.
  double meetObstacles(const Objective& objective, Preconditioner& preconditioner, Iterate& at,
                       double scaling, double tolerance);
  bool searchLine(const Objective& objective, const Iterate& from, double size);

  std::vector<Pair> history_{kHistory + 1};  ///< the newest last; entry `pairs_` is being filled
  int pairs_ = 0;
  Field response_;  ///< the preconditioner applied to the gradient
  Field direction_;
  Field work_;
  Iterate trial_;
};

/// Moves the pinned entries of `displacement` to where the loads want them, and the rest of the body along
/// with them to first order, so that the tets beside a pin do not take the whole jump.
void followPins(Elasticity& elasticity, const Loads& loads, const Preconditioner& preconditioner,
                Field& displacement);

}  // namespace elastune
