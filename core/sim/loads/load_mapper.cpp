#include "core/sim/loads/load_mapper.h"

#include <algorithm>
#include <map>
#include <utility>

#include "core/mesh/cells/cubature.h"

namespace elastune {
namespace {

// Pinned material is held by springs of E / ℓ² per volume, where ℓ is this share of its cell. The clamp then
// gives as if it lay about ℓ deeper, which makes up for a cell's being unable to bend sharply at the clamp's
// edge.
constexpr double kHoldLength = 0.1;
/// The same for a selection that is thinner than the samples are apart, such as a plane. No cell need bend
/// there.
constexpr double kThinHoldLength = 0.005;

template <class Picks>
double totalOf(const Picks& picks) {
  double total = 0;
  for (const auto& pick : picks) total += pick.weight;
  return total;
}

/// Samples the selected part of a triangle, which is quartered up to `depth` times along the selection's
/// border.
void addSelected(const std::array<Vec3, 3>& triangle, const SelectedSpace& space, int depth,
                 std::vector<SurfacePoint>& selected) {
  const auto& [a, b, c] = triangle;
  const SelectedSpace near = space.near(boundsOf({a, b, c}));
  if (near.empty()) return;
  std::vector<SurfacePoint> points = triangleRule(a, b - a, c - a);
  const bool whole =
      std::erase_if(points, [&](const SurfacePoint& p) { return !near.contains(p.position); }) == 0 &&
      near.contains(a) && near.contains(b) && near.contains(c);
  if (whole || depth == 0) {
    selected.insert(selected.end(), points.begin(), points.end());
    return;
  }
  const Vec3 ab = (a + b) / 2, bc = (b + c) / 2, ca = (c + a) / 2;
  for (const std::array<Vec3, 3>& quarter : {std::array{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {bc, ca, ab}})
    addSelected(quarter, near, depth - 1, selected);
}

}  // namespace

/// A selected point of a cell's material or surface.
struct LoadMapper::Pick {
  int cell = 0;
  int sample = 0;
  Vec3 position;
  double weight = 0;  ///< m³, or m² on the surface
  double holdLength = kHoldLength;
};

LoadMapper::LoadMapper(const Model& model)
    : mesh_(*model.mesh), ownTets_(model.shape->tets), selector_(*model.shape) {
  for (const Cell& cell : mesh_.cells) {
    Box& bounds = bounds_.emplace_back();
    for (const MaterialPoint& sample : cell.samples) bounds.add(sample.position);
    bounds = bounds.widened(mesh_.sampleSpacing);
    for (size_t n = 0; n < cell.nodes.size() && !mesh_.cut; ++n) bounds.add(mesh_.nodes[cell.nodes[n]]);
  }
}

HeldMaterial LoadMapper::hold(const std::vector<Pin>& pins) const {
  Supports supports{FixedMask(3 * mesh_.nodes.size())};
  std::vector<int> pinOf(supports.fixed.size(), -1);
  std::map<int, std::vector<std::array<bool, 3>>> taken;  // by cell, per sample
  for (int p = static_cast<int>(pins.size()) - 1; p >= 0; --p) {
    selectFor(itemName("pins", p), [&] {
      const Pin& pin = pins[p];
      const std::vector<int> nodes = nodesIn(pin.select);
      for (const int node : nodes) {
        if (pin.spares(mesh_.nodes[node])) continue;
        for (int axis = 0; axis < 3; ++axis) {
          if (pin.axes[axis] && std::exchange(supports.fixed[3 * node + axis], 1) == 0)
            pinOf[3 * node + axis] = p;
        }
      }
      if (keepsToNodes(pin.select, nodes) || (!nodes.empty() && followsBorderOf(pin.select))) return;
      std::vector<Pick> picks = samplesIn(pin.select, true);
      if (!nodes.empty() && standFor(nodes, picks)) picks = samplesIn(pin.select, false);
      if (nodes.empty() && picks.empty()) refuse();
      std::erase_if(picks, [&](const Pick& pick) { return pin.spares(pick.position); });
      for (auto first = picks.begin(); first != picks.end();) {
        const auto end =
            std::find_if(first, picks.end(), [&](const Pick& pick) { return pick.cell != first->cell; });
        taken[first->cell].resize(mesh_.cells[first->cell].samples.size());
        addSprings({first, end}, p, pin.axes, taken[first->cell], supports);
        first = end;
      }
    });
  }
  return {pins, std::make_shared<const Supports>(std::move(supports)), std::move(pinOf)};
}

std::shared_ptr<const WeightedNodes> LoadMapper::weightsOf(const Selection& selection) const {
  const std::vector<int> nodes = nodesIn(selection);
  const bool atNodes = keepsToNodes(selection, nodes);
  std::vector<Pick> picks = surfaceIn(selection, atNodes ? nodes : std::vector<int>());
  if (picks.empty() && !atNodes) picks = samplesIn(selection, true);
  if (!picks.empty()) return meanOf(picks);
  if (nodes.empty()) refuse();
  return std::make_shared<const WeightedNodes>(
      WeightedNodes{nodes, std::vector(nodes.size(), 1 / static_cast<double>(nodes.size()))});
}

std::shared_ptr<const WeightedNodes> LoadMapper::weightsOf(const Grip& grip, const HeldMaterial& held) const {
  const CellPoint start = nearestMaterial(mesh_, grip.centre);
  const double least = mesh_.fitted ? grip.radius / 2 : 2 * norm(mesh_.sampleSpacing);
  const double radius = std::max(grip.radius, norm(start.position - grip.centre) + least);
  std::vector<SelectedSpace> pinned;
  pinned.reserve(held.pins.size());
  for (const Pin& pin : held.pins) pinned.push_back(selector_(pin.select));
  std::vector<bool> reached(mesh_.nodes.size()), visited(mesh_.cells.size());
  reached[mesh_.cells[start.cell].nodes.front()] = true;
  std::vector<Pick> picks;
  bool sampled = false;
  for (bool grown = true; std::exchange(grown, false);) {
    for (int c = 0; c < std::ssize(mesh_.cells); ++c) {
      const Cell& cell = mesh_.cells[c];
      if (visited[c] || norm(bounds_[c].nearest(grip.centre) - grip.centre) > radius ||
          std::ranges::none_of(cell.nodes, [&](int node) { return reached[node]; }))
        continue;
      visited[c] = true;
      std::vector<std::pair<SelectedSpace, const Pin*>> near;
      for (size_t p = 0; p < pinned.size(); ++p) {
        if (near.emplace_back(pinned[p].near(bounds_[c]), &held.pins[p]).first.empty()) near.pop_back();
      }
      bool touched = c == start.cell;
      for (const auto& [position, volume] : cell.samples) {
        const double falloff = 1 - dot(position - grip.centre, position - grip.centre) / (radius * radius);
        const auto holdsIt = [&, at = position](const auto& pin) {
          return std::ranges::all_of(pin.second->axes, std::identity()) && pin.first.contains(at) &&
                 !pin.second->spares(at);
        };
        touched = touched || falloff > 0;
        sampled = sampled || falloff > 0;
        if (falloff > 0 && std::ranges::none_of(near, holdsIt))
          picks.push_back({c, 0, position, falloff * falloff * volume});
      }
      for (const int node : cell.nodes) reached[node] = reached[node] || touched;
      grown = grown || touched;
    }
  }
  // The grip may be so small beside the nearest cell that it reaches none of its samples.
  const auto holdsStart = [&](const Pin& pin) {
    return std::ranges::all_of(pin.axes, std::identity()) && selector_(pin.select).contains(start.position) &&
           !pin.spares(start.position);
  };
  if (!sampled && std::ranges::none_of(held.pins, holdsStart))
    picks.push_back({start.cell, 0, start.position, 1});
  return picks.empty() ? nullptr : meanOf(picks);
}

SparseRows LoadMapper::probe(const std::vector<Vec3>& points) const {
  SparseRows rows;
  ShapeValues shape;
  for (const Vec3& point : points) {
    if (!mesh_.quadratic()) {
      const auto nearest =
          std::ranges::min_element(mesh_.nodes, {}, [&](const Vec3& node) { return norm(node - point); });
      rows.addRow(std::array{static_cast<int>(nearest - mesh_.nodes.begin())}, std::array{1.0});
      continue;
    }
    const auto [cell, position] = nearestMaterial(mesh_, point);
    mesh_.cells[cell].evaluate(position, shape);
    rows.addRow(mesh_.cells[cell].nodes, shape.values);
  }
  return rows;
}

void LoadMapper::refuse() const {
  throw InputError("it selects none of the body, which " + selector_.extent());
}

bool LoadMapper::namesNodes(const Selection& selection) const {
  const std::vector<Vec3>& vertices = ownTets_.vertices;
  return namesVertices(selection) && !mesh_.cut && !mesh_.fitted && mesh_.nodes.size() >= vertices.size() &&
         std::equal(vertices.begin(), vertices.end(), mesh_.nodes.begin());
}

bool LoadMapper::followsBorderOf(const Selection& selection) const {
  return mesh_.fitted &&
         (std::holds_alternative<Box>(selection) || std::holds_alternative<std::vector<Sphere>>(selection));
}

bool LoadMapper::keepsToNodes(const Selection& selection, const std::vector<int>& nodes) const {
  return !nodes.empty() && (!mesh_.quadratic() || namesNodes(selection));
}

std::vector<int> LoadMapper::nodesIn(const Selection& selection) const {
  if (mesh_.cut) return {};
  std::vector<bool> inside(mesh_.nodes.size());
  if (namesNodes(selection)) {
    for (const int vertex : selector_.verticesOf(selection)) inside[vertex] = true;
    for (const Cell& cell : mesh_.cells) {
      if (!mesh_.quadratic()) break;
      size_t middle = cell.nodes.size() - cellEdges(cell.basis).size();
      for (const auto& [a, b] : cellEdges(cell.basis))
        inside[cell.nodes[middle++]] = inside[cell.nodes[a]] && inside[cell.nodes[b]];
    }
  } else {
    inside = selector_(selection).contains(mesh_.nodes);
  }
  for (size_t c = 0; c < mesh_.cells.size() && followsBorderOf(selection); ++c) {
    // A curved face may stray from the border that its corners lie on.
    const std::vector<int>& own = mesh_.cells[c].nodes;
    for (size_t n = 4; n < own.size(); ++n) {
      const auto isInside = [&](int corner) { return inside[own[corner]]; };
      inside[own[n]] = mesh_.cubic() ? std::ranges::all_of(cubicNodes()[n], isInside)
                                     : std::ranges::all_of(cellEdges(CellBasis::Tet)[n - 4], isInside);
    }
  }
  std::vector<int> nodes;
  for (int node = 0; node < std::ssize(inside); ++node) {
    if (inside[node]) nodes.push_back(node);
  }
  return nodes;
}

std::vector<LoadMapper::Pick> LoadMapper::samplesIn(const Selection& selection, bool mayBeThin) const {
  std::vector<Pick> solid, all;
  double inside = 0;
  const SelectedSpace space = selector_(selection);
  for (int c = 0; c < std::ssize(mesh_.cells); ++c) {
    const SelectedSpace near = space.near(bounds_[c]);
    if (near.empty()) continue;
    const Cell& cell = mesh_.cells[c];
    const SelectedSpace flat = near.flatPart();
    for (int s = 0; s < std::ssize(cell.samples); ++s) {
      const MaterialPoint& sample = cell.samples[s];
      const auto addIfBeside = [&](const Vec3& place, std::vector<Pick>& picks) {
        if (Box{sample.position, sample.position}.widened(mesh_.sampleSpacing).nearest(place) == place &&
            (mesh_.cut || cell.holds(place)))
          picks.push_back({c, s, place, sample.volume, kThinHoldLength});
      };
      const Vec3 nearest = near.nearest(sample.position);
      addIfBeside(nearest, all);
      if (nearest == sample.position) {
        solid.push_back({c, s, nearest, sample.volume});
        inside += sample.volume;
      } else if (mayBeThin && !flat.empty()) {
        addIfBeside(flat.nearest(sample.position), solid);
      }
    }
  }
  return mayBeThin && inside < totalOf(all) / 3 ? all : solid;
}

bool LoadMapper::standFor(const std::vector<int>& nodes, const std::vector<Pick>& picks) const {
  constexpr double kMostUnheld = 0.75;  // of the shape functions: about a fifth of a cell from the face
  ShapeValues shape;
  return std::ranges::all_of(picks, [&](const Pick& pick) {
    if (pick.holdLength != kThinHoldLength) return true;
    const Cell& cell = mesh_.cells[pick.cell];
    cell.evaluate(pick.position, shape);
    double unheld = 0;
    for (size_t n = 0; n < cell.nodes.size(); ++n)
      unheld += std::ranges::binary_search(nodes, cell.nodes[n]) ? 0 : std::abs(shape.values[n]);
    return unheld < kMostUnheld;
  });
}

std::vector<LoadMapper::Pick> LoadMapper::surfaceIn(const Selection& selection,
                                                    const std::vector<int>& nodes) const {
  const SelectedSpace space = selector_(selection);
  std::vector<Pick> picks;
  ShapeValues shape;
  for (int c = 0; c < std::ssize(mesh_.cells); ++c) {
    const Cell& cell = mesh_.cells[c];
    if (cell.surface.empty()) continue;
    const SelectedSpace near = space.near(bounds_[c]);
    if (near.empty()) continue;
    const auto onSelectedFace = [&](const Vec3& position) {
      cell.evaluate(position, shape);
      for (size_t n = 0; n < cell.nodes.size(); ++n) {
        if (std::abs(shape.values[n]) > 1e-9 && !std::ranges::binary_search(nodes, cell.nodes[n]))
          return false;
      }
      return true;
    };
    constexpr int kQuarterings = 5;
    const bool clips = nodes.empty() && !mesh_.cut;
    std::vector<SurfacePoint> clipped;
    for (size_t f = 0; clips && f < cell.faces.size(); ++f)
      addSelected(cell.faces[f], near, kQuarterings, clipped);
    for (const auto& [position, area] : clips ? clipped : cell.surface) {
      if (norm(area) > 0 && (nodes.empty() ? near.contains(position) : onSelectedFace(position)))
        picks.push_back({c, 0, position, norm(area)});
    }
  }
  return picks;
}

std::shared_ptr<const WeightedNodes> LoadMapper::meanOf(const std::vector<Pick>& picks) const {
  const double total = totalOf(picks);
  Vec3 centroid;
  for (const Pick& pick : picks) centroid += pick.weight / total * pick.position;
  std::map<int, std::vector<std::pair<double, Vec3>>> byCell;
  ShapeValues shape;
  for (const Pick& pick : picks) {
    mesh_.cells[pick.cell].evaluate(pick.position, shape);
    auto& sums = byCell[pick.cell];
    sums.resize(shape.values.size());
    for (size_t n = 0; n < sums.size(); ++n) {
      sums[n].first += pick.weight * shape.values[n];
      sums[n].second += pick.weight * shape.values[n] * (pick.position - centroid);
    }
  }
  std::map<int, std::pair<double, Vec3>> byNode;
  for (const auto& [cell, sums] : byCell) {
    for (size_t n = 0; n < sums.size(); ++n) {
      auto& [weight, moment] = byNode[mesh_.cells[cell].nodes[n]];
      weight += sums[n].first;
      moment += sums[n].second;
    }
  }
  WeightedNodes weighted;
  for (const auto& [node, sums] : byNode) {
    weighted.nodes.push_back(node);
    weighted.weights.push_back(sums.first / total);
    weighted.moments.push_back(sums.second / total);
  }
  return std::make_shared<const WeightedNodes>(std::move(weighted));
}

void LoadMapper::addSprings(std::span<const Pick> picks, int pin, const std::array<bool, 3>& axes,
                            std::vector<std::array<bool, 3>>& taken, Supports& supports) const {
  const Cell& cell = mesh_.cells[picks.front().cell];
  const size_t count = cell.nodes.size();
  const double size = cell.size();
  std::map<std::array<bool, 3>, std::vector<double>> matrices;  // by the axes that they act on
  ShapeValues shape;
  for (const Pick& pick : picks) {
    std::array<bool, 3> free{};
    for (int axis = 0; axis < 3; ++axis)
      free[axis] = axes[axis] && !std::exchange(taken[pick.sample][axis], true);
    std::vector<double>& matrix = matrices[free];
    matrix.resize(count * count);
    cell.evaluate(pick.position, shape);
    for (size_t a = 0; a < count; ++a) {
      const double weight = pick.weight * shape.values[a] / std::pow(pick.holdLength * size, 2);
      for (size_t b = 0; b < count; ++b) matrix[a * count + b] += weight * shape.values[b];
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (std::ranges::all_of(cell.nodes, [&](int node) { return supports.fixed[3 * node + axis] != 0; }))
      continue;
    PinSpring spring{pin, axis, picks.front().cell, cell.nodes, Field(count * count)};
    for (const auto& [free, matrix] : matrices) {
      if (free[axis]) addScaled(spring.matrix, 1, matrix);
    }
    if (maxAbs(spring.matrix) > 0) supports.springs.push_back(std::move(spring));
  }
}

}  // namespace elastune
