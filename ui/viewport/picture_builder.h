#pragma once

#include "core/sim/live/drag.h"
#include "ui/viewport/field_colours.h"
#include "ui/viewport/region_tints.h"

namespace elastune {

/// What the mouse is doing to the bodies.
struct Gesture {
  std::optional<Drag> drag;                      ///< under way, or what a press would begin
  const std::vector<Region>* regions = nullptr;  ///< if set, shown in place of the scene's
};

/// Turns a document and a snapshot into a picture, without ImGui or OpenGL.
class PictureBuilder {
 public:
  /// See FieldColours for `wake`.
  explicit PictureBuilder(std::function<void()> wake = {}) : fieldColours_(std::move(wake)) {}

  /// With no snapshot the bodies are at rest. The picture's size is left for the caller to set. Updates the
  /// view's colour scale.
  Picture compose(Document& document, const Snapshot* snapshot, const Gesture& gesture = {});

 private:
  /// One of the scene's own forces, drawn from the middle of what it acts on.
  struct ForceArrow {
    int anchor = 0;  ///< the surface vertex that it moves with
    Vec3 offset;     ///< m, from there
    Vec3 direction;
  };

  void noteForces(const Document& document);
  void addForces(BodyPicture& picture) const;
  void notePins(const Document& document, const Snapshot* snapshot);
  std::vector<Colour> surfaceColours(const ColourScale& scale, int side) const;

  std::shared_ptr<const DrawableModel> drawable_;  ///< the model that the members below were computed for
  std::shared_ptr<const PinMarks> pinned_;
  std::vector<double> pinShare_;  ///< per surface vertex: how much of the pins' colour it takes
  std::vector<int> pinDots_;      ///< surface vertices
  double groundHeight_ = 0;       ///< m, if there is no floor
  RegionTints regionTints_;
  std::vector<Force> forces_;
  std::vector<ForceArrow> forceArrows_;
  FieldColours fieldColours_;
};

}  // namespace elastune
