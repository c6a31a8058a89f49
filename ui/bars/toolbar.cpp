#include "core/base/text.h"
#include "core/base/units.h"
#include "ui/actions.h"
#include "ui/bars/bars.h"
#include "ui/viewport/tools.h"
#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

void speedMenu(Context& ui) {
  double& speed = ui.document.view.speed;
  const auto title = [](int slowing) {
    return slowing == 1 ? std::string("1×") : "1/" + std::to_string(slowing);
  };
  if (!beginDropdown(ui, "speed", title(static_cast<int>(std::lround(1 / speed))),
                     "Slow motion, to watch an impact or a quick jiggle.", ui.px(58)))
    return;
  for (const int slowing : {1, 2, 4, 8, 16, 64, 256}) {
    if (dropdownEntry(ui, "speed." + std::to_string(slowing),
                      slowing == 1 ? "Real time" : title(slowing) + " speed", speed == 1.0 / slowing))
      speed = 1.0 / slowing;
  }
  ImGui::EndCombo();
}

void playbackButtons(Context& ui) {
  bool& paused = ui.document.view.paused;
  if (button(ui, "pause", paused ? "Play" : "Pause", "Stop or restart time (Space).", paused, ui.px(58))) {
    paused = !paused;
  }
  ImGui::SameLine();
  if (button(ui, "reset", "Reset", "Put both bodies back in their rest shape (R).")) resetBodies(ui);
  ImGui::SameLine();
  if (!paused) return speedMenu(ui);
  if (button(ui, "step", "Step", "Advance by one time step (full stop).")) stepOnce(ui);
}

template <class Value>
void choiceEntries(Context& ui, const std::string& name, const std::string& title,
                   const std::vector<Choice<Value>>& choices, Value& value) {
  label(title, colours::kMuted, ui.theme.small);
  for (const Choice<Value>& choice : choices) {
    if (dropdownEntry(ui, name + choice.name, choice.title, choice.value == value, choice.detail, ui.px(88)))
      value = choice.value;
  }
  ImGui::Separator();
}

void viewMenu(Context& ui) {
  if (!beginDropdown(ui, "view", "View",
                     "Frame the bodies, show their cells, colour them by a field, overlay a ghost, or save a "
                     "screenshot.",
                     ui.px(70))) {
    return;
  }
  ViewState& view = ui.document.view;
  if (dropdownEntry(ui, "view.frame", "Frame", false, "Fit the bodies into view (F)", ui.px(88)))
    frameBodies(ui);
  if (dropdownEntry(ui, "view.wireframe", "Wireframe", view.wireframe, "The cells that are simulated (W)",
                    ui.px(88)))
    view.wireframe = !view.wireframe;
  ImGui::Separator();
  choiceEntries(ui, "view.colour.", "Colour by", colourChoices(), view.colourBy);
  choiceEntries(ui, "view.ghost.", "Ghost", ghostChoices(), view.ghost);
  if (dropdownEntry(ui, "view.screenshot", "Save screenshot…", false)) {
    view.screenshotDue = true;
    view.gallery = false;  // it is of the views
  }
  ImGui::EndCombo();
}

void viewButtons(Context& ui) {
  Document& document = ui.document;
  if (button(ui, "gravity", "Gravity", "Switch gravity on or off (G).", document.hasGravity())) {
    document.setGravity(!document.hasGravity());
  }
  ImGui::SameLine();
  viewMenu(ui);
  ImGui::SameLine();
  bool& gallery = document.view.gallery;
  if (button(ui, "gallery", "Gallery",
             "See this body under this load in every family, or at a row of α, and pick one.", gallery))
    gallery = !gallery;
}

void dropHeightRow(Context& ui) {
  ImGui::AlignTextToFramePadding();
  label("Drop height", colours::kMuted);
  ImGui::SameLine();
  const double now = dropHeight(ui.document);
  const auto typed = textField(
      ui, "tool.height", formatNumber(1000 * now, 3) + " mm",
      "How far the bodies are lifted. Type a length, such as 20 cm, and they fall from there.", ui.px(90));
  if (!typed) return;
  constexpr double kHighest = 40;  // of the body's size; beyond about that it counts as lost
  const Box& bounds = ui.document.drawable()->bounds;
  const double highest = kHighest * bounds.size()[longestAxis(bounds)],
               height = parseLength(*typed, 0.001).value_or(0);
  if (height > 0 && height <= highest) {
    dropFrom(ui, height);
  } else {
    ui.document.refuse("Drop height: '" + *typed + "' is not a length above 0 and up to " +
                       formatQuantity(highest, "m", 2) + ".");
  }
  ImGui::CloseCurrentPopup();
}

void toolPicker(Context& ui, float width) {
  const Tool current = ui.document.view.tool;
  if (!beginDropdown(
          ui, "tool", entryOf(current).title,
          "What dragging a body does: pull, poke, press, twist or pose (1 to 5). D drops both bodies.",
          width))
    return;
  for (const ToolEntry& entry : kTools) {
    if (entry.tool == Tool::Drop) ImGui::Separator();
    if (dropdownEntry(ui, "tool." + lowercase(entry.title), entry.title, entry.tool == current, entry.detail,
                      ui.px(62)))
      chooseTool(ui, entry.tool, ImGui::GetIO().KeyShift);
    ImGui::SameLine(ui.px(272));
    label(entry.key, colours::kMuted);
  }
  if (ui.document.drawable()) dropHeightRow(ui);
  ImGui::EndCombo();
}

struct Toggle {
  const char *name, *title, *tip;
};

/// Two buttons of which one is lit, for an enum of two values.
template <class Value>
void toggles(Context& ui, const std::array<Toggle, 2>& sides, float width, Value& value) {
  const float spare = width - textWidth(sides[0].title) - textWidth(sides[1].title) - ui.px(2);
  for (size_t i = 0; i < sides.size(); ++i) {
    const auto& [name, title, tip] = sides[i];
    ImGui::SameLine(0, i == 0 ? -1 : ui.px(2));
    if (button(ui, name, title, tip, value == static_cast<Value>(i),
               std::floor(textWidth(title) + spare / 2)))
      value = static_cast<Value>(i);
  }
}

void toolButtons(Context& ui) {
  constexpr std::array<Toggle, 2> kModes = {
      {{"sameForce", "Same force", "Both bodies get the identical force, so you compare their shapes."},
       {"sameDisplacement", "Same displacement",
        "Both bodies follow the cursor, so you compare the forces that it takes."}}};
  constexpr std::array<Toggle, 2> kPosed = {
      {{"poseE", "Sag sets E", "It should sag this much: the stiffness follows the drag."},
       {"poseAlpha", "Hard pull sets α",
        "Under this hard load it should stretch this far: α follows the drag, and small sags stay as they "
        "are."}}};
  const ImGuiStyle& style = ImGui::GetStyle();
  const float pickerWidth = ui.px(76), width = textWidth(kModes[0].title) + textWidth(kModes[1].title) +
                                               4 * style.FramePadding.x + ui.px(2);
  sameLineRight(pickerWidth + style.ItemSpacing.x + width);
  toolPicker(ui, pickerWidth);
  ViewState& view = ui.document.view;
  view.tool == Tool::Pose ? toggles(ui, kPosed, width, view.posed) : toggles(ui, kModes, width, view.control);
}

}  // namespace

void modelPicker(Context& ui) {
  if (!beginDropdown(ui, "model", ui.loader.pending().value_or(ui.document.title()),
                     "The body to try the materials on. Each comes with its own pins and starting values.",
                     ImGui::GetContentRegionAvail().x)) {
    return;
  }
  for (const BuiltinModel& model : builtinModels()) {
    if (dropdownEntry(ui, "model." + model.name, model.title, model.title == ui.document.title())) {
      ui.loader.openBuiltin(model);
    }
  }
  ImGui::EndCombo();
}

void toolbar(Context& ui) {
  playbackButtons(ui);
  ImGui::SameLine(0, ui.px(20));
  viewButtons(ui);
  toolButtons(ui);
}

}  // namespace elastune
