#include "core/scene/edit/pin_editing.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <set>

namespace elastune {
namespace {

/// The depth of an end, as a share of the part's length.
constexpr double kEndShare = 0.04;

std::vector<int> difference(const std::vector<int>& all, const std::vector<int>& some) {
  std::vector<int> rest;
  std::ranges::set_difference(all, some, std::back_inserter(rest));
  return rest;
}

/// Held at rest on every axis, as painting makes it.
bool isPainted(const Pin& pin) {
  return std::holds_alternative<std::vector<Sphere>>(pin.select) && pin == Pin{pin.select};
}

}  // namespace

std::vector<Sphere> PinEditor::spheresAround(const std::vector<int>& vertices) const {
  constexpr double kOfEdge = 0.87;  // just over half the diagonal of a cubic cell, so that no gaps are left
  std::vector<double> shortest(grid_.vertices.size(), Box::kFar);
  for (const Tet& tet : grid_.tets) {
    for (const int a : tet) {
      for (const int b : tet)
        shortest[a] =
            a == b ? shortest[a] : std::min(shortest[a], norm(grid_.vertices[a] - grid_.vertices[b]));
    }
  }
  std::vector<Sphere> spheres;
  spheres.reserve(vertices.size());
  for (const int v : vertices) spheres.push_back({grid_.vertices[v], kOfEdge * shortest[v]});
  return spheres;
}

std::optional<Pin> PinEditor::sparing(Pin pin, const std::vector<int>& freed) const {
  std::vector<int> all(grid_.vertices.size());
  std::iota(all.begin(), all.end(), 0);
  const std::vector<Sphere> around = spheresAround(all);
  pin.select = selector_.valid(pin.select);
  if (auto* own = std::get_if<std::vector<Sphere>>(&pin.select)) {
    // Painted spheres just go, and may leave their neighbours as they are.
    std::erase_if(*own, [&](const Sphere& sphere) {
      return std::ranges::any_of(freed, [&](int v) {
        return norm(sphere.centre - around[v].centre) + sphere.radius <= 1.001 * around[v].radius;
      });
    });
  }
  const SelectedSpace space = selector_(pin.select);
  const std::vector<bool> inside = space.contains(grid_.vertices);
  const bool betweenVertices = std::ranges::count(inside, true) == 0;
  bool touched = space.empty(), left = false;
  for (const int v : all) {
    const auto& [centre, radius] = around[v];
    const bool holds = betweenVertices ? norm(space.nearest(centre) - centre) < radius : inside[v];
    if (!holds || pin.spares(centre)) continue;
    const bool isFreed = std::ranges::binary_search(freed, v);
    if (isFreed) pin.except.push_back(around[v]);
    (isFreed ? touched : left) = true;
  }
  return touched && !left ? std::nullopt : std::optional(std::move(pin));
}

std::vector<int> PinEditor::heldVertices(const std::vector<Pin>& pins) const {
  std::set<int> held;
  for (const Pin& pin : pins) {
    if (pin.axes == std::array<bool, 3>{}) continue;
    const std::vector<bool> inside = selector_.covers(pin.select, pin.except, grid_.vertices);
    for (int v = 0; v < std::ssize(inside); ++v) {
      if (inside[v]) held.insert(v);
    }
  }
  return {held.begin(), held.end()};
}

std::vector<Pin> PinEditor::withPinned(std::vector<Pin> pins, const std::vector<int>& vertices) const {
  const std::vector<int> added = difference(vertices, heldVertices(pins));
  if (added.empty()) return pins;
  auto painted = std::ranges::find_if(pins, isPainted);
  if (painted == pins.end()) painted = pins.insert(painted, {std::vector<Sphere>()});
  std::ranges::copy(spheresAround(added), std::back_inserter(std::get<std::vector<Sphere>>(painted->select)));
  return pins;
}

std::vector<Pin> PinEditor::withoutPinned(const std::vector<Pin>& pins,
                                          const std::vector<int>& vertices) const {
  std::vector<Pin> kept;
  for (const Pin& pin : pins) {
    if (std::optional<Pin> rest = sparing(pin, vertices)) kept.push_back(std::move(*rest));
  }
  return kept;
}

Box boundsAround(const TetMesh& grid) {
  const Box bounds = boundsOf(grid.vertices);
  return bounds.widened(1e-3 * bounds.diagonal() * Vec3{1, 1, 1});
}

Region newRegion(const std::vector<Region>& others) {
  constexpr double kStiffness = 10;
  for (size_t number = others.size() + 1;; ++number) {
    const std::string name = "Region " + std::to_string(number);
    if (std::ranges::count(others, name, &Region::name) == 0)
      return {name, std::vector<Sphere>(), {}, kStiffness};
  }
}

Region PinEditor::withPainted(Region region, const std::vector<int>& vertices) const {
  const std::vector<int> own = heldVertices({{.select = region.select, .except = region.except}});
  const std::vector<int> added = difference(vertices, own);
  if (added.empty()) return region;
  if (!std::holds_alternative<std::vector<Sphere>>(region.select) || !region.except.empty()) {
    region.select = spheresAround(own);
    region.except.clear();
  }
  std::ranges::copy(spheresAround(added), std::back_inserter(std::get<std::vector<Sphere>>(region.select)));
  return region;
}

std::optional<Region> PinEditor::withErased(Region region, const std::vector<int>& vertices) const {
  std::optional<Pin> rest = sparing({.select = region.select, .except = region.except}, vertices);
  if (!rest) return std::nullopt;
  region.select = std::move(rest->select);
  region.except = std::move(rest->except);
  return region;
}

std::vector<int> PinEditor::brushVertices(const Vec3& centre, double radius) const {
  std::vector<double> distance;
  distance.reserve(grid_.vertices.size());
  for (const Vec3& vertex : grid_.vertices) distance.push_back(norm(vertex - centre));
  const double nearest = std::ranges::min(distance);
  const auto inside = [&](int v) { return distance[v] <= std::max(radius, nearest); };

  // The parts of the ball's own mesh: a corner outside it is replaced by one inside, and so joins nothing.
  TetMesh ball{grid_.vertices};
  for (Tet tet : grid_.tets) {
    const auto first = std::ranges::find_if(tet, inside);
    if (first == tet.end()) continue;
    std::ranges::replace_if(
        tet, [&](int v) { return !inside(v); }, int{*first});
    ball.tets.push_back(tet);
  }
  const std::vector<int> part = connectedParts(ball);
  const int touched = part[std::ranges::find(distance, nearest) - distance.begin()];
  std::vector<int> vertices;
  for (int v = 0; v < std::ssize(part); ++v) {
    if (inside(v) && part[v] == touched) vertices.push_back(v);
  }
  return vertices;
}

Pin PinEditor::endPin(int axis, bool high) const {
  const auto depth = [&](int v) { return high ? -grid_.vertices[v][axis] : grid_.vertices[v][axis]; };
  struct Extent {
    double first = Box::kFar, last = -Box::kFar;
    double firstFace = Box::kFar;  ///< the least depth that takes in three corners of a tet
  };
  const std::vector<int> part = connectedParts(grid_);
  std::vector<Extent> extents(1 + std::ranges::max(part));
  for (const Tet& tet : grid_.tets) {
    std::array depths{depth(tet[0]), depth(tet[1]), depth(tet[2]), depth(tet[3])};
    std::ranges::sort(depths);
    Extent& extent = extents[part[tet[0]]];
    extent = {std::min(extent.first, depths[0]), std::max(extent.last, depths[3]),
              std::min(extent.firstFace, depths[2])};
  }
  const auto limit = [](const Extent& e) {
    return std::max(std::lerp(e.first, e.last, kEndShare), e.firstFace + 1e-6 * (e.last - e.first));
  };
  if (extents.size() == 1) {
    Box slab = boundsAround(grid_);
    (high ? slab.low : slab.high)[axis] = high ? -limit(extents[0]) : limit(extents[0]);
    return {.select = slab};
  }
  std::vector<int> held;
  for (int v = 0; v < std::ssize(part); ++v) {
    if (depth(v) <= limit(extents[part[v]])) held.push_back(v);
  }
  return {.select = materialSpannedBy(grid_, held)};
}

}  // namespace elastune
