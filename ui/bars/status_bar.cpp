#include "core/system/desktop.h"
#include "ui/bars/bars.h"
#include "ui/viewport/readouts.h"
#include "ui/viewport/tools.h"
#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

constexpr const char* kOrbitDrag = kUsesCommandKey ? "Cmd + drag" : "Ctrl + drag";

struct Hint {
  const char* input;
  const char* effect;
};

std::vector<Hint> pinHints(const PinTool& tool) {
  const bool brush = tool.kind == PinTool::Kind::Brush;
  const char* add = tool.region ? "add to the region" : "pin";
  return {{brush ? "Paint on a body" : "Drag a box", tool.erase ? "erase" : add},
          {"Hold Shift", tool.erase ? add : "erase"},
          {"Esc", "done"},
          {brush ? "Drag the background" : kOrbitDrag, "orbit"},
          {"Right drag", "pan"},
          {"Wheel", "zoom"}};
}

std::vector<Hint> hintsFor(const Context& ui, bool dragging) {
  if (ui.document.view.pinTool.kind != PinTool::Kind::None) return pinHints(ui.document.view.pinTool);
  if (ui.document.view.gallery)
    return {{"Hover", "enlarge"}, {"Click", "take the material"}, {"Esc", "back to the bodies"}};
  if (dragging && ImGui::GetIO().KeyShift) return {{"Let go", "leave the load in place"}};
  if (dragging) return {{"Hold Shift and let go", "leave the load in place"}};
  const ToolEntry &tool = entryOf(ui.document.view.tool), &drop = entryOf(Tool::Drop);
  const Scene& scene = ui.document.scene();
  std::vector<Hint> hints = {{tool.gesture, tool.effect}};
  if (ui.document.view.drop) {
    hints.insert(hints.end(),
                 {{"D", "drop again"}, {"Shift + D", "leave the drop in place"}, {"R", "put back"}});
  } else {
    if (tool.tool != Tool::Pose)
      hints.insert(hints.end(), {{"Shift + drag", "leave a load"},
                                 {"5", "pose"},
                                 {"Click the plot", "draw"},
                                 {drop.gesture, drop.effect}});
    if (std::ranges::any_of(scene.loads, isToolLoad)) hints.push_back({"Delete", "remove loads"});
  }
  hints.insert(hints.end(),
               {{"Drag the background", "orbit"}, {"Right drag", "pan"}, {"Wheel", "zoom"}, {"F", "frame"}});
  return hints;
}

void pinLegend(Context& ui) {
  const ImVec2 low = ImGui::GetCursorScreenPos();
  const float size = ImGui::GetFontSize();
  ImGui::GetWindowDrawList()->AddCircleFilled({low.x + size / 2, low.y + size / 2}, 0.33F * size,
                                              packed(colours::kPin));
  ImGui::Dummy({size, size});
  ImGui::SameLine(0, ui.px(3));
  const Scene& scene = ui.document.scene();
  const bool falls = ui.document.view.drop || scene.drop > 0;
  const char* unpinned = falls || hasGround(scene) ? "no pins" : "no pins: weightless";
  label(ui.document.drawable() && scene.pins.empty() ? unpinned
        : falls                                      ? "pins lifted"
                                                     : "pinned",
        colours::kMuted);
}

}  // namespace

void statusBar(Context& ui, bool dragging) {
  pushFont(ui.theme.small);
  const bool paused = ui.document.view.paused;
  const bool runs = ui.document.drawable() && (ui.snapshot != nullptr || ui.refusal.empty());
  const std::string pace = runs ? paceText(ui.snapshot, paused) : "";
  const float room = ImGui::GetWindowWidth() - textWidth("Too quick to see: slowed to 1/16") - ui.px(32);
  pinLegend(ui);
  for (const Hint& hint : hintsFor(ui, dragging)) {
    const float end = ImGui::GetItemRectMax().x + ui.px(25) + textWidth(hint.input) + textWidth(hint.effect);
    if (end > ImGui::GetWindowPos().x + room) break;
    ImGui::SameLine(0, ui.px(20));
    label(hint.input, dragging ? colours::kWarning : colours::kText);
    ImGui::SameLine(0, ui.px(5));
    label(hint.effect, colours::kMuted);
  }
  sameLineRight(textWidth(pace));
  const bool slow = ui.snapshot != nullptr && !ui.snapshot->asleep && ui.snapshot->speed < 0.95;
  label(pace, paused || slow ? colours::kWarning : colours::kMuted);
  ImGui::PopFont();
  nameItem(ui, "pace",
           "If the motion is too quick for the eye or for the computer, time slows down. The result is just "
           "as accurate.");
}

}  // namespace elastune
