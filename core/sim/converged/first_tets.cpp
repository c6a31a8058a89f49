#include "core/sim/converged/first_tets.h"

#include "core/mesh/fitted/clean_surface.h"
#include "core/mesh/fitted/coarse_surface.h"
#include "core/scene/models/shapes.h"
#include "core/sim/converged/gmsh_tets.h"

namespace elastune {
namespace {

/// More of a file's own tets would cost more than new ones that are graded.
constexpr size_t kMostOwnTets = 6000;

/// Near cubes, in even numbers so that the mesh is as symmetric as the box.
BoxSpec coarseBox(const Vec3& size) {
  constexpr int kCells = 48;
  BoxSpec box{size};
  while (box.cells[0] * box.cells[1] * box.cells[2] < kCells) {
    int& count = box.cells.at(
        longestAxis({{}, {size.x / box.cells[0], size.y / box.cells[1], size.z / box.cells[2]}}));
    count += count == 1 ? 1 : 2;
  }
  return box;
}

std::optional<TetMesh> filled(const TrueSurface& truth, double roughness, Progress* progress) {
  // Coarse triangles may cross where true ones only come near.
  for (const double fineness : {1.0, 1.5, 2.5}) {
    if (auto tets = gmshTets(coarseSurface(truth, roughness / fineness, fineness, progress), progress))
      return tets;
  }
  return std::nullopt;
}

}  // namespace

FirstTets firstTetsOf(const Scene& scene, const Shape& shape, double roughness, Progress* progress) {
  Surface surface = weldedSurface(shape.surface);
  if (const std::optional<BoxSpec> box = bricksOf(scene.mesh))
    return {makeBoxMesh(coarseBox(box->size)), TrueSurface(std::move(surface)), true};
  const bool hasGroups = std::ranges::any_of(scene.regions, [](const Region& region) {
    return !region.isLikeTheRest() && namesVertices(region.select);
  });
  if (shape.hasTets() && (shape.tets.tets.size() <= kMostOwnTets || hasGroups))
    return {shape.tets, TrueSurface(std::move(surface)), true, true};

  if (std::optional<Surface> clean = cleanSurface(surface)) {
    const double lost = lostShare(surface, *clean, roughness * boundsOf(surface.vertices).diagonal());
    TrueSurface truth(std::move(*clean));
    if (auto tets = filled(truth, roughness * truth.diagonal(), progress))
      return {std::move(*tets), std::move(truth), false, false, lost};
  }
  if (shape.hasTets()) return {shape.tets, TrueSurface(std::move(surface)), true, true};
  Wrap wrap = wrapSurface(surface, progress);
  if (!wrap.surface.triangles.empty()) {
    if (auto tets = filled(TrueSurface(std::move(wrap.surface), true), wrap.spacing / 3, progress))
      return {std::move(*tets), TrueSurface(exposedSurface(surface)), false, false, wrap.lost};
  }
  throw InputError("Gmsh could not fill its surface with tets");
}

}  // namespace elastune
