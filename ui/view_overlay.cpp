#include "core/base/text.h"
#include "core/base/units.h"
#include "core/material/family.h"
#include "ui/readouts.h"
#include "ui/staging.h"
#include "ui/view.h"
#include "ui/widgets.h"

namespace elastune {
namespace {

void heading(Context& ui, int side) {
  const MaterialSpec& spec = ui.document.spec(side);
  const Lame lame = ui.document.material(side).lame();
  sideBadge(ui, side);
  ImGui::SameLine(0, ui.px(8));
  ImGui::AlignTextToFramePadding();
  label(findFamily(spec.family).title, colours::kText, ui.theme.bold);
  std::string details = "E " + formatQuantity(lame.youngsModulus(), "Pa") + "   ν " +
                        formatNumber(std::round(1e6 * lame.poissonRatio()) / 1e6 + 0.0, 4) + "   α " +
                        formatNumber(spec.alpha, 3);
  if (spec.alphaVolume) details += "   volume α " + formatNumber(*spec.alphaVolume, 3);
  if (!spec.volume.empty()) details += "   " + findFamily(spec.volume).title + " volume";
  wrappedLabel(details, colours::kMuted, ui.theme.small);
}

void warnings(Context& ui, int side, const BodySnapshot& body) {
  for (const std::string& warning : bodyWarnings(body))
    wrappedLabel(warning, colours::kWarning, ui.theme.small);
  if (body.collapsed && button(ui, kSideNames[side] + std::string(".resetCollapsed"), "Reset",
                               "Put both bodies back in their rest shape.", true)) {
    ui.simulation.reset();
  }
}

void readouts(Context& ui, const View& view, const BodySnapshot& body) {
  float x = view.rect.x + ImGui::GetStyle().WindowPadding.x;
  const float y = view.rect.high().y - ui.px(46);
  for (const Readout& readout :
       bodyReadouts(ui.document.scene(), body, ui.document.drawable()->bounds.diagonal())) {
    ImGui::SetCursorScreenPos({x, y});
    label(readout.title, colours::kMuted, ui.theme.small);
    ImGui::SetCursorScreenPos({x, y + ui.px(17)});
    label(readout.value, colours::kSide[view.side], ui.theme.bold);
    x += ui.px(122);
  }
}

/// What a held load is fixed at, with a button that removes it. Returns whether that was pressed.
bool loadTag(Context& ui, const View& view, size_t index) {
  const LoadState& state = ui.snapshot->bodies[view.side].loads[index];
  const Vec3 tip = arrowTip(state, ui.snapshot->bodies[1 - view.side].loads[index],
                            ui.document.drawable()->bounds.diagonal());
  const Camera& camera = ui.document.view.camera;
  const std::optional<ImVec2> anchor = view.screenOf(camera, tip);
  if (!anchor) return false;
  const HeldLoad& load = ui.document.scene().loads[index];
  const std::string text = formatQuantity(norm(load.value), load.mode == LoadMode::SameForce ? "N" : "m");
  const float height = ImGui::GetFrameHeight(), width = textWidth(text) + ui.px(9) + height;
  // Beyond the arrow's tip, and clear of the heading and the readouts.
  const float y = anchor->y + (dot(state.force, camera.up()) < 0 ? ui.px(10) : -ui.px(10) - height);
  const Rect& rect = view.rect;
  const ImVec2 low(std::round(std::max(std::min(anchor->x - width / 2, rect.high().x - width - ui.px(8)),
                                       rect.x + ui.px(8))),
                   std::round(std::max(std::min(y, rect.high().y - ui.px(78)), rect.y + ui.px(60))));
  ImDrawList& draw = *ImGui::GetWindowDrawList();
  draw.AddRectFilled(low, {low.x + width, low.y + height}, packed(colours::kPanel.withOpacity(0.88)),
                     ui.px(5));
  draw.AddText({low.x + ui.px(8), low.y + ImGui::GetStyle().FramePadding.y}, packed(colours::kWarning),
               text.c_str());
  ImGui::SetCursorScreenPos({low.x + width - height, low.y});
  return iconButton(ui, kSideNames[view.side] + (".removeLoad." + std::to_string(index)), Icon::Close,
                    "Remove this load from both bodies.");
}

}  // namespace

void viewOverlay(Context& ui, const View& view) {
  if (!ui.document.drawable()) return;
  heading(ui, view.side);
  if (ui.snapshot == nullptr) return;
  const BodySnapshot& body = ui.snapshot->bodies[view.side];
  warnings(ui, view.side, body);
  readouts(ui, view, body);
  // The snapshot lags an edit by a step, and until then its loads are not the scene's.
  for (size_t index = 0; body.loads.size() == ui.document.scene().loads.size() && index < body.loads.size();
       ++index) {
    if (loadTag(ui, view, index)) ui.document.removeLoad(index);
  }
}

}  // namespace elastune
