#include "ui/viewport/drag_tool.h"

#include <utility>

#include "core/sim/loads/obstacles.h"

namespace elastune {
namespace {

// Shares of the model's diagonal, whatever its scale.
constexpr double kGripRadius = 0.1;
constexpr double kBallRadius = 0.07;
constexpr double kDeepestPoke = 0.4;
constexpr double kShallowestPress = 0.02;
/// The deepest press, as a share of the plate's height over the pins or the body's lower end.
constexpr double kDeepestPress = 0.8;
/// Enough that the ball does not skid off a slope.
constexpr double kBallFriction = 1;
constexpr double kTwistPerSpan = 180 * kDegree;  // from the middle of a view to its edge
constexpr double kLongestTwist = 360 * kDegree;

/// Both bodies as they are now, as one surface.
Surface bothBodies(const Snapshot& snapshot) {
  Surface both;
  for (const BodyState& body : snapshot.bodies)
    append(both, {deformSurface(*snapshot.model, body.displacement), snapshot.model->surface.triangles});
  return both;
}

}  // namespace

Drag DragTool::dragAt(const Context& ui, int side, const Hit& hit) {
  const DrawableModel& drawable = *ui.document.drawable();
  const double size = drawable.bounds.diagonal();
  Drag drag{.grip = {hit.rest, std::max(kGripRadius * size, 2 * drawable.cellSize)},
            .control = ui.document.view.control,
            .body = side,
            .tool = ui.document.view.tool,
            .axis = hit.normal};
  // Nothing would stop a loose body that only gets the other's force from drifting away.
  if (const Scene scene = ui.document.simulatedScene();
      !drag.pushes() && holdingPins(scene).empty() && hasGround(scene))
    drag.control = Control::Displacement;
  if (drag.tool == Tool::Poke) {
    drag.axis = -hit.normal;
    drag.obstacle = {
        Sphere{hit.position + kBallRadius * size * hit.normal, kBallRadius * size}, {}, kBallFriction};
  } else if (drag.tool == Tool::Press) {
    drag.axis = {0, -1, 0};
    const Box bounds = boundsOf(bothBodies(*ui.snapshot).vertices);
    drag.obstacle = {Plane{{bounds.centre().x, bounds.high.y, bounds.centre().z}, drag.axis}};
  }
  return drag;
}

void DragTool::begin(Context& ui, int side, const Hit& hit) {
  Drag drag = dragAt(ui, side, hit);
  grabbedAt_ = hit.position;
  camera_ = ui.document.view.camera;
  const Surface bodies = bothBodies(*ui.snapshot);
  const double size = ui.document.drawable()->bounds.diagonal();
  if (drag.tool == Tool::Poke) {
    drag.obstacle = backedOff(drag.obstacle, drag.axis, bodies);
    farthest_ = kDeepestPoke * size + norm(std::exchange(drag.obstacle.move, {}));
  } else if (drag.tool == Tool::Press) {
    const Box bounds = boundsOf(bodies.vertices);
    const double highestPin = ui.snapshot->pinned->bounds.high.y;
    farthest_ = kDeepestPress * (bounds.high.y - std::max(bounds.low.y, highestPin));
    if (farthest_ < kShallowestPress * size) {
      ui.document.refuse(
          "The plate would run into the pins, which reach the top. Poke instead (2), or drop the bodies "
          "first (D).");
      return;
    }
  } else if (drag.tool == Tool::Pull) {  // a grip that is held below the floor would crush what lies between
    const std::optional<Floor> floor = ui.document.simulatedScene().floor;
    farthest_ = floor ? std::max(hit.position.y - floor->height - drag.grip.radius / 2, 0.0) : Box::kFar;
  }
  drag_ = drag;
}

void DragTool::move(const View& view, ImVec2 cursor) {
  const std::optional<ViewPoint> from = camera_.project(grabbedAt_);
  if (!drag_ || !from) return;
  const ViewPoint to = view.pointAt(cursor), shift{to.x - from->x, to.y - from->y};
  const Vec3 offset = camera_.shiftAt(grabbedAt_, shift);
  if (drag_->pushes()) {
    const double travel = drag_->tool == Tool::Poke ? norm(offset) : -dot(offset, camera_.up());
    drag_->offset = std::clamp(travel, 0.0, farthest_) * drag_->axis;
  } else if (drag_->tool == Tool::Twist) {
    drag_->offset = std::clamp(-kTwistPerSpan * shift.x, -kLongestTwist, kLongestTwist) * drag_->axis;
  } else {
    drag_->offset = {offset.x, std::max(offset.y, -farthest_), offset.z};
  }
}

void DragTool::end(Context& ui, bool leaveLoad) {
  if (!drag_) return;
  const Drag drag = *drag_;
  drag_.reset();
  if (!leaveLoad || ui.snapshot == nullptr) return;
  const std::optional<LoadState>& state = ui.snapshot->bodies[drag.body].drag;
  if (!state) return;
  if (auto scene = withDragLeft(ui.document.simulatedScene(), *ui.snapshot->model, drag, *state))
    ui.document.keepSimulated(std::move(*scene));
}

}  // namespace elastune
