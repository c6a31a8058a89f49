#pragma once

#include "render/picking.h"
#include "ui/document/background_job.h"
#include "ui/viewport/view.h"

namespace elastune {

/// Drags a point of a body to where it should rest, and tunes that side's E or α until it does. The solving
/// runs in the background, and goes on after the button is let go. It ends on a converged mesh.
class PoseTool {
 public:
  explicit PoseTool(std::function<void()> wake) : job_(std::move(wake)) {}

  /// Needs a snapshot.
  void begin(const Context& ui, int side, const Hit& hit);
  /// Follows the mouse in the view that it began in, until the button is up.
  void follow(const Context& ui, const View& view);
  /// Gives the document the latest material, and starts the next step. Call every frame.
  void update(Context& ui);
  /// Marks the goal and the nearest pose, and says why if they differ.
  void draw(const Context& ui, const View& view) const;

  bool held() const { return gesture_ && gesture_->held; }
  /// Until the last material is set, which ends the undo step.
  bool active() const { return gesture_.has_value(); }

 private:
  struct Gesture {
    int side = 0;
    Hit hit;
    Camera camera;  ///< at the grab; if the goal followed it as it backs off, it would run away
    Posed posed = Posed::Stiffness;
    std::shared_ptr<const Model> model;
    std::function<Pose(const PoseGoal&, Progress*)> step;  ///< owns the solver
    Scene before;
    Scene scene;  ///< as the gesture last left it; any other edit ends the gesture
    bool held = true;
    std::optional<PoseGoal> goal;  ///< none until the mouse has moved
    std::optional<Pose> pose;
    int steps = 0;  ///< begun since the goal last moved
    bool settled = true;
    bool refined = false;  ///< the last step, on a converged mesh, has been begun
  };

  void refine(const Document& document, Gesture& gesture, const PoseGoal& goal);

  std::optional<Gesture> gesture_;
  BackgroundJob<Pose> job_;
};

}  // namespace elastune
