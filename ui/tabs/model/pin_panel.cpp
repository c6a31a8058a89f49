#include "core/base/text.h"
#include "core/scene/edit/pin_editing.h"
#include "ui/tabs/model/model_tab.h"
#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

void presets(Context& ui) {
  struct End {
    int axis;
    bool high;
  };
  struct Preset {
    const char* name;
    const char* title;
    const char* where;
    std::vector<End> ends;
  };
  const DrawableModel& drawable = *ui.document.drawable();
  const int along = drawable.bounds.size().z > 1.001 * drawable.bounds.size().x ? 2 : 0;
  const End right{along, ui.document.view.camera.right()[along] >= 0}, left{along, !right.high};
  const std::array<Preset, 6> all = {{{"base", "Base", "the bottom", {{1, false}}},
                                      {"top", "Top", "the top, so that it hangs", {{1, true}}},
                                      {"none", "None", "", {}},
                                      {"left", "Left end", "the left end of the longer side", {left}},
                                      {"right", "Right end", "the right end of the longer side", {right}},
                                      {"both", "Both ends", "both ends of the longer side", {left, right}}}};
  const float width = buttonWidth(3);
  for (size_t i = 0; i < all.size(); ++i) {
    const Preset& preset = all[i];
    if (i % 3 != 0) ImGui::SameLine();
    const std::string tip = preset.ends.empty()
                                ? "Remove all pins."
                                : std::string("Replace all pins with pins at ") + preset.where + ".";
    if (!button(ui, std::string("pins.") + preset.name, preset.title, tip, false, width)) continue;
    Scene scene = ui.document.scene();
    scene.pins.clear();
    for (const End& end : preset.ends)
      scene.pins.push_back(PinEditor(*drawable.model->shape, *drawable.grid).endPin(end.axis, end.high));
    ui.document.setScene(std::move(scene));
  }
}

/// The groups of the mesh file, each of which is pinned or not.
void groupPins(Context& ui) {
  const auto& groups = ui.document.drawable()->model->shape->groups;
  if (groups.empty() || !beginDropdown(ui, "pins.groups", "Sets from the file",
                                       "Pin or free a set of nodes or cells that the mesh file names.",
                                       ImGui::GetContentRegionAvail().x))
    return;
  for (size_t g = 0; g < groups.size(); ++g) {
    const MeshGroup& group = groups[g];
    Scene scene = ui.document.scene();
    const bool pinned = std::erase_if(scene.pins, [&](const Pin& pin) {
                          return pin.select == Selection(GroupName{group.name});
                        }) > 0;
    if (!groupEntry(ui, "pins.groups." + std::to_string(g), group, pinned)) continue;
    if (!pinned) scene.pins.emplace_back().select = GroupName{group.name};
    ui.document.setScene(std::move(scene));
  }
  ImGui::EndCombo();
}

}  // namespace

bool groupEntry(Context& ui, const std::string& name, const MeshGroup& group, bool inUse) {
  const std::string size = group.tets.empty() ? formatCount(group.points.size()) + " nodes"
                                              : formatCount(group.tets.size()) + " tets";
  return dropdownEntry(ui, name, group.name, inUse, size,
                       std::max(ui.px(180), textWidth(group.name) + ui.px(24)));
}

void pinPanel(Context& ui) {
  presets(ui);
  groupPins(ui);
  ImGui::Spacing();
  paintTools(ui);
  const Scene& scene = ui.document.scene();
  if (ui.document.view.pinTool.kind != PinTool::Kind::None || hasGround(scene)) return;
  if (scene.pins.empty()) {
    wrappedLabel("With no pins and no floor the bodies are weightless.", colours::kWarning, ui.theme.small);
    nameItem(ui, "pins.weightless");
  } else {
    wrappedLabel("A loose part without a pin is weightless.", colours::kMuted, ui.theme.small);
  }
}

}  // namespace elastune
