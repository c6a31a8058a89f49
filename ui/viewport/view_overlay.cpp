#include <utility>

#include "core/base/units.h"
#include "core/io/input_files.h"
#include "ui/actions.h"
#include "ui/viewport/load_props.h"
#include "ui/viewport/readouts.h"
#include "ui/viewport/screenshot.h"
#include "ui/viewport/view_caption.h"
#include "ui/widgets/file_dialog.h"
#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

void warnings(Context& ui, int side, const BodyState& body) {
  viewWarnings(ui.theme, bodyWarnings(body));
  if ((body.collapsed || body.overloaded) &&
      button(ui, kSideNames[side] + std::string(".resetCollapsed"), "Reset",
             "Put both bodies back in their rest shape.", true)) {
    resetBodies(ui);
  }
}

/// Captures the views now, then asks for a file name. The image has two pixels per unit of the layout.
void saveScreenshot(Context& ui, const View& view) {
  constexpr float kScale = 2;
  const auto pixels = [&](float units) { return static_cast<int>(units * kScale / ui.theme.scale); };
  const BodyState &a = ui.snapshot->bodies[0], &b = ui.snapshot->bodies[1];
  const ScreenshotLayout layout{
      kSides * pixels(view.rect.width), pixels(view.rect.height), kScale, {bodyWarnings(a), bodyWarnings(b)}};
  ui.files.askToSave("Save screenshot", "elastune.png",
                     [png = renderScreenshot(ui.document, *ui.snapshot, layout)](Context&, const auto& file) {
                       writeOutputFile(file, png);
                     });
}

/// A plate with a text and a button that removes what it stands for. Returns whether that was pressed.
bool tag(Context& ui, const std::string& name, const std::string& text, ImVec2 low, const std::string& tip) {
  const float height = ImGui::GetFrameHeight(), width = textWidth(text) + ui.px(9) + height;
  ImDrawList& draw = *ImGui::GetWindowDrawList();
  draw.AddRectFilled(low, {low.x + width, low.y + height}, packed(colours::kPanel.withOpacity(0.88)),
                     ui.px(5));
  draw.AddText({low.x + ui.px(8), low.y + ImGui::GetStyle().FramePadding.y}, packed(colours::kWarning),
               text.c_str());
  ImGui::SetCursorScreenPos({low.x + width - height, low.y});
  return iconButton(ui, name, Icon::Close, tip);
}

bool loadTag(Context& ui, const View& view, const Load& load) {
  const LoadState *own = ui.snapshot->bodies[view.side].load(load.id),
                  *other = ui.snapshot->bodies[1 - view.side].load(load.id);
  if (own == nullptr || other == nullptr) return false;  // the snapshot lags an edit by a step
  const LoadState& state = *own;
  const std::string text = loadText(load);
  const Camera& camera = ui.document.view.camera;
  const std::optional<ImVec2> anchor =
      view.screenOf(camera, tagPlace(state, *other, ui.document.drawable()->bounds));
  if (!anchor || text.empty()) return false;
  const float height = ImGui::GetFrameHeight(), width = textWidth(text) + ui.px(9) + height;
  // Beyond an arrow's tip, and clear of the heading and the readouts.
  const bool below = state.tool == Tool::Pull && dot(state.force, camera.up()) < 0;
  const float y = anchor->y + (below ? ui.px(10) : -ui.px(10) - height);
  const Rect& rect = view.rect;
  const ImVec2 low(std::round(std::max(std::min(anchor->x - width / 2, rect.high().x - width - ui.px(8)),
                                       rect.x + ui.px(8))),
                   std::round(std::max(std::min(y, rect.high().y - ui.px(78)), rect.y + ui.px(60))));
  return tag(ui, kSideNames[view.side] + (".removeLoad." + std::to_string(load.id)), text, low,
             "Remove this load from both bodies.");
}

/// At the cursor.
void dropTag(Context& ui, int side, Scene scene) {
  const std::string text = "Dropped " + formatQuantity(scene.drop, "m", 2);
  if (!tag(ui, kSideNames[side] + std::string(".removeDrop"), text, ImGui::GetCursorScreenPos(),
           "Put both bodies back, on their pins."))
    return;
  scene.drop = 0;
  if (!std::exchange(ui.document.view.drop, std::nullopt)) ui.document.setScene(std::move(scene));
}

}  // namespace

void viewOverlay(Context& ui, const View& view) {
  if (!ui.document.drawable()) return;
  const bool screenshotDue = std::exchange(ui.document.view.screenshotDue, false);
  viewHeading(ui.document, ui.theme, view.side);
  if (ui.snapshot == nullptr) return;
  const BodyState& body = ui.snapshot->bodies[view.side];
  const Scene scene = ui.document.simulatedScene();
  if (scene.drop > 0 && body.fall && view.side == 0) dropTag(ui, view.side, scene);
  warnings(ui, view.side, body);
  viewReadouts(ui.document, ui.theme, view, *ui.snapshot);
  nameItem(ui, kSideNames[view.side] + std::string(".accuracy"), accuracyDetail(*ui.snapshot, view.side));
  if (const ColourScale& scale = ui.document.view.colourScale; view.side > 0 && scale.field != ColourBy::Side)
    ui.widgets.places["colourBar"] = colourBar(scale, ui.theme, view);
  if (screenshotDue) saveScreenshot(ui, view);
  for (const Load& load : scene.loads) {
    if (loadTag(ui, view, load)) ui.document.keepSimulated(withoutLoad(scene, load.id));
  }
}

}  // namespace elastune
