#include "core/sim/meshing/brick_planes.h"

#include <set>

namespace elastune {
namespace {

// Shares of a cell. A side that is this near to a face counts as on it, as a pin's box often has a margin.
constexpr double kPinMargin = 0.05, kRegionMargin = 1e-4;
constexpr double kFarthestMove = 0.35;
/// Along one axis. More, as from a voxel painting, would multiply the cells.
constexpr size_t kMostSides = 12;

std::vector<double> planesAlong(int axis, const BoxSpec& box,
                                const std::vector<std::pair<Box, double>>& parts) {
  const int cells = box.cells.at(axis);
  const double length = box.size[axis], step = length / cells;
  std::set<double> sides{0, length};
  bool needed = false;
  for (const auto& [part, margin] : parts) {
    for (double side : {part.low[axis], part.high[axis]}) {
      const double even = length * std::round(side / step) / cells;
      if (std::abs(side - even) < margin * step) side = even;
      const auto isSame = [&, reach = margin * step](double other) { return std::abs(other - side) < reach; };
      if (side < 0 || side > length || std::ranges::any_of(sides, isSame)) continue;
      sides.insert(side);
      needed = needed || side != even;
    }
  }
  if (!needed || sides.size() > kMostSides + 2) return {};
  std::set<double> planes = sides;
  for (int i = 1; i < cells; ++i) {
    const double even = length * i / cells;
    if (std::ranges::none_of(sides,
                             [&](double side) { return std::abs(side - even) < kFarthestMove * step; }))
      planes.insert(even);
  }
  return {planes.begin(), planes.end()};
}

}  // namespace

BrickPlanes brickPlanes(const BoxSpec& box, const std::vector<Pin>& pins,
                        const std::vector<Region>& regions) {
  std::vector<std::pair<Box, double>> parts;
  for (const Region& region : regions) {
    if (const Box* part = std::get_if<Box>(&region.select)) parts.emplace_back(*part, kRegionMargin);
  }
  for (const Pin& pin : pins) {
    if (const Box* part = std::get_if<Box>(&pin.select)) parts.emplace_back(*part, kPinMargin);
  }
  return {planesAlong(0, box, parts), planesAlong(1, box, parts), planesAlong(2, box, parts)};
}

}  // namespace elastune
