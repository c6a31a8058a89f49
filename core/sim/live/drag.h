#pragma once

#include "core/sim/live/snapshot.h"

namespace elastune {

/// What the mouse does. On the grabbed body the tool follows the cursor. Under Control::Force the other
/// bodies get the very force or torque that this takes; under Control::Displacement they follow too.
struct Drag {
  Grip grip;  ///< of a pull or a twist
  Control control = Control::Force;
  int body = 0;  ///< the grabbed one
  Vec3 offset;   ///< m: how far the tool should have moved since the grab; for a twist, rad × axis
  Tool tool = Tool::Pull;
  Vec3 axis;          ///< of unit length: that of a twist, or the way that the obstacle goes
  Obstacle obstacle;  ///< of a poke or a press, where it starts: clear of all bodies

  bool pushes() const { return tool == Tool::Poke || tool == Tool::Press; }
  bool operator==(const Drag&) const = default;
};

/// A drag's offset over simulated time. Where the window draws less often than the bodies step, each jump of
/// the cursor is spread over as long as it took to come. Left as jolts, they would shake the body and slow
/// the solver.
class CursorPath {
 public:
  explicit CursorPath(const Vec3& offset = {}) : from_(offset), to_(offset) {}

  void moveTo(const Vec3& offset, double time, double timeStep);
  /// Ends the move that is under way.
  void arrive() { *this = CursorPath(to_); }
  Vec3 at(double time) const;

 private:
  Vec3 from_, to_;
  double since_ = -Box::kFar;  ///< s
  double duration_ = 0;        ///< s
};

/// The drag as a load on one body. `value` is a LoadState's force or displacement, as `control` says.
Load dragLoad(const Drag& drag, Control control, const Vec3& value);

/// The scene with the drag left in place, as it is in `state`, the grabbed body's. Nothing if it does
/// nothing.
std::optional<Scene> withDragLeft(Scene scene, const Model& model, const Drag& drag, const LoadState& state);

}  // namespace elastune
