#include "core/fem/elements/zones.h"

#include <algorithm>
#include <map>

#include "core/mesh/cells/cubature.h"
#include "core/mesh/fitted/fitted_body.h"

namespace elastune {
namespace {

/// Gauss points in each of 5 × 5 × 5 parts of a whole brick, to place a boundary within a twentieth of it.
std::vector<MaterialPoint> fineSamples(const Cell& cell) {
  constexpr int kParts = 5;
  std::vector<MaterialPoint> samples;
  for (int i = 0; i < kParts * kParts * kParts; ++i) {
    const int x = i % kParts, y = i / kParts % kParts, z = i / (kParts * kParts);
    const Cell part{CellBasis::Brick,
                    cell.positionOf(Vec3{1.0 * x, 1.0 * y, 1.0 * z} / kParts),
                    {cell.axes[0] / kParts, cell.axes[1] / kParts, cell.axes[2] / kParts}};
    std::ranges::copy(gaussProductRule(part, 2), std::back_inserter(samples));
  }
  return samples;
}

/// Per cell of `samples`, those of each zone.
std::vector<std::map<int, std::vector<MaterialPoint>>> sortByZone(
    const std::vector<std::span<const MaterialPoint>>& samples, const Zoning& zoning) {
  std::vector<Vec3> positions;
  for (const auto& own : samples)
    std::ranges::transform(own, std::back_inserter(positions), &MaterialPoint::position);
  const std::vector<int> zones = zoning.locate(positions);
  std::vector<std::map<int, std::vector<MaterialPoint>>> sorted(samples.size());
  for (size_t c = 0, next = 0; c < samples.size(); ++c) {
    for (const MaterialPoint& sample : samples[c]) sorted[c][zones[next++]].push_back(sample);
  }
  return sorted;
}

std::vector<int> zonesOfMiddles(const CellMesh& tets, const Zoning& zoning) {
  std::vector<Vec3> middles(tets.cells.size());
  std::ranges::transform(tets.cells, middles.begin(),
                         [&](const Cell& tet) { return regionPoint(tets, tet); });
  return zoning.zones.size() == 1 ? std::vector<int>(middles.size()) : zoning.locate(middles);
}

}  // namespace

std::vector<Patch> cellPatches(const CellMesh& mesh, const Zoning& zoning) {
  if (!mesh.quadratic()) return tetPatches(mesh, zonesOfMiddles(mesh, zoning));
  std::vector<Patch> patches;
  std::vector<std::span<const MaterialPoint>> samples;
  for (int c = 0; c < std::ssize(mesh.cells); ++c) {
    patches.push_back({{c}, mesh.cells[c].nodes, 0, mesh.cells[c].points});
    samples.emplace_back(mesh.cells[c].samples);
  }
  if (zoning.zones.size() == 1) return patches;
  if (mesh.fitted) {
    const std::vector<int> zones = zonesOfMiddles(mesh, zoning);
    for (size_t c = 0; c < zones.size(); ++c) patches[c].zone = zones[c];
    std::ranges::stable_sort(patches, {}, &Patch::zone);
    return patches;
  }
  auto parts = sortByZone(samples, zoning);
  if (!mesh.cut && mesh.cells.front().basis == CellBasis::Brick) {
    std::vector<std::vector<MaterialPoint>> fine(parts.size());
    for (size_t c = 0; c < parts.size(); ++c) {
      if (parts[c].size() > 1) samples[c] = fine[c] = fineSamples(mesh.cells[c]);
    }
    parts = sortByZone(samples, zoning);
  }
  std::vector<Patch> split;
  for (size_t c = 0; c < parts.size(); ++c) {
    for (const auto& [zone, own] : parts[c]) {
      Patch& patch = split.emplace_back(patches[c]);
      patch.zone = zone;
      if (parts[c].size() > 1) patch.points = fitCubature(own);
    }
  }
  std::ranges::stable_sort(split, {}, &Patch::zone);
  return split;
}

}  // namespace elastune
