#pragma once

#include "core/sim/tuning/gallery.h"
#include "render/renderer.h"
#include "ui/context.h"
#include "ui/viewport/picture_builder.h"
#include "ui/viewport/screenshot.h"

namespace elastune {

/// The tiles of a gallery as captioned pictures in a grid, all through one camera. Needs a current OpenGL
/// context for as long as it lives.
class GallerySheet {
 public:
  explicit GallerySheet(std::vector<GalleryEntry> entries)
      : entries_(std::move(entries)), cells_(entries_.size()) {}

  /// Takes the scene and the direction of view from `document`, and the colour of `side`. Call it first.
  void setView(const Document& document, int side);

  const std::vector<GalleryEntry>& entries() const { return entries_; }
  const std::optional<GalleryTile>& tile(size_t index) const { return cells_[index].tile; }
  void setTile(size_t index, GalleryTile tile);
  size_t solvedCount() const;
  /// How many solved tiles have no picture, or one from another size or camera.
  size_t staleCount() const;

  /// Fits the grid into `area`, whose units hold `density` pixels each.
  void layOut(const Rect& area, float gap, float density);
  Rect placeOf(size_t index) const;
  /// Renders the picture of one stale tile, if there is any.
  void renderNext();

  // These draw into the current ImGui window.
  void drawTile(size_t index, const Theme& theme) const;
  /// `place` must have the shape of a tile.
  void drawEnlarged(size_t index, const Rect& place, const Theme& theme);

 private:
  struct Cell {
    std::optional<GalleryTile> tile;
    std::unique_ptr<Texture> picture;
    bool stale = false;
    std::vector<Vec3> outline;  ///< some points of its surface
  };

  Picture pictureOf(const GalleryTile& tile);
  std::unique_ptr<Texture> render(const GalleryTile& tile, const Rect& place);
  /// Around the body at rest and the tiles that hold, but for any that goes far beyond the others.
  void frame();
  void draw(size_t index, const Texture* picture, const Rect& place, ImFont* font, const Theme& theme) const;

  Document document_;
  int side_ = 0;
  std::vector<GalleryEntry> entries_;
  std::vector<Cell> cells_;
  std::shared_ptr<const PinMarks> pinned_;

  Camera camera_;
  bool framingDue_ = true;
  PictureBuilder builder_;
  Renderer renderer_{true};
  Rect first_;  ///< the place of the first tile
  float gap_ = 0, density_ = 1;
  size_t columns_ = 1;
  std::unique_ptr<Texture> enlarged_;
  size_t enlargedIndex_ = 0;
};

/// The bytes of a PNG file of the whole sheet, under a heading.
std::string renderGallery(GallerySheet& sheet, const std::string& heading, const ScreenshotLayout& layout);

}  // namespace elastune
