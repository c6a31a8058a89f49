#include "core/fem/stepping/load_ramp.h"

namespace elastune {
namespace {

void blend(Field& end, const Field& start, double share) {
  scale(end, share);
  addScaled(end, 1 - share, start);
}

}  // namespace

void LoadRamp::beginStep(const Loads& loads, const Field& displacement, double duration) {
  end_ = &loads;
  lastMotion_ = displacement;
  addScaled(lastMotion_, -1, lastDuration_ > 0 ? displacement_ : displacement);
  if (lastDuration_ > 0) scale(lastMotion_, duration / lastDuration_);
  displacement_ = displacement;
  duration_ = duration;
}

void LoadRamp::blendTools(double share) {
  blended_.pressure = std::lerp(start_->pressure, end_->pressure, share);
  for (size_t i = 0; i < end_->twists.size() && i < start_->twists.size(); ++i) {
    const Torsion &before = start_->twists[i], &after = end_->twists[i];
    if (before.gauge == after.gauge && before.holdsAngle == after.holdsAngle)
      blended_.twists[i].value = std::lerp(before.value, after.value, share);
  }
  for (size_t i = 0; i < end_->obstacles.size() && i < start_->obstacles.size(); ++i) {
    const Obstacle& before = start_->obstacles[i];
    Obstacle& now = blended_.obstacles[i];
    if (before.shape == now.shape) now.move = before.move + share * (now.move - before.move);
    if (before.thrust && now.thrust)
      now.thrust->share = std::lerp(before.thrust->share, now.thrust->share, share);
  }
}

const Loads& LoadRamp::at(double share, size_t stage) {
  if (share == 1) return *end_;
  blended_ = *end_;
  blend(blended_.prescribed, displacement_, share);
  if (start_) {
    blend(blended_.force, start_->force, share);
    if (start_->supports == end_->supports) blend(blended_.springTargets, start_->springTargets, share);
    blendTools(share);
    // A force that was replayed ends as abruptly as the hold that it came from.
    if (const auto& last = start_->replay; last && last->grip)
      last->grip->spread((share - 1) * last->atEnd, blended_.force);
  }
  if (const auto& replay = end_->replay; replay && stage < replay->record->forces.size()) {
    const Vec3& force = replay->record->forces[stage];
    if (replay->grip) replay->grip->spread(force - (start_ ? share : 1) * replay->atEnd, blended_.force);
    if (!replay->grip) blended_.twists.back().value = dot(force, replay->axis);
  }
  // Along the parabola through a handle's last two places: a kink in its path would show as a jolt in its
  // force.
  for (auto& [grip, target] : blended_.handles) {
    const Vec3 now = grip->mean(displacement_);
    target =
        now + share * (share + 1) / 2 * (target - now) + share * (1 - share) / 2 * grip->mean(lastMotion_);
  }
  return blended_;
}

void LoadRamp::endStep(double share) {
  start_ = at(share, std::numeric_limits<size_t>::max());
  lastDuration_ = share * duration_;
}

}  // namespace elastune
