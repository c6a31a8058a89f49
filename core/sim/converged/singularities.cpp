#include "core/sim/converged/singularities.h"

#include <utility>

namespace elastune {
namespace {

/// The cells around a selection that holds nodes but no face. None for any other, and none in cut cells.
std::vector<int> cellsAroundPoints(const Model& model, const Selection& selection) {
  constexpr double kReach = 0.03;  // of the diagonal
  if (model.mesh->cut) return {};
  const SelectedSpace space = Selector(*model.shape)(selection);
  if (space.grain() > 0 && !space.isThread()) return {};
  const std::vector<bool> inside = space.contains(model.nodes());
  for (const Cell& cell : model.cells()) {
    const auto corners = std::span(cell.nodes).first(cell.basis == CellBasis::Brick ? 8 : 4);
    if (std::ranges::count_if(corners, [&](int node) { return inside[node]; }) >= 3) return {};
  }
  std::vector<std::array<int, 1>> points;
  for (int node = 0; node < std::ssize(inside); ++node) {
    if (inside[node]) points.push_back({node});
  }
  const SimplexTree tree(model.nodes(), points);
  const double reach = kReach * boundsOf(model.nodes()).diagonal();
  std::vector<int> cells;
  for (int c = 0; c < std::ssize(model.cells()); ++c) {
    if (std::ranges::any_of(model.cells()[c].nodes,
                            [&](int node) { return tree.nearest(model.nodes()[node], reach).has_value(); }))
      cells.push_back(c);
  }
  return cells;
}

}  // namespace

Singularities::Singularities(Converger& converger, const Problem& problem, const BodyState& state)
    : converger_(converger), model_(problem.model()), sharp_(model_.nodes().size()) {
  const Supports& supports = *problem.loads().solver.supports;
  // A pin on one axis alone is a plane of symmetry.
  for (size_t node = 0; node < sharp_.size(); ++node)
    sharp_[node] = std::ranges::all_of(std::span(supports.fixed).subspan(3 * node, 3), std::identity());
  for (const PinSpring& spring : supports.springs) {
    if (!std::ranges::all_of(problem.scene().pins[spring.pin].axes, std::identity())) continue;
    for (const int node : spring.nodes) sharp_[node] = true;
  }
  std::vector<int> zoneOf(sharp_.size(), -1);
  // A round border has an edge only where it meets the surface.
  const bool round = std::ranges::all_of(problem.scene().regions, [](const Region& region) {
    return std::holds_alternative<std::vector<Sphere>>(region.select);
  });
  for (const Patch& patch : problem.discretization().patches) {
    if (round && model_.cells()[patch.cells.front()].surface.empty()) continue;
    for (const int node : patch.nodes) {
      if (const int other = std::exchange(zoneOf[node], patch.zone); other >= 0 && other != patch.zone)
        sharp_[node] = true;
    }
  }

  const auto add = [&](const std::string& name, const Selection& selection) {
    const std::vector<int> cells = cellsAroundPoints(model_, selection);
    if (!cells.empty()) pointLoads_.push_back(name);
    cellsAtPointLoads_.insert(cellsAtPointLoads_.end(), cells.begin(), cells.end());
    for (const int cell : cells) sharp_[model_.cells()[cell].nodes.front()] = true;
  };
  // One that only keeps the body from drifting carries nothing.
  const double slight = 1e-3 * state.energy / state.maxDisplacement;
  for (size_t pin = 0; pin < state.reactions.size(); ++pin) {
    if (norm(state.reactions[pin]) > slight) add(itemName("pins", pin), problem.scene().pins[pin].select);
  }
  for (const Load& load : problem.scene().loads) {
    if (const auto* force = load.as<Force>()) add(loadName(problem.scene(), load), force->select);
  }
}

bool Singularities::isAt(const StressPeak& peak) const {
  const Cell& cell = model_.cells()[peak.cell];
  return std::ranges::any_of(cell.nodes, [&](int node) { return sharp_[node]; }) ||
         converger_.trueSurface().hasNotchNear(peak.position, cell.size());
}

std::vector<int> Singularities::cellsAtPointPins(const Problem& problem) {
  std::vector<int> cells;
  for (const Pin& pin : problem.scene().pins)
    std::ranges::copy(cellsAroundPoints(problem.model(), pin.select), std::back_inserter(cells));
  return cells;
}

}  // namespace elastune
