#include "core/scene/models/builtin_models.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"

#include "core/scene/models/sculpted_surface.h"

namespace elastune {
namespace {

constexpr BoxSpec kBeam{{1, 0.25, 0.25}, {24, 6, 6}};
constexpr BoxSpec kCube{{1, 1, 1}, {10, 10, 10}};
constexpr BoxSpec kPad{{0.08, 0.035, 0.08}, {16, 7, 16}};

/// The face of a box mesh at this x.
Box crossSection(const BoxSpec& box, double x) { return {{x, 0, 0}, {x, box.size.y, box.size.z}}; }

/// The box in about `tets` tets, with cells of about the same proportions; as it is for 0.
Shape boxShape(BoxSpec box, int tets) {
  if (tets > 0) {
    // The fewest cells first, so that the longer axes make up for their rounding.
    double left = tets / (6.0 * box.cells[0] * box.cells[1] * box.cells[2]);
    for (int axis = 2; axis >= 0; --axis) {
      int& cells = box.cells.at(axis);
      const double wanted = std::max(1.0, std::round(cells * std::pow(left, 1.0 / (axis + 1))));
      left *= cells / wanted;
      cells = static_cast<int>(wanted);
    }
  }
  return shapeOfTets(makeBoxMesh(box));
}

Scene dinosaurScene() {
  Scene scene;
  scene.pins = {{.select = Box{{-1, -0.01, -1}, {1, 0.04, 1}}}};
  scene.floor = Floor();
  scene.probes = {{0.525, 0.365, 0}};  // the tip of the tail
  scene.nodes = 1400;                  // about half of what its shape needs, for real time on two cores
  scene.internalDamping = 0.012;
  scene.materials = defaultMaterials(4.5e5);
  return scene;
}

Scene beamScene() {
  Scene scene;
  scene.pins = {{.select = crossSection(kBeam, 0)}};
  scene.probes = {{kBeam.size.x, kBeam.size.y / 2, kBeam.size.z / 2}};
  scene.internalDamping = 0.02;
  scene.materials = defaultMaterials(1.5e6);
  return scene;
}

Scene cubeScene() {
  Scene scene;
  scene.gravity = {};
  scene.internalDamping = 0.02;
  scene.pins = {{.select = crossSection(kCube, 0)},
                {.select = crossSection(kCube, kCube.size.x), .move = {kCube.size.x, 0, 0}}};
  scene.probes = {{kCube.size.x / 2, kCube.size.y, kCube.size.z / 2}};
  scene.materials = {{.youngsModulus = 2e5, .alpha = 1}, {.youngsModulus = 2e5, .alpha = 2}};
  return scene;
}

Scene jellyScene() {
  Scene scene;
  scene.floor = Floor();
  scene.probes = {{0.0195, 0.0625, 0}};
  scene.nodes = 450;
  scene.internalDamping = 0.002;
  scene.materials = defaultMaterials(4e3);
  return scene;
}

Scene padScene() {
  Scene scene;
  scene.pins = {{.select = Box{{}, {kPad.size.x, 0, kPad.size.z}}}};
  scene.floor = Floor();
  scene.probes = {{kPad.size.x / 2, kPad.size.y, kPad.size.z / 2}};
  scene.internalDamping = 0.004;
  scene.materials = defaultMaterials(3e4);
  return scene;
}

Scene fingerScene() {
  Scene scene;
  scene.pins = {{.select = Box{{-1, -1, -1}, {0.01, 1, 1}}}};
  scene.floor = {-0.095};
  scene.probes = {{0.11, 0.005, 0}};
  scene.nodes = 1400;
  scene.internalDamping = 0.008;
  scene.regions = {{.name = "Strip", .select = Box{{-1, -1, -1}, {1, 0.0025, 1}}, .stiffness = 30}};
  scene.materials = {{.family = "neo-hookean", .youngsModulus = 2e5, .poissonRatio = 0.48, .alpha = 2},
                     {.family = "neo-hookean", .youngsModulus = 2e5, .poissonRatio = 0.48, .alpha = 4}};
  return scene;
}

struct Entry {
  const char* name;
  const char* title;
  Scene (*scene)();
  std::optional<BoxSpec> box;  ///< of linear tets; without one, the shape is an asset
  std::array<int, 3> bricks{};
};

constexpr std::array kEntries{
    Entry{"dinosaur", "Dinosaur", dinosaurScene},
    Entry{"beam", "Beam", beamScene, kBeam, {12, 3, 3}},
    Entry{"cube", "Pulled cube", cubeScene, kCube, {6, 6, 6}},
    Entry{"jelly", "Jelly", jellyScene},
    Entry{"pad", "Pad", padScene, kPad, {7, 3, 7}},
    Entry{"finger", "Pneumatic finger", fingerScene},
};

const Entry& entryFor(const std::string& name) {
  std::vector<std::string> names;
  for (const Entry& entry : kEntries) {
    if (name == entry.name) return entry;
    names.emplace_back(entry.name);
  }
  throw InputError("There is no built-in model '" + name + "'; the models are " + join(names, ", ") + "." +
                   didYouMean(name, names));
}

}  // namespace

std::vector<MaterialSpec> defaultMaterials(double youngsModulus) {
  return {{.family = "corotational", .youngsModulus = youngsModulus},
          {.family = "stable-neo-hookean", .youngsModulus = youngsModulus}};
}

const std::vector<BuiltinModel>& builtinModels() {
  static const std::vector<BuiltinModel> models = [] {
    std::vector<BuiltinModel> list;
    list.reserve(kEntries.size());
    for (const Entry& entry : kEntries) list.push_back({entry.name, entry.title});
    return list;
  }();
  return models;
}

Scene builtinScene(const std::string& name) {
  Scene scene = entryFor(name).scene();
  scene.mesh = BuiltinMesh{name};
  return scene;
}

std::optional<BoxSpec> builtinBricks(const std::string& name) {
  const Entry& entry = entryFor(name);
  return entry.box ? std::optional(BoxSpec{entry.box->size, entry.bricks}) : std::nullopt;
}

Shape builtinShape(const BuiltinMesh& mesh) {
  const std::optional<BoxSpec>& box = entryFor(mesh.name).box;
  return box ? boxShape(*box, mesh.tets) : shapeOfSurface(sculptedSurface("models/" + mesh.name + ".json"));
}

}  // namespace elastune
