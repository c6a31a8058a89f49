// Pins, scale and stiffness for a mesh that comes without a scene.

#include <algorithm>
#include <numbers>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/io/mesh_file.h"
#include "core/io/text_file.h"
#include "core/io/volume/clean_mesh.h"
#include "core/io/volume/group_names.h"
#include "core/io/volume/vega.h"
#include "core/mesh/subdivision.h"
#include "core/scene/edit/load_editing.h"
#include "core/scene/edit/pin_editing.h"
#include "core/scene/models/builtin_models.h"
#include "core/scene/placement.h"
#include "core/scene/regions.h"
#include "core/sim/open/open.h"
#include "core/sim/studies.h"

namespace elastune {
namespace {

/// The base is at least this share of a part's height, and is deepened in such steps until it is firm.
constexpr double kBaseStep = 0.04;
constexpr int kMaxBaseSteps = 12;
/// A firm base is at least this share as wide as its part, in the direction in which each is narrowest.
constexpr double kFirmWidth = 0.25;
/// ω² × height / g of the lowest vibration. Raising it makes bodies sag less and sway faster.
constexpr double kSway = 25;
/// The damping ratio of that vibration, at which it rings about five times.
constexpr double kDampingRatio = 0.1;
/// A model stands on a plane if its lowest point is within this share of its height from it.
constexpr double kOnTheGround = 0.03;

/// m. Artists often model at a scale that their files then state as metres, so the window asks about more.
constexpr double kLongestBelieved = 20;

/// 1 for a believable size in metres; otherwise the power of ten that brings it to between 0.3 and 3 m.
double chooseScale(double longest) {
  if (longest >= 0.05 && longest <= 5) return 1;
  return std::pow(10.0, -std::floor(std::log10(longest / 0.3)));
}

/// glTF, FBX and Collada say which way is up. Elsewhere it is the one of y and z along which the model stands
/// on 0, and failing that the format's habit.
UpAxis chooseUp(std::string_view extension, const Box& bounds) {
  if (extension == ".gltf" || extension == ".glb" || extension == ".fbx" || extension == ".dae")
    return UpAxis::Y;
  const auto standsOnZero = [&](int axis) {
    return std::abs(bounds.low[axis]) <= kOnTheGround * bounds.size()[axis];
  };
  if (standsOnZero(1) != standsOnZero(2)) return standsOnZero(1) ? UpAxis::Y : UpAxis::Z;
  return extension == ".stl" ? UpAxis::Z : UpAxis::Y;
}

/// The standard deviation of the points seen from above, in the direction in which it is least.
double narrowestSpread(const std::vector<Vec3>& points) {
  const auto count = static_cast<double>(points.size());
  Vec3 mean;
  for (const Vec3& point : points) mean += point / count;
  double xx = 0;
  double xz = 0;
  double zz = 0;
  for (const Vec3& point : points) {
    const Vec3 offset = point - mean;
    xx += offset.x * offset.x / count;
    xz += offset.x * offset.z / count;
    zz += offset.z * offset.z / count;
  }
  return std::sqrt(std::max(0.0, (xx + zz) / 2 - std::hypot((xx - zz) / 2, xz)));
}

/// The lowest slab of one part that does not let it pivot on a point or an edge.
Box baseOf(const std::vector<Vec3>& part) {
  Box base = boundsOf(part);
  const double height = base.size().y;
  const double firmSpread = kFirmWidth * narrowestSpread(part);
  for (int step = 1;; ++step) {
    base.high.y = base.low.y + step * kBaseStep * height;
    std::vector<Vec3> held;
    std::copy_if(part.begin(), part.end(), std::back_inserter(held),
                 [&](const Vec3& p) { return p.y <= base.high.y; });
    const double needed = step < kMaxBaseSteps ? firmSpread : 1e-3 * firmSpread;
    if (narrowestSpread(held) >= needed) return base;
  }
}

void pinBases(const Shape& shape, LoadedScene& loaded, Progress* progress) {
  const TetMesh mesh = tetsOf(shape, 0, progress);
  const std::vector<int> partOf = connectedParts(mesh);
  std::vector<std::vector<Vec3>> parts(1 + *std::max_element(partOf.begin(), partOf.end()));
  for (size_t v = 0; v < partOf.size(); ++v) parts[partOf[v]].push_back(mesh.vertices[v]);
  std::vector<Box> bases(parts.size());
  std::transform(parts.begin(), parts.end(), bases.begin(), baseOf);
  if (parts.size() == 1) {
    // A lattice is blunter than the body in it, whose own material must be held firmly.
    Surface surface = shape.surface;
    subdivide(surface);
    Box slab = boundsAround(mesh);
    slab.high.y = bases[0].high.y = std::max(bases[0].high.y, baseOf(surface.vertices).high.y);
    loaded.scene.pins = {{.select = slab}};
    loaded.notes.push_back("Pinned at its base, the lowest " + formatQuantity(bases[0].size().y, "m", 2) +
                           ".");
    return;
  }
  // One part's box could catch another part, so each gets the tets of its own base.
  std::vector<int> held;
  for (int v = 0; v < static_cast<int>(partOf.size()); ++v) {
    if (mesh.vertices[v].y <= bases[partOf[v]].high.y) held.push_back(v);
  }
  loaded.scene.pins = {{.select = materialSpannedBy(mesh, held)}};
  loaded.notes.push_back("Each of its " + std::to_string(parts.size()) +
                         " loose parts is pinned at its own base.");
}

/// The lowest angular frequency in rad/s; 0 if nothing can move.
double lowestVibration(const Scene& scene, const std::shared_ptr<const Model>& model, Progress* progress) {
  const std::vector<Mode> modes =
      vibrationModes(scene, model, Material(scene.materials[0]), 1, progress, ModeSearch::Rough);
  return modes.empty() ? 0 : 2 * std::numbers::pi * modes[0].frequency;
}

/// ω² is proportional to E, and a body sags by about 1.5 g / ω² whatever its shape.
double chooseStiffness(const Scene& scene, const Model& model, double omega) {
  const double gravity = norm(scene.gravity);
  const double height = boundsOf(model.surface.vertices).size().y;

  const double basePressure = scene.density * gravity * height;
  const double wanted =
      omega > 0 ? scene.materials[0].youngsModulus * kSway * gravity / height / (omega * omega) : 0;
  // The bounds keep a squat body from being crushed, and one loose flap from making the rest rigid.
  return roundedTo(std::clamp(wanted, 20 * basePressure, 1e6 * basePressure), 2);
}

void startFrom(const FileMaterial& material, LoadedScene& loaded) {
  loaded.scene.density = material.density;
  loaded.scene.materials = defaultMaterials(material.youngsModulus);
  for (MaterialSpec& spec : loaded.scene.materials) spec.poissonRatio = material.poissonRatio;
  loaded.notes.push_back("The file's material '" + material.name +
                         "' is the starting value: E = " + formatQuantity(material.youngsModulus, "Pa") +
                         ", ν = " + formatNumber(material.poissonRatio) + ", density " +
                         formatNumber(material.density) + " kg/m³.");
}

/// Takes their own materials from the regions that fall between the points at which the cells are sampled.
void neutralizeTinyRegions(LoadedScene& loaded) {
  std::vector<Region>& regions = loaded.scene.regions;
  if (std::ranges::all_of(regions, &Region::isLikeTheRest)) return;
  std::set<int> sampled;
  const auto noteSamples = [&](const std::vector<Vec3>& points) {
    for (const int region : regionsAt(regions, *loaded.model->shape, points)) sampled.insert(region);
    return std::vector<int>(points.size());
  };
  cellPatches(*loaded.model->mesh, {.zones = std::vector<Zone>(2), .locate = noteSamples});
  std::vector<std::string> names;
  for (int r = 0; r < std::ssize(regions); ++r) {
    if (sampled.contains(r) || regions[r].isLikeTheRest()) continue;
    names.push_back(regions[r].name);
    regions[r] = {regions[r].name, regions[r].select};
  }
  noteNames(loaded.notes, "Regions too small for this many nodes were given the body's material",
            std::move(names));
}

/// As lowestVibration. If the regions' own materials cannot be simulated, they get the body's.
double lowestVibrationWithRegions(LoadedScene& loaded, Progress* progress) {
  neutralizeTinyRegions(loaded);
  try {
    return lowestVibration(loaded.scene, loaded.model, progress);
  } catch (const InputError& error) {
    if (std::ranges::all_of(loaded.scene.regions, &Region::isLikeTheRest)) throw;
    loaded.notes.push_back(std::string("The regions were given the body's material, since with their own ") +
                           error.what() + ".");
  }
  for (Region& region : loaded.scene.regions) region = {region.name, region.select};
  return lowestVibration(loaded.scene, loaded.model, progress);
}

}  // namespace

LoadedScene sceneForMeshFile(const std::filesystem::path& path, Progress* progress, Priority priority,
                             std::optional<double> unit) {
  Progress::report(progress, 0);
  MeshFile file = openMeshFile(path);
  const std::string_view extension = file.format->extension;
  // Vega's is the one format that brings pins and a material.
  VegaFile given = extension == ".veg" ? parseVegaWithPins(path, decodeText(file.bytes)) : VegaFile();
  const auto shape =
      std::make_shared<Shape>(extension == ".veg" ? cleanMesh(std::move(given.mesh), path.string())
                                                  : readMeshFile(std::move(file), progress));
  const std::vector<int> givenPins = verticesAt(shape->tets, given.pins);
  LoadedScene loaded{.notes = shape->notes};
  Scene& scene = loaded.scene;
  const Box bounds = boundsOf(shape->surface.vertices);
  const double longest = bounds.size()[longestAxis(bounds)];
  const FileMesh source{.path = path,
                        .scale = unit.value_or(shape->unit.value_or(chooseScale(longest))),
                        .up = chooseUp(extension, bounds)};
  scene.mesh = source;
  loaded.sizeInDoubt = !unit && (!shape->unit || source.scale * longest > kLongestBelieved);
  transformShape(*shape, [&](const Vec3& point) { return placementOf(source).length(point); });

  const std::string length = formatQuantity(source.scale * longest, "m");
  if (shape->unit && !unit) {
    loaded.notes.push_back("By the file's own unit it is " + length + " long.");
  } else if (source.scale != 1) {
    loaded.notes.push_back("The mesh is " + formatNumber(longest, 5) + " units long; a unit was taken as " +
                           formatQuantity(source.scale, "m") + ", which makes it " + length + ".");
  }
  loaded.notes.push_back("Its " + upAxisNames().at(static_cast<size_t>(source.up)) +
                         " axis was taken as up.");
  loaded.notes.insert(loaded.notes.end(), given.notes.begin(), given.notes.end());
  if (givenPins.empty()) {
    pinBases(*shape, loaded, progress);
  } else {
    scene.pins = {{.select = spannedBy(shape->tets, givenPins)}};
  }
  scene.probes = {std::ranges::max(shape->surface.vertices, {}, &Vec3::y)};
  scene.materials = defaultMaterials(1e6);
  if (given.material) startFrom(*given.material, loaded);
  scene.regions = fileRegions(*shape, scene.density);

  Meshing meshing = meshingOf(scene);
  loaded.model = priority == Priority::RealTime ? makeRealTimeModel(shape, meshing, progress)
                                                : makeModel(shape, meshing, progress);
  scene.nodes = meshing.nodes;
  meshing = meshingOf(scene);
  double omega = lowestVibrationWithRegions(loaded, progress);
  if (meshingOf(scene) != meshing)
    loaded.model = makeModel(shape, meshingOf(scene), progress);  // its regions no longer act
  loaded.notes.insert(loaded.notes.end(), loaded.model->notes.begin(), loaded.model->notes.end());
  if (scene.nodes > 0)
    loaded.notes.emplace_back(
        "To keep real time, it starts with fewer nodes than it could use. The top right corner says what "
        "that costs.");
  const double base = boundsOf(shape->surface.vertices).low.y;
  if (givenPins.empty() || groundHeight(*loaded.model, markPins(*loaded.model, scene.pins)) == base)
    scene.floor = {base};
  if (!given.material) {
    const double stiffness = chooseStiffness(scene, *loaded.model, omega);
    omega *= std::sqrt(stiffness / scene.materials[0].youngsModulus);
    scene.materials = defaultMaterials(stiffness);
    loaded.notes.push_back("E was set to " + formatQuantity(stiffness, "Pa") +
                           ", at which it stands under its own weight and still sways.");
  }
  if (omega > 0) scene.internalDamping = roundedTo(2 * kDampingRatio / omega, 2);
  return loaded;
}

}  // namespace elastune
