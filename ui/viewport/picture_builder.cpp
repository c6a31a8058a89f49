#include "ui/viewport/picture_builder.h"

#include <algorithm>

#include "core/scene/edit/pin_editing.h"
#include "ui/viewport/load_props.h"
#include "ui/widgets/theme.h"

namespace elastune {
namespace {

constexpr double kFieldShading = 0.6;  // of the lights' effect: shadows must not pass for low values

constexpr Colour kWhite{255, 255, 255};
constexpr Colour kBlack{0, 0, 0};
constexpr Colour kPinDot{176, 140, 240, 210};

double smoothStep(double from, double to, double value) {
  const double t = std::clamp((value - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

void addGhosts(Picture& picture, Ghost ghost) {
  const bool other = ghost == Ghost::Other;
  for (int side = 0; side < kSides; ++side) {
    BodyPicture& body = picture.bodies[side];
    body.ghost = other ? picture.bodies[1 - side].surface : picture.drawable->model->surface.vertices;
    body.ghostColour = other ? mix(colours::kSide[1 - side], kWhite, 0.25) : colours::kText.withOpacity(0.7);
  }
}

}  // namespace

void PictureBuilder::notePins(const Document& document, const Snapshot* snapshot) {
  const auto pinned = snapshot != nullptr ? snapshot->pinned : nullptr;
  if (drawable_ == document.drawable() && pinned_ == pinned) return;
  drawable_ = document.drawable();
  pinned_ = pinned;
  const Model& model = *drawable_->model;
  pinShare_ = pinned ? pinned->surface : std::vector<double>(model.surface.vertices.size());
  pinDots_.clear();
  for (int v = 0; v < std::ssize(pinShare_); ++v) {
    const Vec3& point = model.surface.vertices[v];
    // A tet mesh is often pinned on a face that is turned away, where the tint alone would not show.
    const auto crowds = [&](int dot) {
      return norm(model.surface.vertices[dot] - point) < 0.045 * drawable_->bounds.diagonal();
    };
    if (pinShare_[v] == 1 && model.shape->hasTets() && std::ranges::none_of(pinDots_, crowds))
      pinDots_.push_back(v);
    pinShare_[v] = smoothStep(0.3, 0.8, pinShare_[v]);
  }
  groundHeight_ = groundHeight(model, pinned ? *pinned : PinMarks());
}

void PictureBuilder::noteForces(const Document& document) {
  constexpr size_t kMostArrows = 48;  // more would hide the body, and take long to draw
  std::vector<Force> forces = loadsOf<Force>(document.scene());
  if (drawable_ == document.drawable() && forces_ == forces) return;
  forces_ = std::move(forces);
  forceArrows_.clear();
  const Model& model = *document.drawable()->model;
  const TetMesh& grid = *document.drawable()->grid;
  const PinEditor editor(*model.shape, grid);
  const size_t count = std::min(forces_.size(), kMostArrows);
  for (size_t i = 0; i < count; ++i) {
    const Force& force = forces_[i * forces_.size() / count];
    Box reach;
    for (const int v : editor.heldVertices({{force.select}})) reach.add(grid.vertices[v]);
    if (const Box* box = std::get_if<Box>(&force.select))
      reach = {document.drawable()->bounds.nearest(box->low), document.drawable()->bounds.nearest(box->high)};
    if (const auto* spheres = std::get_if<std::vector<Sphere>>(&force.select);
        spheres != nullptr && !spheres->empty())
      reach.add(document.drawable()->bounds.nearest(spheres->front().centre));  // it may hold no vertex
    if (reach.low.x > reach.high.x || force.total == Vec3{}) continue;
    const std::vector<Vec3>& points = model.surface.vertices;
    const auto anchor =
        std::ranges::min_element(points, {}, [&](const Vec3& point) { return norm(point - reach.centre()); });
    forceArrows_.push_back(
        {static_cast<int>(anchor - points.begin()), reach.centre() - *anchor, normalized(force.total)});
  }
}

void PictureBuilder::addForces(BodyPicture& picture) const {
  const double size = drawable_->bounds.diagonal();
  for (const auto& [anchor, offset, direction] : forceArrows_) {
    const Vec3 from = picture.surface[anchor] + offset;
    picture.arrows.push_back({from, from + 0.15 * size * direction, kArrowRadius * size, colours::kMuted});
  }
}

std::vector<Colour> PictureBuilder::surfaceColours(const ColourScale& scale, int side) const {
  const Surface& surface = drawable_->model->surface;
  std::vector<Colour> shades(surface.vertices.size(), colours::kSide[side]);
  for (size_t i = 0; i < shades.size(); ++i) {
    if (scale.field != ColourBy::Side) {  // untinted, or the colour bar would lie
      shades[i] = scale.colourOf(fieldColours_.values(side)[i]).withOpacity(kFieldShading);
      continue;
    }
    if (const double tone = surface.tone.empty() ? 0 : surface.tone[i]; tone != 0)
      shades[i] = mix(shades[i], tone > 0 ? kWhite : kBlack, std::abs(tone));
    shades[i] = regionTints_.tinted(shades[i], i);
    if (pinShare_[i] > 0) shades[i] = mix(shades[i], colours::kPin, pinShare_[i]);
  }
  return shades;
}

Picture PictureBuilder::compose(Document& document, const Snapshot* snapshot, const Gesture& gesture) {
  Picture picture{document.drawable(), {}, document.view.camera, {}, colours::kViewport};
  if (!picture.drawable) return picture;
  noteForces(document);  // first, as notePins() takes up the new model
  notePins(document, snapshot);
  const Scene scene = document.simulatedScene();
  const Box& rest = drawable_->bounds;
  picture.ground = {{rest.centre().x, scene.floor ? scene.floor->height : groundHeight_, rest.centre().z},
                    0.95 * rest.diagonal(),
                    scene.floor.has_value()};
  regionTints_.update(drawable_->model, gesture.regions != nullptr ? *gesture.regions : scene.regions);
  const Grip* highlight = gesture.drag && !gesture.drag->pushes() ? &gesture.drag->grip : nullptr;
  fieldColours_.update(document, snapshot);

  const Model& model = *picture.drawable->model;
  for (int side = 0; side < kSides; ++side) {
    BodyPicture& body = picture.bodies.emplace_back();
    const BodyState* state = snapshot != nullptr ? &snapshot->bodies[side] : nullptr;
    // The wireframe shows the live cells, and so the live shape.
    body.surface = state == nullptr          ? model.surface.vertices
                   : document.view.wireframe ? deformSurface(model, state->displacement)
                                             : snapshot->surfaceOf(side);
    body.colours = surfaceColours(document.view.colourScale, side);
    for (const int v : pinDots_) {  // a base on the floor needs none
      if (!scene.floor || model.surface.vertices[v].y != scene.floor->height)
        body.dots.push_back({toFloats(body.surface[v]), {}, kPinDot});
    }
    regionTints_.addDots(body, state != nullptr ? std::span(state->displacement) : std::span<const Vec3>());
    for (size_t i = 0; highlight != nullptr && i < body.colours.size(); ++i) {
      const double share =
          smoothStep(highlight->radius, 0, norm(model.surface.vertices[i] - highlight->centre));
      if (share > 0) body.colours[i] = mix(body.colours[i], colours::kLoad, 0.55 * share);
    }
    if (document.view.wireframe) {
      const Wireframe& wireframe = picture.drawable->wireframe;
      body.wireframe = wireframe.points;
      for (size_t i = 0; state != nullptr && i < body.wireframe.size(); ++i)
        body.wireframe[i] +=
            wireframe.attachments.sum(i, [&](int node) { return state->displacement[node]; });
    }
    if (state != nullptr && !document.view.drop) addForces(body);
  }
  if (snapshot != nullptr) addLoads(picture, *snapshot, document.view.colourBy == ColourBy::Pressure);
  if (gesture.drag && snapshot != nullptr && !snapshot->bodies[0].drag) addAim(picture, *gesture.drag);
  if (document.view.ghost != Ghost::None) addGhosts(picture, document.view.ghost);
  return picture;
}

}  // namespace elastune
