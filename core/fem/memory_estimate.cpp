#include "core/fem/memory_estimate.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/system/memory.h"

namespace elastune {
namespace {

// Bytes per tet are kBytesPerTet + kFillBytes × thickness: a fit to the peaks of cubes, beams and slabs.
constexpr double kBytesPerTet = 1000;
constexpr double kFillBytes = 150;
// Quadratic cells count as the linear mesh that takes as much.
constexpr double kTetsPerNode = 10;
constexpr double kNodesPerBrick = 4.5;
constexpr double kThickerPerBrick = 1.6;
constexpr double kEstimateMargin = 0.75;
/// A suggested mesh takes this share of the memory. Its address space, which a limit may count, is half as
/// large again.
constexpr double kComfortableShare = 0.5;
/// Less than this is not worth asking the system about.
constexpr double kTrivialBytes = 200e6;

/// How large a mesh is for the solver.
struct MeshExtent {
  double tets = 0;
  /// In cells: 6 × volume / surface, which is the side of a cube. The factor's fill per tet grows with it.
  double thickness = 0;
};

MeshExtent extentOf(const BoxSpec& box) {
  const double x = box.cells[0], y = box.cells[1], z = box.cells[2];
  return {6 * x * y * z, 3 * x * y * z / (x * y + y * z + z * x)};
}

/// Bytes at the peak of a simulation, to within about a quarter.
double estimatedMemory(const MeshExtent& extent) {
  return extent.tets * (kBytesPerTet + kFillBytes * extent.thickness);
}

/// The share of the cells along each side with which a mesh would fit into `bytes`, with room to spare.
double shareThatFits(const MeshExtent& extent, double bytes) {
  double share = 1;
  while (share > 1e-3 && estimatedMemory({extent.tets * std::pow(share, 3), extent.thickness * share}) >
                             kComfortableShare * (bytes - kTrivialBytes))
    share *= 0.99;
  return share;
}

bool fits(const MeshExtent& extent) {
  const double bytes = kEstimateMargin * estimatedMemory(extent);
  return bytes < kTrivialBytes || bytes < availableMemory();
}

/// No shape is thicker than a cube.
bool fitsInAnyShape(double tets) { return fits({tets, std::cbrt(tets / 6)}); }

MeshExtent extentOf(const TetMesh& mesh) {
  const auto tets = static_cast<double>(mesh.tets.size());
  return {tets, 2 * tets / static_cast<double>(boundaryFaces(mesh).size())};
}

/// The shape of `coarse` in `tets` tets.
MeshExtent refinedExtent(const TetMesh& coarse, double tets) {
  const MeshExtent known = extentOf(coarse);
  return {tets, known.thickness * std::cbrt(tets / known.tets)};
}

std::string tetsText(const MeshExtent& extent) {
  return formatCount(static_cast<size_t>(extent.tets)) + " tets";
}

std::string shortage(const MeshExtent& extent, const std::string& what) {
  return what + " need about " + formatBytes(estimatedMemory(extent)) + " of memory, and " +
         formatBytes(availableMemory()) + " is available. ";
}

void requireMemory(const MeshExtent& extent) {
  if (fits(extent)) return;
  const double tets = extent.tets * std::pow(shareThatFits(extent, availableMemory()), 3);
  throw InputError(shortage(extent, tetsText(extent)) + "About " +
                   formatCount(1000 * std::lround(tets / 1000)) +
                   " would fit: lower the resolution, which is mesh.tets in a scene.");
}

void requireMemory(const BoxSpec& box, const MeshExtent& extent, const std::string& what) {
  if (fits(extent)) return;
  const double share = shareThatFits(extent, availableMemory());
  std::vector<std::string> cells(3);
  std::ranges::transform(box.cells, cells.begin(), [&](int count) {
    return std::to_string(std::max(1, static_cast<int>(share * count)));
  });
  throw InputError(shortage(extent, what) + "The cells [" + join(cells, ", ") + "] would fit.");
}

}  // namespace

void requireMemoryForFactor(double bytes) {
  if (bytes <= kTrivialBytes || bytes <= availableMemory()) return;
  throw InputError("factoring this mesh needs " + formatBytes(bytes) + " of memory, and " +
                   formatBytes(availableMemory()) + " is available. Try a mesh with fewer nodes or tets.");
}

void requireMemoryFor(const BoxSpec& box) { requireMemory(box, extentOf(box), tetsText(extentOf(box))); }

void requireMemoryForBricks(const BoxSpec& box) {
  const auto [tets, thickness] = extentOf(box);
  requireMemory(box, {tets / 6 * kNodesPerBrick * kTetsPerNode, kThickerPerBrick * thickness},
                formatCount(static_cast<size_t>(tets / 6)) + " quadratic cells");
}

void requireMemoryForNodes(int nodes, const std::function<TetMesh()>& coarse) {
  const double tets = kTetsPerNode * nodes;
  if (fitsInAnyShape(tets)) return;
  const MeshExtent extent = refinedExtent(coarse(), tets);
  if (fits(extent)) return;
  const double fitting = nodes * std::pow(shareThatFits(extent, availableMemory()), 3);
  throw InputError(shortage(extent, formatCount(nodes) + " nodes") + "About " +
                   formatCount(100 * static_cast<size_t>(fitting / 100)) + " would fit.");
}

void requireMemoryFor(const TetMesh& mesh) {
  if (!fitsInAnyShape(static_cast<double>(mesh.tets.size()))) requireMemory(extentOf(mesh));
}

void requireMemoryFor(int tets, const std::function<TetMesh()>& coarse) {
  if (!fitsInAnyShape(tets)) requireMemory(refinedExtent(coarse(), tets));
}

}  // namespace elastune
