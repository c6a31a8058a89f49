#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "core/scene/edit/pin_editing.h"
#include "core/scene/file/scene_json.h"
#include "core/scene/models/shapes.h"
#include "core/scene/placement.h"
#include "core/sim/open/open.h"
#include "tests/support.h"

using namespace elastune;

TEST_CASE("each up axis is turned to y by a rotation") {
  const std::vector<Vec3> directions{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}, {0, -1, 0}, {0, 0, -1}, {-1, 0, 0}};
  for (size_t i = 0; i < directions.size(); ++i) {
    const auto up = static_cast<UpAxis>(i);
    CHECK(turnedUp(directions[i], up) == Vec3{0, 1, 0});
    CHECK(cross(turnedUp({1, 0, 0}, up), turnedUp({0, 1, 0}, up)) == turnedUp({0, 0, 1}, up));
    CHECK(turnedBack(turnedUp({1, 2, 3}, up), up) == Vec3{1, 2, 3});
  }
}

TEST_CASE("a scene keeps its mesh's up axis and resolution") {
  for (const MeshSource& mesh :
       {MeshSource(FileMesh{"/a.obj", 2, 500, UpAxis::MinusZ}), MeshSource(BuiltinMesh{"beam", 900})}) {
    const Json json = toJson(Scene{.mesh = mesh, .materials = {{}}}, "/");
    CHECK(sceneFromJson(JsonField(json, "a.json"), "/").mesh == mesh);
  }
}

TEST_CASE("built-in models and volume meshes take a resolution") {
  const auto tower = test::fixture("meshes/vega/tower_cubic.veg");
  const auto plain = [](const MeshSource& source) { return loadModel({source, Element::Plain}); };
  CHECK(plain(BuiltinMesh{"beam", 1500})->cells().size() == 6 * 16 * 4 * 4);
  CHECK(plain(BuiltinMesh{"cube", 1500})->cells().size() == 6 * 7 * 6 * 6);
  CHECK(plain(FileMesh{tower, 1, 1500})->nodes() == tetsOf(*loadShape(FileMesh{tower}), 1500).vertices);
  const auto coarse = plain(FileMesh{tower, 0.5, 600, UpAxis::X});
  CHECK(materialVolume(*coarse) == test::approx(0.25).epsilon(0.01));
  CHECK(boundsOf(coarse->surface.vertices).size() == Vec3{1, 0.5, 0.5});
}

TEST_CASE("a bare surface that stands on z = 0 opens upright, in metres") {
  const LoadedScene loaded = sceneForMeshFile(test::fixture("meshes/post.off"));
  CHECK(norm(boundsOf(loaded.model->surface.vertices).size() - Vec3{0.1, 0.4, 0.1}) < 1e-9);
  CHECK(loaded.notes.at(1) == "Its z axis was taken as up.");
  CHECK(loaded.sizeInDoubt);
  CHECK(loadModel(loaded.scene)->nodes() == loaded.model->nodes());
}

TEST_CASE("a Vega file starts with its own pins and material") {
  const Scene scene = sceneForMeshFile(test::fixture("meshes/vega/tower_cubic.veg")).scene;
  const auto shape = loadShape(scene.mesh);
  CHECK(!namesVertices(scene.pins.at(0).select));
  CHECK(PinEditor(*shape, shape->tets).heldVertices(scene.pins) == std::vector{8, 9, 10, 11});
  CHECK(scene.density == 1200);
  CHECK(scene.materials.at(1).youngsModulus == 4e5);
  CHECK(scene.materials.at(1).poissonRatio == 0.3);
}
