#include "core/fem/solvers/preconditioner.h"

#include <Eigen/QR>
#include <algorithm>
#include <map>

#include "core/mesh/disjoint_sets.h"

namespace elastune {
namespace {

constexpr Rotation kNoTurn{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

double productOf(const SparseVector& row, const Field& x) {
  double sum = 0;
  for (const auto& [entry, weight] : row) sum += weight * x[entry];
  return sum;
}

}  // namespace

void Preconditioner::prepare(std::shared_ptr<const Factorization> factorization, const Loads& loads,
                             const std::vector<Rotation>& rotations) {
  if (factorization != factorization_) responses_.clear();
  factorization_ = std::move(factorization);
  loads_ = &loads;
  turns_ = rotations;
  const std::vector<Rotation>& reference = factorization_->rotations();
  const FixedMask& fixed = loads.supports->fixed;
  pinned_.assign(turns_.size(), false);
  for (const PinSpring& spring : loads.supports->springs) {
    for (size_t n = 0; n < spring.nodes.size() && !turns_.empty(); ++n) pinned_[spring.nodes[n]] = true;
  }
  for (size_t v = 0; v < turns_.size(); ++v) {
    pinned_[v] = pinned_[v] || fixed[3 * v] != 0 || fixed[3 * v + 1] != 0 || fixed[3 * v + 2] != 0;
    if (pinned_[v]) {
      turns_[v] = kNoTurn;  // a pin's axes do not turn
    } else if (!reference.empty()) {
      const Rotation& now = rotations[v];
      const Rotation& then = reference[v];
      for (int j = 0; j < 3; ++j) {
        for (int i = 0; i < 3; ++i)
          turns_[v][j][i] = now[0][i] * then[0][j] + now[1][i] * then[1][j] + now[2][i] * then[2][j];
      }
    }
  }
  constraints_.clear();
  for (const auto& [grip, target] : loads.handles) {
    for (int axis = 0; axis < 3; ++axis) {
      Constraint& constraint = constraints_.emplace_back(Constraint{{}, target[axis]});
      for (size_t i = 0; i < grip->nodes.size(); ++i)
        constraint.row.emplace_back(3 * grip->nodes[i] + axis, grip->weights[i]);
    }
  }
  for (const auto& [gauge, holdsAngle, angle, leastWidth] : loads.twists) {
    if (holdsAngle) constraints_.push_back({gauge->rowAt(angle), std::sin(angle)});
  }
  exactModes_ = turns_.empty();
  findModes();
}

Field Preconditioner::responseTo(const SparseVector& row, bool turned) const {
  Field x(loads_->force.size());
  for (const auto& [entry, weight] : row) x[entry] = weight;
  loads_->clearFixed(x);
  if (turned) turn(x, true);
  factorization_->solve(x);
  return x;
}

void Preconditioner::findModes() {
  const std::vector<Handle>& handles = loads_->handles;
  const auto count = std::ssize(constraints_);
  responses_.resize(handles.size());
  modes_.resize(count);
  if (count == 0) return;
  inverse_.resize(count * count);
  for (int j = 0; j < count; ++j) {
    if (j / 3 < std::ssize(handles) && (!exactModes_ || turns_.empty())) {
      Response& response = responses_[j / 3];
      if (response.grip != handles[j / 3].grip)
        response.columns[j % 3] = responseTo(constraints_[j].row, false);
      if (j % 3 == 2) response.grip = handles[j / 3].grip;
      modes_[j] = response.columns[j % 3];
    } else {
      modes_[j] = responseTo(constraints_[j].row, true);
    }
    turn(modes_[j], false);
    for (int i = 0; i < count; ++i) inverse_[j * count + i] = productOf(constraints_[i].row, modes_[j]);
  }
  // Two handles on one spot, or a handle along a pinned axis, would make it singular.
  constexpr double kDependent = 1e-10;
  auto matrix = Eigen::MatrixXd::Map(inverse_.data(), count, count);
  Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd> parts;
  matrix = parts.setThreshold(kDependent).compute(matrix).pseudoInverse();
}

bool Preconditioner::turnAlike(const std::vector<std::vector<int>>& sets) {
  if (turns_.empty() || sets.empty()) return false;
  const auto isAlike = [&](std::span<const int> nodes) {
    return std::ranges::all_of(nodes, [&](int node) { return turns_[node] == turns_[nodes.front()]; });
  };
  if ((exactModes_ || modes_.empty()) && std::ranges::all_of(sets, isAlike)) return false;
  DisjointSets joined(turns_.size());
  std::vector<bool> listed(turns_.size());
  for (const std::span<const int> nodes : sets) {
    for (const int node : nodes) {
      joined.merge(nodes.front(), node);
      listed[node] = true;
    }
  }
  std::map<int, std::vector<int>> clusters;
  for (int node = 0; node < std::ssize(listed); ++node) {
    if (listed[node]) clusters[joined.find(node)].push_back(node);
  }
  for (const auto& [first, nodes] : clusters) {
    RotationSum sum{};
    for (const int node : nodes) {
      for (int i = 0; i < 6; ++i) sum[i / 3 * 4 + i % 3] += turns_[node][i / 3][i % 3];
    }
    const bool pinned = std::ranges::any_of(nodes, [&](int node) { return pinned_[node]; });
    const Rotation mean = pinned ? kNoTurn : meanRotation(sum);
    for (const int node : nodes) turns_[node] = mean;
  }
  exactModes_ = true;
  findModes();
  return true;
}

Vec3 Preconditioner::turnedBack(int node, const Vec3& vector) const {
  if (turns_.empty()) return vector;
  const auto along = [&](int k) {
    return dot(vector, {turns_[node][k][0], turns_[node][k][1], turns_[node][k][2]});
  };
  return {along(0), along(1), along(2)};
}

std::vector<FieldPair> Preconditioner::heldModes() const {
  std::vector<FieldPair> pairs;
  for (size_t j = 0; j < modes_.size(); ++j) {
    Field& other = pairs.emplace_back(modes_[j], Field(modes_[j].size())).second;
    for (size_t i = 0; i < modes_.size(); ++i)
      addScaled(other, -inverse_[j * modes_.size() + i] / 2, modes_[i]);
  }
  return pairs;
}

void Preconditioner::turn(Field& x, bool back) const {
  for (size_t v = 0; v < turns_.size(); ++v) {
    const Rotation& r = turns_[v];
    double* p = &x[3 * v];
    const double a = p[0], b = p[1], c = p[2];
#pragma GCC unroll 3
    for (int i = 0; i < 3; ++i)
      p[i] = back ? r[i][0] * a + r[i][1] * b + r[i][2] * c : r[0][i] * a + r[1][i] * b + r[2][i] * c;
  }
}

std::vector<double> Preconditioner::multipliers(const Field& gradient) const {
  const size_t count = modes_.size();
  std::vector<double> forces(count);
  for (size_t i = 0; i < count; ++i) {
    const double work = dot(modes_[i], gradient);
    for (size_t j = 0; j < count; ++j) forces[j] += inverse_[j * count + i] * work;
  }
  return forces;
}

HeldForces Preconditioner::heldForces(const Field& gradient, const Field& displacement) const {
  const std::vector<double> all = multipliers(gradient);
  HeldForces forces;
  for (size_t h = 0; h < loads_->handles.size(); ++h) forces.handles.push_back(vectorAt(all, h));
  size_t next = 3 * forces.handles.size();
  for (const Torsion& twist : loads_->twists)
    forces.twists.push_back(twist.holdsAngle ? all[next++] * twist.gauge->widthOf(displacement)
                                             : twist.value);
  return forces;
}

void Preconditioner::project(double share, Field& x) const {
  const size_t count = modes_.size();
  std::vector<double> shifts;
  shifts.reserve(count);
  for (const auto& [row, target] : constraints_) shifts.push_back(share * target - productOf(row, x));
  for (size_t i = 0; i < count; ++i) {
    double amount = 0;
    for (size_t j = 0; j < count; ++j) amount += inverse_[j * count + i] * shifts[j];
    addScaled(x, amount, modes_[i]);
  }
}

void Preconditioner::meetHandles(Field& displacement) const { project(1, displacement); }

void Preconditioner::apply(Field& x) const {
  const std::vector<double> forces = multipliers(x);
  for (size_t i = 0; i < forces.size(); ++i) {
    for (const auto& [entry, weight] : constraints_[i].row) x[entry] -= weight * forces[i];
  }
  loads_->clearFixed(x);
  turn(x, true);
  factorization_->solve(x);
  finish(x);
}

void Preconditioner::finish(Field& x) const {
  turn(x, false);
  project(0, x);
}

}  // namespace elastune
