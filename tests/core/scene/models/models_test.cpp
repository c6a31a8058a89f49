#include "core/sim/open/open.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/io/mesh_writers.h"
#include "core/io/text_file.h"
#include "core/scene/edit/pin_editing.h"
#include "tests/core/sim/bodies.h"
#include "tests/scratch_folder.h"
#include "tests/support.h"

using namespace elastune;

namespace {

/// The largest displacement at equilibrium, as a share of the height.
double sagOf(const Scene& scene, const test::ModelPointer& model) {
  const BodyState outcome =
      Run(std::make_shared<const Problem>(scene, model), Material(scene.materials[1])).settle();
  CHECK(outcome.converged);
  CHECK(outcome.inverted == 0);
  double sag = 0;
  for (const Vec3& displacement : outcome.displacement) sag = std::max(sag, norm(displacement));
  return sag / boundsOf(model->surface.vertices).size().y;
}

}  // namespace

TEST_CASE("every built-in model is one part, with pins or a floor, a probe on it and two materials") {
  for (const BuiltinModel& builtin : builtinModels()) {
    const Scene scene = builtinScene(builtin.name);
    const TetMesh tets = tetsOf(*loadShape(scene.mesh));
    const std::vector<int> parts = connectedParts(tets);
    CHECK(*std::max_element(parts.begin(), parts.end()) == 0);
    CHECK((!scene.pins.empty() || scene.floor));
    CHECK(scene.materials.size() == 2);
    CHECK(std::any_of(tets.vertices.begin(), tets.vertices.end(),
                      [&](const Vec3& vertex) { return norm(vertex - scene.probes.at(0)) < 0.03; }));
  }
  CHECK_THROWS_WITH_AS(builtinScene("dinosar"), doctest::Contains("Did you mean 'dinosaur'?"), InputError);
}

TEST_CASE("the dinosaur is 1 m long, stands on y = 0 with a slight sag, and sways slowly") {
  const Scene scene = builtinScene("dinosaur");
  const auto model = loadModel(scene);
  const Box bounds = boundsOf(model->surface.vertices);
  CHECK(bounds.size().x == test::approx(1).epsilon(0.02));
  CHECK(std::abs(bounds.low.y) < 1e-9);
  CHECK(model->shape->notes.empty());
  CHECK(sagOf(scene, model) < 0.12);
  const double frequency = vibrationModes(scene, model, Material(scene.materials[0]), 1).at(0).frequency;
  CHECK(frequency == test::approx(1.767).epsilon(0.025));  // with 12,000 nodes
}

TEST_CASE("a bare mesh is scaled, and each of its loose parts is held and stands") {
  const LoadedScene loaded = sceneForMeshFile(test::fixture("meshes/Two Tets.NODE"));
  CHECK(std::get<FileMesh>(loaded.scene.mesh).scale == test::approx(0.01));
  CHECK(loadModel(loaded.scene)->nodes() == loaded.model->nodes());
  const Shape& shape = *loaded.model->shape;
  CHECK(PinEditor(shape, shape.tets).heldVertices(loaded.scene.pins) == std::vector{0, 1, 3, 4, 5, 7});
  CHECK(loaded.notes.size() == shape.notes.size() + 4);
  CHECK(sagOf(loaded.scene, loaded.model) < 0.1);
}

TEST_CASE("each loose part of a surface is held, wherever its base falls in the lattice") {
  const test::ScratchFolder folder;
  for (const double lift : {0.1, 0.107, 0.114, 0.121}) {
    Surface parts = shapeOfTets(makeBoxMesh({{0.3, 0.2, 0.2}, {1, 1, 1}})).surface, other = parts;
    for (Vec3& vertex : other.vertices) vertex += Vec3{0.5, lift, 0};
    append(parts, other);
    writeFileAtomically(folder.path / "two.obj", formatObj(parts.vertices, parts.triangles));
    const LoadedScene loaded = sceneForMeshFile(folder.path / "two.obj", nullptr, Priority::RealTime);
    const BodyState result = test::settle(loaded.scene, loaded.model);
    CHECK(result.reactions[0].y + result.floor.value().force.y == test::approx(24 * 9.81).epsilon(0.01));
    CHECK(loaded.model->surface.triangles.size() > 1000);  // enough to show a bend
  }
}

TEST_CASE("public meshes stand, even on a point, and sway at the intended rate" *
          doctest::test_suite(test::kPublicData)) {
  for (const char* name : {"volume/tetgen/spot_4k.node", "volume/tetgen/octahedron.node"}) {
    const auto path = test::publicData(name);
    const LoadedScene loaded = sceneForMeshFile(path);
    CHECK(sagOf(loaded.scene, loaded.model) < 0.1);
    const double height = boundsOf(loaded.model->surface.vertices).size().y;
    const auto modes = vibrationModes(loaded.scene, loaded.model, Material(loaded.scene.materials[0]), 1);
    CHECK(modes.at(0).frequency * std::sqrt(height) == test::approx(2.5).epsilon(0.02));
  }
}
