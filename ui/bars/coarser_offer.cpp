#include "ui/bars/coarser_offer.h"

#include "core/base/text.h"

#include "ui/widgets/widgets.h"

namespace elastune {

void CoarserOffer::trackSpeed(const Context& ui) {
  constexpr double kSlowSecondsBeforeOffer =
      2;  // s; a hard pull or a new factorization slows any mesh for a moment
  const std::shared_ptr<const Model>& model = ui.document.drawable()->model;
  if (model != model_.lock()) {
    *this = {};
    model_ = model;
  }
  if (resolution_ || ui.snapshot == nullptr) return;
  const std::optional<int> coarser = coarserResolution(*model, ui.snapshot->speed / ui.snapshot->aimedSpeed);
  if (!coarser) {
    slowSince_.reset();
  } else if (!slowSince_) {
    slowSince_ = ImGui::GetTime();
  } else if (ImGui::GetTime() - *slowSince_ > kSlowSecondsBeforeOffer) {
    resolution_ = coarser;
  }
}

void CoarserOffer::show(Context& ui, const Rect& views) {
  if (!ui.document.drawable()) return;
  trackSpeed(ui);
  if (!resolution_ || answered_ || ui.loader.pending()) return;

  ImGui::SetNextWindowPos({views.x + views.width / 2, views.y + ui.px(58)}, ImGuiCond_Always, {0.5F, 0});
  ImGui::Begin("coarser", nullptr,
               ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoFocusOnAppearing);
  ImGui::AlignTextToFramePadding();
  const Model& model = *ui.document.drawable()->model;
  label(formatCount(resolutionOf(model)) + (model.quadratic() ? " nodes" : " tets") +
            " are too many for real time here.",
        colours::kWarning);
  ImGui::SameLine();
  if (button(ui, "coarser", "Simulate about " + formatCount(*resolution_),
             "Keeps the surface, pins and loads, and simulates a coarser mesh inside. Thin parts come out "
             "stiffer. The Model tab goes back to the full mesh.",
             true)) {
    ui.loader.remodel(ui.document, withResolution(meshingOf(ui.document.scene()), *resolution_));
    ui.widgets.tab = "model";
  }
  ImGui::SameLine();
  if (iconButton(ui, "coarser.close", Icon::Close, "Keep this mesh, in slow motion.")) answered_ = true;
  ImGui::End();
}

}  // namespace elastune
