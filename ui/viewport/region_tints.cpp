#include "ui/viewport/region_tints.h"

#include "core/scene/regions.h"

namespace elastune {
namespace {

/// None is near the colour of a side or of pins.
constexpr std::array<Colour, 6> kTints = {
    {{244, 240, 226}, {96, 190, 120}, {226, 84, 104}, {66, 74, 92}, {240, 224, 80}, {240, 150, 210}}};
constexpr double kTintShare = 0.78;
constexpr size_t kMostDots = 1200;

}  // namespace

Colour regionColour(size_t region) { return kTints.at(region % kTints.size()); }

void RegionTints::update(const std::shared_ptr<const Model>& model, const std::vector<Region>& regions) {
  std::vector<Region> places;
  places.reserve(regions.size());
  for (const Region& region : regions) places.push_back({.select = region.select, .except = region.except});
  if (model == model_ && places == places_) return;
  *this = {};
  model_ = model;
  places_ = std::move(places);
  if (places_.empty()) return;
  regionOf_ = regionsOnSurface(places_, *model);
  placeDots();
}

void RegionTints::placeDots() {
  std::vector<bool> hidden(places_.size(), true);
  for (const int region : regionOf_) {
    if (region >= 0) hidden[region] = false;
  }
  if (std::ranges::count(hidden, true) == 0) return;
  std::vector<RegionSample> inside = regionSamples(places_, *model_);
  std::erase_if(inside, [&](const RegionSample& sample) { return !hidden[sample.region]; });
  ShapeValues shape;
  const size_t count = std::min(inside.size(), kMostDots);
  for (size_t i = 0; i < count; ++i) {
    const auto& [position, volume, cell, region] = inside[i * inside.size() / count];
    dots_.push_back({position, region});
    model_->cells()[cell].evaluate(position, shape);
    dotWeights_.addRow(model_->cells()[cell].nodes, shape.values);
  }
}

Colour RegionTints::tinted(Colour colour, size_t surfaceVertex) const {
  if (regionOf_.empty() || regionOf_[surfaceVertex] < 0) return colour;
  return mix(colour, regionColour(regionOf_[surfaceVertex]), kTintShare);
}

void RegionTints::addDots(BodyPicture& body, std::span<const Vec3> displacement) const {
  for (size_t i = 0; i < dots_.size(); ++i) {
    const Vec3 moved =
        displacement.empty() ? Vec3{} : dotWeights_.sum(i, [&](int node) { return displacement[node]; });
    body.dots.push_back(
        {toFloats(dots_[i].rest + moved), {}, regionColour(dots_[i].region).withOpacity(0.4)});
  }
}

}  // namespace elastune
