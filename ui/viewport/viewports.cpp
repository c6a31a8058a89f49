#include "ui/viewport/viewports.h"

#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

/// Moves towards the point under the cursor, which so stays where it is.
void zoom(Camera& camera, ViewPoint cursor, double notches, double modelSize) {
  const double distance =
      std::clamp(camera.distance * std::pow(0.88, notches), 0.05 * modelSize, 50 * modelSize);
  camera.target += (1 - distance / camera.distance) * camera.shiftAt(camera.target, cursor);
  camera.distance = distance;
}

}  // namespace

std::optional<Hit> Viewports::pick(const Context& ui, const View& view) const {
  if (ui.snapshot == nullptr) return std::nullopt;
  constexpr double kReach = 0.013;  // radians: about a fortieth of the view
  return pickSurface(ui.snapshot->model->surface, ui.snapshot->surfaceOf(view.side),
                     ui.document.view.camera.rayThrough(view.pointAt(ImGui::GetIO().MousePos)), kReach);
}

void Viewports::handleMouse(Context& ui, const View& view) {
  const ImGuiIO& io = ImGui::GetIO();
  Camera& camera = ui.document.view.camera;
  const bool left = ImGui::IsMouseDown(ImGuiMouseButton_Left);
  if (drag()) {
    if (drag()->body != view.side) return;
    if (ImGui::IsMousePosValid()) dragTool_.move(view, io.MousePos);
    if (!left) dragTool_.end(ui, io.KeyShift);
    return;
  }
  if (poseTool_.held()) return poseTool_.follow(ui, view);
  if (painter_.stroking()) {
    painter_.continueStroke(ui, view);
    return;
  }
  if (ImGui::IsItemActive() && !ImGui::IsItemActivated()) {
    if (left) {
      camera.orbit(view.shiftOf(io.MouseDelta));
    } else {
      camera.pan(view.shiftOf(io.MouseDelta));
    }
    return;
  }
  if (!ImGui::IsItemHovered()) return;
  if (io.MouseWheel != 0) {
    zoom(camera, view.pointAt(io.MousePos), io.MouseWheel, ui.document.drawable()->bounds.diagonal());
  }
  if (painter_.active()) {
    painter_.hover(ui, view, ImGui::IsItemActivated() && left);
  } else if (const std::optional<Hit> hit = pick(ui, view)) {
    aim_ = DragTool::dragAt(ui, view.side, *hit);
    if (!ImGui::IsItemActivated() || !left) return;
    ui.document.view.tool == Tool::Pose ? poseTool_.begin(ui, view.side, *hit)
                                        : dragTool_.begin(ui, view.side, *hit);
  }
}

Picture Viewports::show(Context& ui, const Rect& area) {
  aim_.reset();
  offer_.show(ui, area);
  const Snapshot* simulated = ui.snapshot;
  painter_.beginFrame(ui);
  if (painter_.active()) ui.snapshot = &painter_.restingBodies();
  for (int side = 0; side < kSides; ++side) {
    const float width = area.width / kSides;
    const View& view =
        views_[side] = {side, {area.x + static_cast<float>(side) * width, area.y, width, area.height}};
    const std::string name = std::string(kSideNames[side]) + ".view";
    beginArea(name.c_str(), view.rect, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
    ImGui::SetCursorPosY(ImGui::GetStyle().WindowPadding.x);
    // The overlay's buttons come first, and so get the mouse before the view behind them.
    viewOverlay(ui, view);
    ImGui::PushClipRect(view.rect.low(), view.rect.high(), false);
    ImGui::SetCursorScreenPos(view.rect.low());
    ImGui::InvisibleButton("view", {view.rect.width, view.rect.height},
                           ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                               ImGuiButtonFlags_MouseButtonMiddle);
    nameItem(ui, name);
    if (ui.document.drawable()) handleMouse(ui, view);
    poseTool_.draw(ui, view);
    if (side > 0) {
      ImGui::GetBackgroundDrawList()->AddRectFilled(
          view.rect.low(), {view.rect.x + ui.px(2), view.rect.high().y}, packed(colours::kPanel));
    }
    ImGui::PopClipRect();
    ImGui::End();
  }
  if (drag()) aim_ = drag();
  if (aim_) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  Picture picture = pictureBuilder_.compose(ui.document, ui.snapshot, {aim_, painter_.shownRegions()});
  painter_.addDots(picture);
  // Clear of the heading and the readouts.
  const View& first = views_.front();
  const ViewPoint limits =
      first.shiftOf({first.rect.width / 2 - ui.px(14), ui.px(50) - first.rect.height / 2});
  if (limits.x > 0 && limits.y > 0)
    follower_.update(ui.document.view.camera, picture, limits, drag() || poseTool_.held(), ImGui::GetTime());
  ui.snapshot = simulated;
  return picture;
}

}  // namespace elastune
