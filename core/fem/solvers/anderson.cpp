#include "core/fem/solvers/anderson.h"

#include <Eigen/Cholesky>

namespace elastune {

Field Anderson::step(Sample now) {
  constexpr size_t kDepth = 8;
  constexpr double kRidge = 1e-4;  // keeps nearly equal steps from getting large, opposite weights
  if (!last_.x.empty()) {
    // Each change has the opposite sign, which the weights make up for.
    for (const auto part : {&Sample::x, &Sample::f, &Sample::metric}) addScaled(last_.*part, -1, now.*part);
    changes_.push_back(std::move(last_));
    if (changes_.size() > kDepth) changes_.pop_front();
  }
  last_ = std::move(now);
  const int count = static_cast<int>(changes_.size());
  Eigen::MatrixXd gram(count, count);
  Eigen::VectorXd right(count);
  for (int i = 0; i < count; ++i) {
    right[i] = dot(changes_[i].f, last_.metric);
    for (int j = 0; j <= i; ++j) gram(i, j) = gram(j, i) = dot(changes_[i].f, changes_[j].metric);
    gram(i, i) *= 1 + kRidge;
  }
  Field step = last_.f;
  if (count == 0) return step;
  const Eigen::VectorXd weights = gram.ldlt().solve(right);
  for (int i = 0; i < count; ++i) {
    addScaled(step, -weights[i], changes_[i].x);
    addScaled(step, -weights[i], changes_[i].f);
  }
  return step;
}

}  // namespace elastune
