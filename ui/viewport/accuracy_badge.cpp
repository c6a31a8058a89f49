#include "ui/viewport/accuracy_badge.h"

#include <algorithm>

#include "core/scene/regions.h"
#include "core/sim/studies.h"
#include "core/system/process.h"
#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

constexpr double kWarningError = 0.1;
constexpr double kModulus = 1e5;  // Pa; the error does not depend on it
/// Checking a larger mesh takes as much memory as simulating it, so the user decides.
constexpr size_t kMostCheckedNodes = 25'000;
constexpr std::chrono::milliseconds kSettlingTime{500};

}  // namespace

void AccuracyBadge::update(const Document& document) {
  const Scene& scene = document.scene();
  // The side that keeps its volume better is the harder on a mesh.
  const double poissonRatio =
      std::max({document.material(0).lame().poissonRatio(), document.material(1).lame().poissonRatio(), 0.0});
  Subject subject{document.drawable()->model, vibratingPart(scene),
                  std::min(std::round(1e4 * poissonRatio) / 1e4, 0.4999)};
  subject.scene.density = Scene().density;
  subject.scene.regions = scaledRegions(scene, kModulus / document.material(0).lame().youngsModulus(),
                                        Scene().density / scene.density);
  if (subject != subject_) {
    job_.cancel();
    if (subject.model != subject_.model || subject.scene != subject_.scene) estimate_ = {};
    subject_ = std::move(subject);
    failure_.clear();
    asked_ = false;
    if (estimate_.estimator || subject_.model->nodes().size() <= kMostCheckedNodes) start();
  }
  if (auto finished = job_.take()) {
    estimate_ = finished->result.value_or(Estimate());
    failure_ = finished->error;
  }
}

void AccuracyBadge::start() {
  asked_ = true;
  job_.start(
      [subject = subject_, known = estimate_.estimator](Progress* progress) {
        lowerThreadPriority();
        Estimate estimate{
            known ? known
                  : std::make_shared<const AccuracyEstimator>(subject.scene, subject.model, progress)};
        const Material material({"corotational", kModulus, subject.poissonRatio});
        for (const ModeAccuracy& mode : estimate.estimator->estimate(material, 1, progress))
          estimate.error = mode.stiffnessError();
        return estimate;
      },
      kSettlingTime);
}

std::string AccuracyBadge::text() const {
  return estimate_.error ? "This mesh is " + describeStiffnessError(*estimate_.error) : "";
}

void AccuracyBadge::showButton(Context& ui) {
  const Meshing meshing = meshingOf(ui.document.scene());
  const bool warns = std::abs(estimate_.error.value_or(0)) > kWarningError;
  if (!asked_) {
    if (button(ui, "accuracy.check", "Check",
               "Estimate how much too stiff this mesh is. That takes a while."))
      start();
  } else if (button(ui, "accuracy.refine", "Refine",
                    "Use twice the resolution, where it matters most. It runs slower; undo goes back.",
                    warns)) {
    ui.loader.remodel(ui.document,
                      withResolution(meshing, 2 * static_cast<int>(resolutionOf(*subject_.model))));
  }
}

void AccuracyBadge::show(Context& ui, const Rect& views) {
  if (!ui.document.drawable()) return;
  const bool fitting = ui.loader.fittingCells();
  if (fitting) {
    job_.cancel();
    subject_ = {};
    estimate_ = {};
  } else {
    update(ui.document);
  }
  const bool failed = !failure_.empty();
  if (ui.loader.pending() || !ui.refusal.empty() ||
      (!fitting && asked_ && !job_.pending() && !failed && !estimate_.error))
    return;
  const std::string words = fitting           ? "Fitting the cells to this edit…"
                            : estimate_.error ? text()
                            : job_.pending()  ? "Checking the mesh…"
                                              : "This mesh is not checked";
  const double error = std::abs(estimate_.error.value_or(0));
  const bool offers = !fitting && (!asked_ || error >= 0.01);

  pushFont(ui.theme.small);
  // The button stands beside the words if the view's heading leaves room, and else under them.
  const ImVec2 spacing = ImGui::GetStyle().ItemSpacing, padding(ui.px(8), ui.px(3));
  const float offerWidth = textWidth("Refine") + 2 * ImGui::GetStyle().FramePadding.x;
  const bool beside = offers && textWidth(words) + offerWidth + ui.px(225) < views.width / kSides;
  const float width =
      textWidth(words) + (beside ? spacing.x + offerWidth + padding.y - padding.x : 0) + 2 * padding.x;
  const float height = ImGui::GetFrameHeight() * (offers && !beside ? 2.0F : 1.0F) +
                       (offers && !beside ? spacing.y : 0) + 2 * padding.y;
  const Rect plate{views.high().x - ui.px(8) - width, views.y + ui.px(8), width, height};
  ImGui::SetNextWindowPos(plate.low());
  ImGui::SetNextWindowSize({width, height});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, ImVec2());
  ImGui::PushStyleVar(ImGuiStyleVar_WindowMinSize, ImVec2());
  ImGui::Begin("accuracy", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoFocusOnAppearing |
                   ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleVar(2);
  ImGui::GetWindowDrawList()->AddRectFilled(plate.low(), plate.high(),
                                            packed(colours::kPanel.withOpacity(0.88)), ui.px(5));
  ImGui::SetCursorPos(padding);
  ImGui::AlignTextToFramePadding();
  label(words, error > kWarningError ? colours::kWarning : colours::kMuted);
  nameItem(ui, "accuracy",
           failed ? "It could not be checked: " + failure_
                  : "A mesh is rarely as soft as its material. This compares its slowest sway with that of "
                    "much finer meshes. "
                    "An E that you tune here is off by that share.");
  if (beside) ImGui::SameLine();
  if (offers) {
    ImGui::SetCursorPosX(width - padding.y - offerWidth);
    showButton(ui);
  }
  ImGui::End();
  ImGui::PopFont();
}

}  // namespace elastune
