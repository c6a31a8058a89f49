#include "core/sim/live/drag.h"

#include <utility>

#include "core/sim/loads/obstacles.h"

namespace elastune {

void CursorPath::moveTo(const Vec3& offset, double time, double timeStep) {
  constexpr double kLongestGap = 5.5;  // steps; after a longer one the cursor has rested
  if (offset == to_) return;
  from_ = at(time);
  to_ = offset;
  if (const double gap = time - std::exchange(since_, time); gap < kLongestGap * timeStep) duration_ = gap;
}

Vec3 CursorPath::at(double time) const {
  return time < since_ + duration_ ? from_ + (time - since_) / duration_ * (to_ - from_) : to_;
}

Load dragLoad(const Drag& drag, Control control, const Vec3& value) {
  const bool byForce = control == Control::Force;
  const double along = dot(value, drag.axis);
  if (drag.tool == Tool::Twist)
    return {Load::kDrag, Twist{drag.grip, drag.axis, control, byForce ? along : along / kDegree}};
  if (!drag.pushes()) return {Load::kDrag, Pull{drag.grip, control, value}};
  Obstacle obstacle = drag.obstacle;
  obstacle.move = byForce ? Vec3{} : value;
  if (byForce) obstacle.thrust = along > 0 ? Thrust{along * drag.axis} : Thrust{drag.axis, 0};
  return {Load::kDrag, obstacle};
}

std::optional<Scene> withDragLeft(Scene scene, const Model& model, const Drag& drag, const LoadState& state) {
  if (norm(drag.offset) < (drag.tool == Tool::Twist ? kDegree : 0.01 * drag.grip.radius)) return std::nullopt;
  Drag left = drag;
  Vec3 travel = state.displacement;
  if (drag.pushes()) {
    // It must start clear of the body as that is at time 0.
    Surface start = model.surface;
    for (Vec3& vertex : start.vertices) vertex.y += scene.drop;
    left.obstacle.move = travel;
    left.obstacle = backedOff(left.obstacle, drag.axis, start);
    travel = left.obstacle.move;
    if (!(dot(state.force, drag.axis) > 0)) left.control = Control::Displacement;
  }
  Load load = dragLoad(left, left.control, left.control == Control::Force ? state.force : travel);
  if (!load.drives()) return std::nullopt;
  addLoad(scene, std::move(load.action));
  return scene;
}

}  // namespace elastune
