#include "core/fem/contact/coulomb.h"

#include <algorithm>

#include "core/fem/linear/blas.h"

// LAPACK, from OpenBLAS.
extern "C" void dgesv_(const int* n, const int* columns, double* a, const int* lda, int* pivots, double* b,
                       const int* ldb, int* info);

namespace elastune {
namespace {

constexpr int kNewtonRounds = 3;
constexpr int kNewtonSteps = 8;

/// Of the tolerance. A point that is off by less is left as it is, which spares most of a sweep.
constexpr double kNegligible = 0.1;

class CoulombSolver {
 public:
  explicit CoulombSolver(const CoulombProblem& problem)
      : forces(problem.forces),
        problem_(&problem),
        baseMotion_(forces.size()),
        works_(2 * problem.compliance.updates.size()) {
    for (size_t p = 0; p < count(); ++p) own_.push_back(problem.compliance.own(p));
  }

  /// m: the largest change that relaxing one point would make to its own motion.
  double error() const {
    double worst = 0;
    for (size_t p = 0; p < count(); ++p) worst = std::max(worst, sizeOf(p, relaxed(p) - vectorAt(forces, p)));
    return worst;
  }

  /// Relaxes each point in turn, up to `sweeps` times, and between sweeps goes on along a conjugate direction
  /// (Silcowitz-Hansen, Niebe and Erleben 2010). Returns error().
  double relax(int sweeps, double tolerance) {
    const std::array fields{&forces, &baseMotion_, &works_};
    std::array<Field, 3> before, direction;
    for (double lastSquare = 0; sweeps-- > 0;) {
      for (int k = 0; k < 3; ++k) before[k] = *fields[k];
      const auto [worst, square] = sweep(tolerance);
      if (worst <= tolerance / 2 || sweeps == 0) break;
      const double carried = square < lastSquare ? square / lastSquare : 0;
      lastSquare = square;
      for (int k = 0; k < 3; ++k) {
        direction[k].resize(before[k].size());
        addScaled(*fields[k], carried, direction[k]);
        direction[k] = *fields[k];
        addScaled(direction[k], -1, before[k]);
      }
    }
    return error();
  }

  /// Guesses which points are open, stuck or slipping, and solves the equations that hold if they are.
  void takeNewtonStep() {
    std::vector<Unknown> unknowns;
    std::vector<Vec3> guesses;
    guesses.reserve(count());
    for (size_t p = 0; p < count(); ++p) guesses.push_back(classify(p, unknowns));
    for (size_t p = 0; p < count(); ++p) setForce(p, guesses[p]);
    const int n = static_cast<int>(unknowns.size()), one = 1;
    if (n == 0) return;
    Field matrix = matrixOf(unknowns), right(n);
    for (int j = 0; j < n; ++j) right[j] = -dot(unknowns[j].equation, motionOf(unknowns[j].point));
    std::vector<int> pivots(n);
    int failure = 0;
    const BlasScope blas;
    dgesv_(&n, &one, matrix.data(), &n, pivots.data(), right.data(), &n, &failure);
    if (failure != 0 || !std::isfinite(maxAbs(right))) return;
    for (int j = 0; j < n; ++j) guesses[unknowns[j].point] += right[j] * unknowns[j].force;
    for (size_t p = 0; p < count(); ++p) setForce(p, guesses[p]);
  }

  Field forces;

 private:
  /// A multiple x of `force` at a point, with the equation `equation` · w + give × x = 0.
  struct Unknown {
    size_t point = 0;
    Vec3 force;
    Vec3 equation;
    double give = 0;
  };

  size_t count() const { return problem_->friction.size(); }
  double entry(size_t point, int i, int j) const { return own_[point][j][i]; }
  /// No less than the compliance along any tangent.
  double alongTangents(size_t p) const {
    return std::max(entry(p, 1, 1), entry(p, 2, 2)) + std::abs(entry(p, 1, 2));
  }
  double sizeOf(size_t p, const Vec3& change) const {
    return std::max(entry(p, 0, 0) * std::abs(change.x),
                    alongTangents(p) * std::max(std::abs(change.y), std::abs(change.z)));
  }

  Vec3 motionOf(size_t p) const {
    const Compliance& compliance = problem_->compliance;
    Vec3 motion = vectorAt(problem_->motion, p) + intoFrame(compliance.frames[p], vectorAt(baseMotion_, p)) +
                  compliance.gives[p] * (vectorAt(forces, p) - vectorAt(problem_->forces, p));
    for (size_t u = 0; u < compliance.updates.size(); ++u) {
      const auto& [a, b] = compliance.updates[u];
      motion += works_[2 * u + 1] * vectorAt(a, p) + works_[2 * u] * vectorAt(b, p);
    }
    return motion;
  }

  void setForce(size_t p, const Vec3& force) {
    const Compliance& compliance = problem_->compliance;
    const Vec3 change = force - vectorAt(forces, p);
    if (change == Vec3{}) return;
    addScaled(baseMotion_, outOfFrame(compliance.frames[p], change), &(*compliance.base)[3 * p]);
    for (size_t u = 0; u < compliance.updates.size(); ++u) {
      works_[2 * u] += dot(vectorAt(compliance.updates[u].first, p), change);
      works_[2 * u + 1] += dot(vectorAt(compliance.updates[u].second, p), change);
    }
    for (int k = 0; k < 3; ++k) forces[3 * p + k] = force[k];
  }

  enum class State { Open, Stuck, Slipping, Forbidden };
  State stateOf(size_t p, const Vec3& force) const {
    if (force == Vec3{}) return State::Open;
    const double excess = norm({0, force.y, force.z}) - problem_->friction[p] * force.x,
                 rounding = 1e-9 * force.x;
    if (force.x <= 0 || excess > rounding) return State::Forbidden;
    return excess < -rounding ? State::Stuck : State::Slipping;
  }

  /// Returns the largest change in metres, and the sum of their squares.
  std::pair<double, double> sweep(double tolerance) {
    double worst = 0, square = 0;
    for (size_t p = 0; p < count(); ++p) {
      const Vec3 now = vectorAt(forces, p), force = relaxed(p);
      const double size = sizeOf(p, force - now);
      worst = std::max(worst, size);
      square += size * size;
      // To leave a slipping point short of its bound would always lessen the friction.
      if (size > kNegligible * tolerance || stateOf(p, force) != stateOf(p, now)) setForce(p, force);
    }
    return {worst, square};
  }

  /// By columns: what each unknown adds to each equation.
  Field matrixOf(const std::vector<Unknown>& unknowns) const {
    const Compliance& compliance = problem_->compliance;
    const size_t n = unknowns.size();
    std::vector<Vec3> equations(n);  // in the terms of B
    std::vector<FieldPair> updates(compliance.updates.size(), {Field(n), Field(n)});
    for (size_t i = 0; i < n; ++i) {
      const auto& [point, force, equation, give] = unknowns[i];
      equations[i] = outOfFrame(compliance.frames[point], equation);
      for (size_t u = 0; u < updates.size(); ++u) {
        updates[u].first[i] = dot(equation, vectorAt(compliance.updates[u].first, point));
        updates[u].second[i] = dot(equation, vectorAt(compliance.updates[u].second, point));
      }
    }
    Field matrix, column(n), response;
    matrix.reserve(n * n);
    for (size_t j = 0; j < n; ++j) {
      const auto& [point, force, equation, give] = unknowns[j];
      response.assign(forces.size(), 0);
      addScaled(response, outOfFrame(compliance.frames[point], force), &(*compliance.base)[3 * point]);
      for (size_t i = 0; i < n; ++i) {
        column[i] = dot(equations[i], vectorAt(response, unknowns[i].point));
        if (unknowns[i].point == point)
          column[i] += compliance.gives[point] * dot(unknowns[i].equation, force);
      }
      for (size_t u = 0; u < updates.size(); ++u) {
        addScaled(column, dot(force, vectorAt(compliance.updates[u].second, point)), updates[u].first);
        addScaled(column, dot(force, vectorAt(compliance.updates[u].first, point)), updates[u].second);
      }
      column[j] += give;
      matrix.insert(matrix.end(), column.begin(), column.end());
    }
    return matrix;
  }

  /// The force that suits a point while the others keep theirs.
  Vec3 relaxed(size_t p) const {
    const Vec3 now = vectorAt(forces, p), w = motionOf(p);
    const double normal = std::max(now.x - w.x / entry(p, 0, 0), 0.0), change = normal - now.x;
    const Vec3 tangential =
        Vec3{0, now.y, now.z} -
        Vec3{0, w.y + change * entry(p, 1, 0), w.z + change * entry(p, 2, 0)} / alongTangents(p);
    const double limit = problem_->friction[p] * normal, size = norm(tangential);
    return Vec3{normal, 0, 0} + (size > limit ? limit / size : 1) * tangential;
  }

  /// Adds a point's unknowns, and returns the force that they are added to.
  Vec3 classify(size_t p, std::vector<Unknown>& unknowns) const {
    constexpr Vec3 kNormal{1, 0, 0};
    const double friction = problem_->friction[p], softness = problem_->softness[p];
    const Vec3 now = vectorAt(forces, p), trial = now - motionOf(p) / softness;
    if (!(trial.x > 0)) return {};
    const Vec3 shear{0, trial.y, trial.z};
    const double limit = friction * (now.x > 0 ? now.x : trial.x);
    if (friction == 0) {
      unknowns.push_back({p, kNormal, kNormal});
      return now.x * kNormal;
    }
    // A point whose friction would turn round has passed through sticking.
    if (norm(shear) <= limit || dot(shear, now) < 0) {
      for (const Vec3& axis : {kNormal, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) unknowns.push_back({p, axis, axis});
      return now;
    }
    const Vec3 along = normalized(shear), across = cross(kNormal, along), edge = kNormal + friction * along;
    unknowns.push_back({p, edge, kNormal});
    unknowns.push_back({p, across, across, softness * (norm(shear) / limit - 1)});
    return now.x * edge;
  }

  const CoulombProblem* problem_;
  std::vector<Mat3> own_;
  // What the change Δλ of the forces has done so far.
  Field baseMotion_;  ///< B F Δλ
  Field works_;       ///< per update, a · Δλ and b · Δλ
};

}  // namespace

Mat3 Compliance::own(size_t point) const {
  const Mat3 block{vectorAt((*base)[3 * point], point), vectorAt((*base)[3 * point + 1], point),
                   vectorAt((*base)[3 * point + 2], point)};
  Mat3 sum;
  for (int k = 0; k < 3; ++k) {
    sum[k] = intoFrame(frames[point], outOfFrame(block, frames[point][k]));
    sum[k][k] += gives[point];
    for (const auto& [a, b] : updates)
      sum[k] += b[3 * point + k] * vectorAt(a, point) + a[3 * point + k] * vectorAt(b, point);
  }
  return sum;
}

double Compliance::under(const Field& forces) const {
  Field turned(forces.size()), motion(forces.size());
  double work = 0;
  for (size_t p = 0; p < frames.size(); ++p) {
    const Vec3 force = vectorAt(forces, p);
    if (force == Vec3{}) continue;
    addAt(turned, p, outOfFrame(frames[p], force));
    if (base != nullptr) addScaled(motion, vectorAt(turned, p), &(*base)[3 * p]);
    work += gives[p] * dot(force, force);
  }
  for (const auto& [a, b] : updates) work += 2 * dot(a, forces) * dot(b, forces);
  return work + dot(turned, motion);
}

double solveCoulomb(CoulombProblem& problem, double tolerance) {
  // About what one Newton step costs.
  const int sweeps = 10 + static_cast<int>(problem.motion.size() / 6);
  CoulombSolver best(problem);
  double least = best.relax(sweeps, tolerance);
  CoulombSolver trial = best;
  for (int round = 0; round < kNewtonRounds && least > tolerance; ++round) {
    for (int step = 0; step < kNewtonSteps && trial.error() > tolerance; ++step) trial.takeNewtonStep();
    const double error = trial.relax(sweeps, tolerance);
    if (error < least) {
      least = error;
      best = trial;
    } else if (round + 1 < kNewtonRounds) {
      least = best.relax(4 * sweeps, tolerance);
      trial = best;
    }
  }
  problem.forces = std::move(best.forces);
  return least;
}

}  // namespace elastune
