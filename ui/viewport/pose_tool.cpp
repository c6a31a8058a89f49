#include "ui/viewport/pose_tool.h"

#include "core/base/text.h"
#include "core/base/thread_limit.h"
#include "core/base/units.h"
#include "core/sim/converged/converged_tuning.h"
#include "core/system/process.h"
#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

/// Of the point's displacement: less than a pixel.
constexpr double kPoseAccuracy = 8e-3;
/// Likewise: no hand keeps to the very way that the point goes.
constexpr double kPoseAside = 0.5;
constexpr int kMostPoseSteps = 40;
constexpr const char* kNotRefined =
    "The refining was cut short, so the posed value is that of the preview. Pose again to make it true.";

/// With the digits that a slider shows.
MaterialSpec tidied(MaterialSpec spec, Posed posed) {
  double& value = posed == Posed::Stiffness ? spec.youngsModulus : spec.alpha;
  value = roundedTo(value, 3);
  return spec;
}

}  // namespace

void PoseTool::begin(const Context& ui, int side, const Hit& hit) {
  if (gesture_ && gesture_->refined) ui.document.inform(kNotRefined);
  job_.cancel();
  ui.document.commitUndoStep();
  ui.document.view.paused = false;  // or the body would not follow
  const Posed posed = ui.document.view.posed;
  const std::shared_ptr<const Model> model = ui.document.drawable()->model;
  auto step = [solver = std::make_shared<std::optional<PoseSolver>>(), scene = ui.document.simulatedScene(),
               model, spec = ui.document.spec(side), posed, point = hit.rest,
               shape = ui.snapshot->bodies[side].displacement](const PoseGoal& goal, Progress* progress) {
    std::optional<PoseSolver>& own = *solver;  // it leaves two threads to the bodies
    return (own ? *own
                : own.emplace(scene, model, spec, posed, point, kPoseAccuracy, std::max(threadLimit() - 2, 1),
                              shape))
        .step(goal, progress);
  };
  gesture_ = Gesture{side,
                     hit,
                     ui.document.view.camera,
                     posed,
                     model,
                     std::move(step),
                     ui.document.scene(),
                     ui.document.scene()};
}

void PoseTool::follow(const Context& ui, const View& view) {
  if (!gesture_ || gesture_->side != view.side) return;
  const ImGuiIO& io = ImGui::GetIO();
  const bool moved = gesture_->goal ? io.MouseDelta.x != 0 || io.MouseDelta.y != 0
                                    : io.MouseDragMaxDistanceSqr[ImGuiMouseButton_Left] > ui.px(2) * ui.px(2);
  if (moved && ImGui::IsMousePosValid()) {
    const auto [origin, direction] = gesture_->camera.rayThrough(view.pointAt(io.MousePos));
    const Hit& hit = gesture_->hit;
    gesture_->goal = {origin + dot(hit.position - origin, direction) * direction - hit.rest, direction,
                      kPoseAside};
    gesture_->steps = 0;
    gesture_->settled = false;
  }
  gesture_->held = ImGui::IsMouseDown(ImGuiMouseButton_Left);
}

void PoseTool::refine(const Document& document, Gesture& gesture, const PoseGoal& goal) {
  gesture.refined = true;
  gesture.settled = false;
  Scene scene = document.simulatedScene();
  scene.probes = {gesture.hit.rest};
  job_.start([converger = Converger(std::move(scene), gesture.model->shape, gesture.model),
              spec = document.spec(gesture.side), posed = gesture.posed, goal](Progress* progress) mutable {
    lowerThreadPriority();
    constexpr double kLastAccuracy = 2e-3;
    const double tolerance = converger.scene().tolerance.value_or(1);
    auto [pose, convergence] = convergedPose(converger, spec, posed, goal, kLastAccuracy, progress);
    if (pose.reason.empty() && !convergence.limit.empty())
      pose.reason = "The value is approximate, as the mesh could not be refined: " + convergence.limit + ".";
    if (pose.reason.empty() && convergence.error > tolerance)
      pose.reason = "The value moves this point only weakly, so it may be off by " +
                    formatNumber(100 * *convergence.error, 2) + "%.";
    return pose;
  });
}

void PoseTool::update(Context& ui) {
  if (!gesture_) return;
  Gesture& gesture = *gesture_;
  Document& document = ui.document;
  bool ended = !document.drawable() || document.drawable()->model != gesture.model ||
               document.scene() != gesture.scene;
  if (ended && gesture.refined && gesture.pose &&
      document.spec(gesture.side) == tidied(gesture.pose->material, gesture.posed))
    document.inform(kNotRefined);
  if (!ended && gesture.held && escapePressed()) {
    document.setScene(gesture.before);
    ended = true;
  }
  // A click while the last steps run may begin another edit, which must not join this undo step.
  if (!gesture.held && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) document.commitUndoStep();
  if (const auto finished = ended ? std::nullopt : job_.take()) {
    if (const std::optional<Pose>& pose = finished->result) {
      gesture.pose = pose;
      gesture.settled = (pose->final && gesture.steps > 0) || gesture.steps >= kMostPoseSteps;
      document.setMaterial(gesture.side, tidied(pose->material, gesture.posed));
      gesture.scene = document.scene();
    } else {
      document.refuse(finished->error);
      ended = true;
    }
  }
  if (!ended && !gesture.held && gesture.settled && !gesture.refined && gesture.goal && gesture.pose &&
      gesture.pose->reason.empty())
    refine(document, gesture, *gesture.goal);
  if (!ended && !gesture.held && gesture.settled) {
    if (gesture.pose && !gesture.pose->reason.empty()) {
      document.inform(gesture.pose->reason);  // the nearest pose was taken
    }
    ended = true;
  }
  if (ended) {
    job_.cancel();
    gesture_.reset();
  } else if (gesture.goal && !gesture.settled && !job_.pending()) {
    ++gesture.steps;
    job_.start(
        [step = gesture.step, goal = *gesture.goal](Progress* progress) { return step(goal, progress); });
  }
}

void PoseTool::draw(const Context& ui, const View& view) const {
  if (!gesture_ || gesture_->side != view.side) return;
  const Gesture& gesture = *gesture_;
  const Camera& camera = ui.document.view.camera;
  const Hit& hit = gesture.hit;
  const auto goal =
      view.screenOf(camera, gesture.goal ? hit.rest + gesture.goal->displacement : hit.position);
  const auto nearest =
      view.screenOf(camera, gesture.pose ? hit.rest + gesture.pose->displacement : hit.position);
  if (!goal || !nearest) return;
  const std::string reason = gesture.pose && gesture.settled ? gesture.pose->reason : "";
  const ImU32 ink = packed(reason.empty() ? colours::kText : colours::kWarning);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddLine(*nearest, *goal, ink, ui.px(1));
  list.AddCircleFilled(*nearest, ui.px(5), packed(colours::kPanel));
  list.AddCircleFilled(*nearest, ui.px(4), ink);
  list.AddCircle(*goal, ui.px(9), ink, 24, ui.px(2));
  if (gesture.refined) list.AddText({goal->x + ui.px(14), goal->y - ui.px(8)}, ink, "Refining…");
  if (!gesture.held) return;
  const MaterialSpec& spec = ui.document.spec(gesture.side);
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(ui.px(260));
  label(gesture.posed == Posed::Stiffness ? "E " + formatQuantity(spec.youngsModulus, "Pa")
                                          : "α " + formatNumber(spec.alpha, 3),
        colours::kSide[gesture.side], ui.theme.bold);
  if (!reason.empty()) label(reason, colours::kWarning, ui.theme.small);
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

}  // namespace elastune
