#pragma once

#include "core/material/material.h"
#include "core/scene/models.h"
#include "render/picture.h"
#include "ui/colour_scale.h"

namespace elastune {

constexpr int kSides = 2;
constexpr std::array<const char*, kSides> kSideNames = {"A", "B"};

/// A scene and its model, ready to show.
struct OpenedScene {
  LoadedScene loaded;
  std::shared_ptr<const DrawableModel> drawable;
  std::string title;
};

/// How the scene is looked at and handled. None of it is simulated.
struct ViewState {
  Camera camera;
  bool wireframe = false;
  ColourBy colourBy = ColourBy::Side;
  ColourScale colourScale;  ///< of the colours on show
  Ghost ghost = Ghost::None;
  bool screenshotDue = false;
  bool paused = false;
  LoadMode loadMode = LoadMode::SameForce;
};

/// Something to tell the user until it is dismissed.
struct Notice {
  std::string text;
  bool isError = false;
};

/// What the window edits: a scene that always has two valid materials, with its model and the view of it.
class Document {
 public:
  Document();

  /// Throws InputError, and changes nothing, if a material is unusable.
  void open(OpenedScene opened);

  const Scene& scene() const { return scene_; }
  /// The scene as it was opened: what the reset buttons go back to.
  const Scene& original() const { return original_; }
  const std::string& title() const { return title_; }
  /// Null until something has been opened.
  const std::shared_ptr<const DrawableModel>& drawable() const { return drawable_; }
  const MaterialSpec& spec(int side) const { return scene_.materials[side]; }
  const Material& material(int side) const { return materials_[side]; }

  /// Every edit ends here. If a material is unusable, nothing changes and `notice` says why.
  bool setScene(Scene scene);
  /// Says why an edit was not made, until the next one that is.
  void refuse(const std::string& reason);
  /// While linked, the other side takes its E and ν.
  bool setMaterial(int side, const MaterialSpec& spec);
  /// Keeps E, ν, α and the volume part; the shape parameters are the new family's defaults.
  bool setFamily(int side, const std::string& family);
  void swapSides();

  bool linked() const { return linked_; }
  /// Linking gives B the E and ν of A.
  void setLinked(bool linked);

  bool hasGravity() const { return scene_.gravity != Vec3{}; }
  void setGravity(bool on);
  void addLoad(const HeldLoad& load);
  void removeLoad(size_t index);
  void removeLoads();

  /// Whether both sides measure the same Lamé parameters, and so agree under small loads.
  bool sidesMatch() const;

  ViewState view;
  Notice notice;

 private:
  void adopt(Scene scene);

  Scene scene_;
  Scene original_;
  std::vector<Material> materials_;
  std::shared_ptr<const DrawableModel> drawable_;
  std::string title_;
  bool linked_ = true;
  bool noticeIsRefusal_ = false;
};

}  // namespace elastune
