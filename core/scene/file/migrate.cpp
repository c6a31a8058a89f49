#include "core/scene/file/migrate.h"

#include <map>
#include <nlohmann/json.hpp>

#include "core/base/text.h"
#include "core/mesh/simplex.h"
#include "core/mesh/winding_number.h"
#include "core/scene/models/shapes.h"
#include "core/scene/placement.h"

namespace elastune {
namespace {

constexpr double kFormat1Drag = 2;  // 1/s
/// A box that was cut this finely for linear tets needs far fewer bricks, and might not fit into memory.
constexpr double kMostBricks = 10'000;
constexpr int kNodesOfLargeBox = 20'000;

bool holds(const Json& scene, const char* key, const Json& value) {
  return scene.contains(key) && scene.at(key) == value;
}

double boxCells(const Json& scene) {
  const Json::json_pointer place("/mesh/box/cells");
  if (!scene.contains(place)) return 0;
  double cells = 1;
  for (const Json& count : scene.at(place)) cells *= count.is_number() ? count.get<double>() : 0;
  return cells;
}

/// The tets that the scene's numbers name. A lattice was laid in the file's own frame.
TetMesh numberedTets(const MeshSource& source, const Shape& shape, Progress* progress) {
  const auto* file = std::get_if<FileMesh>(&source);
  if (file == nullptr) return tetsOf(shape, latticeTets(source), progress);
  TetMesh lattice = tetsOf(*loadShape(FileMesh{file->path}, progress), file->tets, progress);
  placementOf(*file).apply(lattice.vertices);
  return lattice;
}

Vec3 nearestOn(const Surface& surface, const Vec3& point) {
  Vec3 nearest;
  double least = Box::kFar;
  for (const auto& [a, b, c] : surface.triangles) {
    const std::array corners{surface.vertices[a], surface.vertices[b], surface.vertices[c]};
    if (norm(corners[0] - point) - norm(corners[1] - corners[0]) - norm(corners[2] - corners[0]) > least)
      continue;
    const Vec3 found = nearestOnSimplex(corners, point);
    if (norm(found - point) < least) least = norm((nearest = found) - point);
  }
  return nearest;
}

/// A lattice overhangs its body, and a vertex out there acted on the material beside it. So each simplex with
/// no corner inside gains its image on the surface.
void reachMaterial(Simplices& simplices, const Surface& surface) {
  const WindingNumber winding(surface);
  std::vector<bool> inside;
  inside.reserve(simplices.points.size());
  for (const Vec3& point : simplices.points) inside.push_back(std::abs(winding.at(point)) > 0.5);
  std::map<int, int> imageOf;
  for (Tet corners : std::vector(simplices.corners)) {
    if (std::ranges::any_of(corners, [&](int point) { return inside[point]; })) continue;
    for (int& point : corners) {
      const auto [image, isNew] = imageOf.try_emplace(point, static_cast<int>(simplices.points.size()));
      if (isNew) simplices.points.push_back(nearestOn(surface, simplices.points[point]));
      point = image->second;
    }
    simplices.corners.push_back(corners);
  }
}

}  // namespace

void Migration::upgrade(Json& scene) {
  const bool format1 = holds(scene, "format", 1);
  // Takes out a value that is gone, and says whether the scene had it. In format 1 each was the default.
  const auto drop = [&](const char* key, const Json& value) {
    if (!holds(scene, key, value)) return format1 && !scene.contains(key);
    scene.erase(key);
    return true;
  };
  const bool patch = drop("element", "patch"), bdf2 = drop("integrator", "bdf2");
  if (patch) {
    changes_.emplace_back("quadratic cells replace the patch element, which was too stiff");
    if (boxCells(scene) > kMostBricks && !scene.contains("nodes")) {
      scene["nodes"] = kNodesOfLargeBox;
      changes_.back() += ", with about " + formatCount(kNodesOfLargeBox) + " nodes";
    }
  }
  if (bdf2) changes_.emplace_back("TR-BDF2 replaces BDF2, which damped the jiggle");
  if ((format1 || patch || bdf2) && drop("damping", kFormat1Drag))
    changes_.emplace_back("the default air drag is gone, and internal damping is the way to settle the body");
}

void Migration::upgrade(Scene& scene, const Shape& shape, Progress* progress) {
  const bool ownNumbers =
      std::holds_alternative<FileMesh>(scene.mesh) && shape.hasTets() && requestedTets(scene.mesh) == 0;
  std::optional<TetMesh> numbered;
  forEachSelection(scene, [&](Selection& selection, const std::string& item) {
    const auto* numbers = std::get_if<VertexNumbers>(&selection);
    if (numbers == nullptr || ownNumbers) return;
    if (!numbered) numbered = numberedTets(scene.mesh, shape, progress);
    selectFor(item, [&] { selection = spannedBy(*numbered, *numbers); });
    if (scene.element != Element::Plain && !numbered->fill.empty())
      reachMaterial(std::get<Simplices>(selection), shape.surface);
  });
  if (numbered) changes_.emplace_back("vertex numbers have become the places that they named");
  if (scene.element == Element::Quadratic && requestedTets(scene.mesh) > 0) {
    scene.mesh = withTets(scene.mesh, 0);
    changes_.emplace_back("mesh.tets is left out, since \"nodes\" sets the resolution of quadratic cells");
  }
}

std::string Migration::note() const {
  return changes_.empty() ? "" : "The scene was brought up to date: " + join(changes_, "; ") + ".";
}

}  // namespace elastune
