#include "core/sim/live/pacer.h"

#include <algorithm>
#include <cmath>

namespace elastune {
namespace {

/// A period takes about 15 parts, and the eye needs about four pictures of it.
constexpr double kPartsPerPicture = 4;
/// Quick motion slows the pictures once it has lasted for this many. An impact is over sooner.
constexpr size_t kLastingSteps = 15;
constexpr double kLongestFreeze = 0.035;  // s
constexpr int kFewestIterations = 20, kMostIterations = 2000;

}  // namespace

void Pacer::record(const Step& step) {
  const double meant = step.simulated / share();
  // The speed is averaged, and not its inverse, which one step that was cut short would swamp.
  const double weight = std::min(1.0, 2 * step.elapsed);
  if (weight > 0) load_ = 1 / std::lerp(1 / load_, meant / step.elapsed, weight);
  if (step.simulated < 0.999 * nextShare() * step.timeStep) {  // it has used all its iterations
    const double affordable = mostIterations_ * kLongestFreeze / step.computing;
    mostIterations_ = static_cast<int>(
        std::clamp<double>(affordable, kFewestIterations, std::min(kMostIterations, 2 * mostIterations_)));
  }
  phase_ += step.simulated / step.timeStep;
  if (phase_ > 1 - 1e-6) phase_ = 0;
  const double visible = std::min(1.01 * kPartsPerPicture * step.longestPart / step.timeStep, 1.0);
  visible_.push_back(std::exp2(std::floor(std::log2(visible))));
  if (visible_.size() > kLastingSteps) visible_.pop_front();
}

double Pacer::share() const {
  return visible_.size() < kLastingSteps ? wanted_ : std::min(wanted_, std::ranges::max(visible_));
}

double Pacer::speed() const {
  constexpr double kJitter = 1.05;
  return load_ > kJitter ? share() / load_ : share();
}

}  // namespace elastune
