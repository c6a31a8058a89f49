#pragma once

#include "core/scene/edit/pin_editing.h"
#include "ui/viewport/view.h"

namespace elastune {

/// The brush and the box that pin and free vertices, or paint a region. While one is chosen the bodies are
/// shown at rest, where pins hold them, so that nothing moves under the mouse. A stroke reaches the document
/// when it ends.
class PinPainter {
 public:
  /// Follows the document, and puts the tool away on Escape.
  void beginFrame(Context& ui);

  bool active() const { return resting_.model != nullptr; }
  bool stroking() const { return stroke_.has_value(); }
  /// With the pins as they would be if the stroke ended now.
  const Snapshot& restingBodies() const { return resting_; }

  /// Likewise the regions; null while no tool is chosen.
  const std::vector<Region>* shownRegions() const { return active() ? &shownRegions_ : nullptr; }

  /// Shows the cursor in the view under the mouse, and starts a stroke if the button was just `pressed`.
  void hover(Context& ui, const View& view, bool pressed);
  void continueStroke(Context& ui, const View& view);

  /// Marks every pinned vertex, also those inside and behind the body.
  void addDots(Picture& picture) const;

 private:
  struct Stroke {
    int side = 0;
    bool erase = false;
    ImVec2 start, last;
    std::vector<int> vertices;  ///< of the grid, ascending
  };

  void brushTo(const Context& ui, const View& view, ImVec2 cursor);
  PinEditor editor() const { return {*resting_.model->shape, *grid_}; }
  std::vector<Pin> editedPins() const;
  std::vector<Region> editedRegions() const;
  void showPins();

  Snapshot resting_;       ///< without a model while no tool is chosen
  std::vector<Pin> pins_;  ///< the document's
  std::vector<Region> regions_, shownRegions_;
  std::optional<size_t> region_;  ///< as in PinTool
  std::shared_ptr<const TetMesh> grid_;
  std::vector<int> held_;  ///< the pinned vertices of the grid
  std::optional<Stroke> stroke_;
};

}  // namespace elastune
