#include "core/sim/tuning/pose.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"

namespace elastune {
namespace {

/// E stays within this factor of the material's own, and α within these values.
constexpr double kStiffnessReach = 1e4, kLeastAlpha = 0.05, kMostAlpha = 10;
/// Logarithms: the longest step, beyond which the last shape is a poor start; the first step in α; and the
/// gap to a failure at which that is believed.
constexpr double kLongestStep = 0.9, kFirstStep = 0.2, kWallGap = 0.03;
/// A value is idle if changing it e-fold would move the point by less than this share of its displacement.
constexpr double kLeastEffect = 0.01;
/// A miss of this share of the move that was asked for is no longer a hit.
constexpr double kOutOfReach = 0.05;
/// A body counts as rigid once it sags by less than this share of the goal's displacement.
constexpr double kRigidSag = 0.02;
constexpr size_t kMostSamples = 60;

Scene withProbe(Scene scene, const Vec3& point) {
  scene.probes = {point};
  return scene;
}

Vec3 seen(const Vec3& vector, const PoseGoal& goal) { return vector - dot(vector, goal.depth) * goal.depth; }

}  // namespace

PoseSolver::PoseSolver(Scene scene, std::shared_ptr<const Model> model, MaterialSpec material, Posed posed,
                       const Vec3& point, double tolerance, int threads, std::vector<Vec3> shape)
    : material_(std::move(material)),
      run_(std::make_shared<const Problem>(withProbe(std::move(scene), point), std::move(model)),
           Material(material_), threads),
      posed_(posed),
      tolerance_(tolerance),
      shape_(std::move(shape)),
      lowest_(std::log(posed == Posed::Stiffness ? 1 / kStiffnessReach
                                                 : std::min(kLeastAlpha / material_.alpha, 1.0))),
      highest_(std::log(posed == Posed::Stiffness ? kStiffnessReach
                                                  : std::max(kMostAlpha / material_.alpha, 1.0))) {}

MaterialSpec PoseSolver::materialAt(double x) const {
  if (posed_ == Posed::Stiffness) return stiffenedBy(material_, std::exp(x));
  MaterialSpec spec = material_;
  spec.alpha *= std::exp(x);
  return spec;
}

void PoseSolver::findFirst(Progress* progress) {
  if (!shape_.empty() && !fromRest_) {
    run_.setMaterial(Material(material_));
    if (auto result = run_.settleFrom(shape_, tolerance_ / 10, progress)) {
      samples_[0] = {std::move(result)};
      return;
    }
  }
  // A material that gives way may hold once it is stiffer, or stiffens more or less.
  const std::vector<double> tries =
      posed_ == Posed::Stiffness ? std::vector{0.0, 1.5, 4.0, 8.0} : std::vector{0.0, 0.7, -0.7, 1.4};
  std::string problem;
  for (const double x : tries) {
    run_.setMaterial(Material(materialAt(x)));
    BodyState result = run_.settle(progress);
    if (result.converged) {
      samples_[x] = {std::move(result)};
      return;
    }
    if (problem.empty()) problem = whyNoEquilibrium(result);
  }
  throw InputError("The body cannot be posed: " + problem + ".");
}

void PoseSolver::sampleAt(double x, Samples::const_iterator from, Progress* progress) {
  Sample sample{.leap = std::abs(x - from->first)};
  try {
    run_.setMaterial(Material(materialAt(x)));
    if (fromRest_) {
      if (BodyState result = run_.settle(progress); result.converged) sample.result = std::move(result);
    } else if (const auto& start = from->second.result) {
      // A stiffer body sags less in proportion, and its old shape would be far too strained a start.
      std::vector<Vec3> shape = start->displacement;
      const double share =
          posed_ == Posed::Stiffness && sample.leap > kLongestStep ? std::exp(from->first - x) : 1;
      for (Vec3& motion : shape) motion = share * motion;
      sample.result = run_.settleFrom(shape, tolerance_ / 10, progress);
    }
  } catch (const InputError&) {  // no material, such as a drawn curve that this α cannot meet
  }
  samples_[x] = std::move(sample);
}

PoseSolver::Samples::iterator PoseSolver::nearestTo(const PoseGoal& goal) {
  return std::ranges::min_element(samples_, {}, [&](const auto& entry) {
    const std::optional<BodyState>& result = entry.second.result;
    return result ? norm(seen(result->probes[0] - goal.displacement, goal)) : HUGE_VAL;
  });
}

double PoseSolver::leapBetween(double from, double to) const {
  return posed_ == Posed::Stiffness ? std::expm1(from - to) : to - from;
}

double PoseSolver::effectAt(const Vec3& displacement) const {
  constexpr double kClearLeap = 0.1;  // a shorter one shows mostly the solver's noise
  const auto own = std::ranges::find_if(samples_, [&](const auto& entry) {
    return entry.second.result && entry.second.result->probes[0] == displacement;
  });
  double effect = 1, nearest = HUGE_VAL;
  for (const auto& [x, sample] : samples_) {
    if (own == samples_.end() || x == own->first || !sample.result || displacement == Vec3{}) continue;
    const double leap = std::abs(leapBetween(own->first, x)),
                 distance = std::abs(std::log(leap / kClearLeap));
    if (distance >= nearest) continue;
    nearest = distance;
    effect = norm(sample.result->probes[0] - displacement) / norm(displacement) / leap;
  }
  return effect;
}

std::pair<double, double> PoseSolver::proposal(Samples::const_iterator best, const PoseGoal& goal) const {
  const auto placeOf = [](const Sample& sample) { return sample.result ? sample.result->probes[0] : Vec3(); };
  const Vec3 here = placeOf(best->second);
  auto other = samples_.end();
  for (auto each = samples_.begin(); each != samples_.end(); ++each) {
    if (each != best && each->second.result &&
        (other == samples_.end() ||
         std::abs(each->first - best->first) < std::abs(other->first - best->first)))
      other = each;
  }
  if (other == samples_.end() && posed_ == Posed::Nonlinearity)
    return {
        best->first + kFirstStep <= highest_ && std::next(best) == samples_.end() ? kFirstStep : -kFirstStep,
        HUGE_VAL};
  const Vec3 rate =
      seen(other == samples_.end() ? here
                                   : (placeOf(other->second) - here) / leapBetween(best->first, other->first),
           goal);
  if (!(norm(rate) > tolerance_ * norm(here))) return {0, 0};
  const double change = dot(seen(goal.displacement - here, goal), rate) / dot(rate, rate);
  const double motion = std::abs(change) * norm(rate);
  if (posed_ == Posed::Nonlinearity) return {std::clamp(change, -kLongestStep, kLongestStep), motion};
  // A goal beyond the rest place would take an endless E. All but rigid is near enough.
  const double least = change > -1 ? 0 : std::min(kRigidSag * norm(goal.displacement) / norm(rate), 1.0);
  return {std::max(-std::log(std::max({1 + change, least, 1 / kStiffnessReach})), -kLongestStep), motion};
}

Pose PoseSolver::finish(Pose pose, const PoseGoal& goal, const std::string& wall) const {
  Box travel;
  double least = HUGE_VAL, most = -HUGE_VAL;
  Vec3 own = pose.displacement;  // with the material as it was
  for (const auto& [x, sample] : samples_) {
    if (!sample.result) continue;
    travel.add(sample.result->probes[0]);
    least = std::min(least, x);
    most = std::max(most, x);
    if (x == 0) own = sample.result->probes[0];
  }
  const bool stiffness = posed_ == Posed::Stiffness, still = travel.diagonal() == 0 && own == Vec3{};
  const bool idle = travel.diagonal() < kLeastEffect * (most - least) * norm(own);
  if (idle) pose = {material_, own, norm(seen(own - goal.displacement, goal))};
  pose.final = true;
  pose.effect = effectAt(pose.displacement);
  const double asked = std::min(norm(seen(goal.displacement - own, goal)), norm(goal.displacement));
  if (pose.miss <= (wall.empty() && !idle && !still ? goal.aside : kOutOfReach) * asked +
                       2 * tolerance_ * std::max(norm(own), norm(goal.displacement)))
    return pose;
  if (still) {
    pose.reason = "This point does not move: it is pinned, or no load acts on the body.";
  } else if (idle) {
    pose.reason =
        stiffness ? "E hardly moves this point, since it is held in place rather than loaded."
                  : "α hardly moves this point. It acts only under a hard load, and not on Hencky's family.";
  } else {
    pose.reason = !wall.empty() ? wall
                                : std::string("This is the nearest that ") + (stiffness ? "E" : "α") +
                                      " alone brings the point.";
  }
  return pose;
}

Pose PoseSolver::step(const PoseGoal& goal, Progress* progress) {
  if (samples_.empty()) findFirst(progress);
  const auto poseAt = [&](Samples::const_iterator at) {
    const Vec3 displacement = at->second.result ? at->second.result->probes[0] : Vec3();
    return Pose{materialAt(at->first), displacement, norm(seen(displacement - goal.displacement, goal))};
  };
  const auto best = nearestTo(goal);
  const Pose pose = poseAt(best);
  const auto [change, motion] = proposal(best, goal);
  const bool rigid = posed_ == Posed::Stiffness &&
                     dot(seen(pose.displacement, goal), goal.displacement) < 0 &&
                     norm(seen(pose.displacement, goal)) < 2 * kRigidSag * norm(goal.displacement);
  if (rigid)
    return finish(pose, goal, "No stiffness takes the point there: the load moves it the other way.");
  if (motion <= tolerance_ * norm(goal.displacement) || std::abs(change) < tolerance_)
    return finish(pose, goal, "");

  const bool up = change > 0, stiffness = posed_ == Posed::Stiffness;
  double x = std::clamp(best->first + change, lowest_, highest_);
  if (x == best->first) {
    return finish(
        pose, goal,
        stiffness ? std::string("No ") + (up ? "stiffness" : "softness") + " takes the point there."
                  : "α ends at " + formatNumber(pose.material.alpha, 3) + ", and the point goes no further.");
  }
  // The neighbour is farther from the goal or has failed, so the answer lies short of it.
  const auto neighbour = up ? std::next(best) : best == samples_.begin() ? samples_.end() : std::prev(best);
  if (neighbour != samples_.end() && (up ? x >= neighbour->first : x <= neighbour->first)) {
    const double gap = std::abs(neighbour->first - best->first);
    const bool retry =
        !neighbour->second.result && gap < neighbour->second.leap / 3;  // it may have leapt too far
    if (neighbour->second.result) {
      if (gap < 10 * tolerance_) return finish(pose, goal, "");
    } else if (gap < kWallGap && !retry) {
      return finish(pose, goal,
                    std::string("The body gives way at any ") + (up ? "higher " : "lower ") +
                        (stiffness ? "E." : "α."));
    }
    x = retry ? neighbour->first : (best->first + neighbour->first) / 2;
  }
  sampleAt(x, best, progress);
  while (samples_.size() > kMostSamples) {
    const double kept = nearestTo(goal)->first;
    samples_.erase(kept - samples_.begin()->first > samples_.rbegin()->first - kept
                       ? samples_.begin()
                       : std::prev(samples_.end()));
  }
  return poseAt(nearestTo(goal));
}

Pose PoseSolver::solve(const PoseGoal& goal, Progress* progress) {
  Pose pose = step(goal, progress);
  for (size_t i = 0; !pose.final; ++i)
    pose = i < kMostSamples ? step(goal, progress) : finish(pose, goal, "");
  if (fromRest_) return pose;
  run_.setMaterial(Material(materialAt(nearestTo(goal)->first)));
  const BodyState raised = run_.settle(progress);
  if (!raised.converged ||
      norm(raised.probes[0] - pose.displacement) <= 100 * tolerance_ * norm(pose.displacement))
    return pose;
  fromRest_ = true;
  samples_.clear();
  return solve(goal, progress);
}

}  // namespace elastune
