#include <algorithm>

#include "core/base/units.h"
#include "ui/bars/bars.h"
#include "ui/tabs/model/model_tab.h"
#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

void loadingLine(Context& ui, const std::string& title) {
  label((ui.loader.remodelling() ? "Remeshing " : "Loading ") + title + "…");
  ImGui::ProgressBar(static_cast<float>(ui.loader.fraction()), {ui.px(220), ImGui::GetFrameHeight()}, "");
  ImGui::SameLine();
  if (button(ui, "cancelLoad", "Cancel", "Stop loading, and keep what is open.")) ui.loader.cancel();
}

/// Beside the guess, the lengths that the usual units would give.
void sizeQuestion(Context& ui) {
  constexpr double kShortest = 1e-3, kLongest = 50;  // m: what is worth a button
  const auto* file = std::get_if<FileMesh>(&ui.document.scene().mesh);
  if (file == nullptr) return;
  const Box& bounds = ui.document.drawable()->bounds;
  const double length = bounds.size()[longestAxis(bounds)];
  label(std::string("How long is it really? ") + (ui.document.drawable()->model->shape->unit
                                                      ? "The file's unit makes it very large."
                                                      : "The file has no unit, so this is a guess."),
        colours::kWarning);
  std::optional<double> factor = lengthField(ui, "size.length", ui.px(90));
  ImGui::SameLine();
  if (button(ui, "size.keep", "Keep", "This size is right.", true)) ui.document.view.sizeInDoubt = false;
  for (const LengthUnit& unit : kLengthUnits) {
    const double ratio = unit.metres / file->scale;
    if (std::abs(ratio - 1) < 1e-9 || ratio * length < kShortest || ratio * length > kLongest) continue;
    ImGui::SameLine();
    if (button(ui, std::string("size.") + unit.symbol,
               std::string("If in ") + unit.symbol + ": " + formatQuantity(ratio * length, "m"),
               std::string("The file's numbers are in this unit: ") + unit.title + "."))
      factor = ratio;
  }
  if (factor) ui.loader.resize(ui.document, *factor);
}

void noticeLine(Context& ui) {
  Notice& notice = ui.document.notice;
  ImGui::AlignTextToFramePadding();
  label(notice.text, notice.isError ? colours::kError : colours::kText,
        notice.isError ? nullptr : ui.theme.small);
  nameItem(ui, "notice");
  ImGui::SameLine();
  if (iconButton(ui, "notice.close", Icon::Close, "")) {
    notice = {};
    ui.document.view.sizeInDoubt = false;
  }
}

}  // namespace

void noticeBox(Context& ui, const Rect& views) {
  const std::optional<std::string> loading = ui.loader.pending();
  const bool refused = !ui.refusal.empty();
  const bool asksSize = ui.document.view.sizeInDoubt && !loading;
  if (!loading && !refused && !asksSize && ui.document.notice.text.empty()) return;

  // A mere note steps aside while the user pulls the body behind it.
  const bool pulling = ui.snapshot != nullptr && ui.snapshot->bodies[0].drag.has_value();
  if (pulling && !loading && !refused && !ui.document.notice.isError) return;

  ImGui::SetNextWindowPos({views.x + views.width / 2, views.high().y - ui.px(60)}, ImGuiCond_Always,
                          {0.5F, 1});
  ImGui::SetNextWindowSizeConstraints({0, 0}, {views.width, views.height / 2});
  ImGui::Begin("notice", nullptr,
               ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoFocusOnAppearing);
  ImGui::PushTextWrapPos(std::min(ui.px(640), views.width - ui.px(80)));
  if (loading) loadingLine(ui, *loading);
  if (asksSize) sizeQuestion(ui);
  if (refused) label(ui.refusal, colours::kError);
  if (!ui.document.notice.text.empty()) noticeLine(ui);
  ImGui::PopTextWrapPos();
  ImGui::End();
}

}  // namespace elastune
