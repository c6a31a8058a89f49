#include "core/fem/elements/patches.h"

#include <algorithm>
#include <cstdint>
#include <deque>

namespace elastune {
namespace {

using Neighbours = std::vector<std::array<int, 4>>;

void addTet(Patch& patch, const CellMesh& mesh, int tet) {
  patch.cells.push_back(tet);
  patch.points.push_back(mesh.cells[tet].points.front());
  for (const int corner : mesh.cells[tet].nodes) {
    const auto place = std::ranges::lower_bound(patch.nodes, corner);
    if (place == patch.nodes.end() || *place != corner) patch.nodes.insert(place, corner);
  }
}

/// The free neighbour that adds the fewest vertices, which keeps the patch round; −1 if there is none.
int nextTet(const Patch& patch, const CellMesh& mesh, const Neighbours& neighbours,
            const std::vector<int>& freeZone) {
  int best = -1;
  for (const int member : patch.cells) {
    for (const int tet : neighbours[member]) {
      if (tet < 0 || freeZone[tet] != patch.zone) continue;
      const auto isKnown = [&](int corner) { return std::ranges::binary_search(patch.nodes, corner); };
      if (std::ranges::all_of(mesh.cells[tet].nodes, isKnown)) return tet;
      if (best < 0) best = tet;
    }
  }
  return best;
}

/// `freeZone` has each tet's zone, and −1 once the tet is in a patch.
std::vector<Patch> grown(const CellMesh& mesh, std::vector<int> freeZone) {
  const Neighbours neighbours = faceNeighbours(linearTetsOf(mesh));
  std::vector<Patch> patches;
  // Seeding along an advancing front leaves few islands behind.
  std::deque<int> front;
  for (int start = 0; start < std::ssize(mesh.cells); ++start) {
    for (front.push_back(start); !front.empty(); front.pop_front()) {
      if (freeZone[front.front()] < 0) continue;
      Patch& patch = patches.emplace_back(Patch{.zone = freeZone[front.front()]});
      for (int tet = front.front(); tet >= 0 && patch.cells.size() < kLargestPatch;
           tet = nextTet(patch, mesh, neighbours, freeZone)) {
        addTet(patch, mesh, tet);
        freeZone[tet] = -1;
        std::ranges::copy_if(neighbours[tet], std::back_inserter(front),
                             [](int other) { return other >= 0; });
      }
    }
  }
  return patches;
}

std::uint32_t mortonCode(const Vec3& unitPoint) {
  std::uint32_t code = 0;
  for (unsigned axis = 0; axis < 3; ++axis) {
    const auto cell = static_cast<std::uint32_t>(unitPoint[static_cast<int>(axis)] * 1023);
    for (unsigned bit = 0; bit < 10; ++bit) code |= ((cell >> bit) & 1U) << (3 * bit + axis);
  }
  return code;
}

}  // namespace

std::vector<Patch> tetPatches(const CellMesh& mesh, const std::vector<int>& zoneOfTet) {
  std::vector<Patch> patches = grown(mesh, zoneOfTet);
  const Box bounds = boundsOf(mesh.nodes);
  std::vector<std::tuple<int, std::uint32_t, size_t>> order(patches.size());
  for (size_t p = 0; p < patches.size(); ++p)
    order[p] = {patches[p].zone,
                mortonCode((patches[p].points.front().position - bounds.low) / bounds.diagonal()), p};
  std::ranges::sort(order);
  std::vector<Patch> sorted;
  sorted.reserve(patches.size());
  for (const auto& [zone, code, p] : order) sorted.push_back(std::move(patches[p]));
  return sorted;
}

}  // namespace elastune
