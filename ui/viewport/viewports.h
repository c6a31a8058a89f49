#pragma once

#include "ui/bars/coarser_offer.h"
#include "ui/viewport/camera_follower.h"
#include "ui/viewport/drag_tool.h"
#include "ui/viewport/picture_builder.h"
#include "ui/viewport/pin_painter.h"
#include "ui/viewport/pose_tool.h"

namespace elastune {

/// The two views: hands the mouse to the camera or the tool, and composes their picture.
class Viewports {
 public:
  /// `wake` is called from other threads when there is something new to show.
  explicit Viewports(std::function<void()> wake) : poseTool_(wake), pictureBuilder_(std::move(wake)) {}

  /// Lays the views out in `area`, and returns what to draw under their overlays.
  Picture show(Context& ui, const Rect& area);

  /// Ends the drag without leaving a held load, for when its body has been replaced.
  void dropDrag(Context& ui) { dragTool_.end(ui, false); }
  const std::optional<Drag>& drag() const { return dragTool_.drag(); }
  /// Takes up the work of a pose, also while the views are not shown.
  void update(Context& ui) { poseTool_.update(ui); }
  /// Whether a gesture is under way that would be lost with the model.
  bool busy() const { return drag() || posing() || painter_.stroking(); }
  bool posing() const { return poseTool_.active(); }
  bool animating() const { return follower_.moving(); }
  const std::array<View, kSides>& views() const { return views_; }

 private:
  void handleMouse(Context& ui, const View& view);
  std::optional<Hit> pick(const Context& ui, const View& view) const;

  std::array<View, kSides> views_;
  DragTool dragTool_;
  PoseTool poseTool_;
  PinPainter painter_;
  CoarserOffer offer_;
  PictureBuilder pictureBuilder_;
  CameraFollower follower_;
  std::optional<Drag> aim_;  ///< what a press would begin
};

}  // namespace elastune
