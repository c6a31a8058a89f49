#include "core/scene/regions.h"

#include <doctest/doctest.h>

#include "core/scene/edit/pin_editing.h"
#include "core/scene/edit/remodel.h"
#include "tests/core/sim/bodies.h"
#include "tests/support.h"

using namespace elastune;
using namespace elastune::test;

namespace {

const Box kFarHalf{{0.5, -1, -1}, {2, 1, 1}};

/// Pulled by 10 N, which stretches a metre of it by 1 mm.
Scene pulledBar() {
  Scene scene = clampedBox({{1, 0.1, 0.1}, {8, 2, 2}}, {{"corotational", 1e6, 0}});
  setLoad(scene, Force{plane(0, 1), {10, 0, 0}});
  return scene;
}

}  // namespace

TEST_CASE("regions act as springs in series, and the last one holds") {
  for (const Element element : {Element::Quadratic, Element::Plain}) {
    Scene scene = pulledBar();
    scene.element = element;
    scene.regions = {{.select = kFarHalf, .stiffness = 4}};
    CHECK(settle(scene).probes[0].x == approx(1e-3 * (0.5 + 0.5 / 4)));
    scene.regions.push_back(
        {.select = Box{{0.75, -1, -1}, {2, 1, 1}}, .material = MaterialSpec{"corotational", 5e5, 0}});
    CHECK(settle(scene).probes[0].x == approx(1e-3 * (0.5 + 0.25 / 4 + 0.25 * 2)));
    scene.materials[0].youngsModulus *= 2;  // the region with its own material stays as it is
    CHECK(settle(scene).probes[0].x == approx(1e-3 * (0.25 + 0.25 / 8 + 0.25 * 2)));
  }
}

TEST_CASE("a region weighs what its density says") {
  Scene scene = pulledBar();
  scene.loads.clear();
  scene.gravity = {-1, 0, 0};
  scene.regions = {{.select = kFarHalf, .density = 3000}};
  CHECK(settle(scene).reactions[0].x == approx(5 + 15));
  CHECK(massOf(scene, *loadModel(scene)) == approx(5 + 15));
}

TEST_CASE("scaled regions give the same modes in other units") {
  Scene scene = pulledBar();
  scene.regions = {{.select = kFarHalf, .material = MaterialSpec{"stvk", 2e4, 0.3}, .density = 300}};
  const auto model = loadModel(scene);
  const double frequency = vibrationModes(scene, model, Material(scene.materials[0]), 1).at(0).frequency;
  scene.regions = scaledRegions(scene, 1e-6, 1e-3);
  scene.density = 1;
  CHECK(vibrationModes(scene, model, Material({"corotational", 1, 0}), 1).at(0).frequency * std::sqrt(1e3) ==
        approx(frequency));
}

TEST_CASE("a painted region stays on its material in another mesh, and goes when it is erased") {
  Scene scene = pulledBar();
  const auto model = loadModel(scene);
  const Shape& shape = *model->shape;
  const PinEditor editor(shape, shape.tets);
  const std::vector<int> half = editor.heldVertices({{kFarHalf}}), end = editor.heldVertices({{plane(0, 1)}});
  scene.regions = {editor.withErased(editor.withPainted(newRegion({}), half), end).value()};
  const std::vector<Vec3> points = {{0.25, 0.05, 0.05}, {0.625, 0.05, 0.05}, {1, 0.05, 0.05}};
  CHECK(regionsAt(scene.regions, shape, points) == std::vector{-1, 0, -1});
  const LoadedScene finer = remodel(scene, model->shape, scene.mesh, 1500);
  CHECK(regionsAt(finer.scene.regions, *finer.model->shape, points) == std::vector{-1, 0, -1});
  CHECK(regionsAt({editor.withPainted(scene.regions[0], end)}, shape, points) == std::vector{-1, 0, 0});
  CHECK(!editor.withErased(scene.regions[0], half));
  CHECK(newRegion({{.name = "Region 2"}}).name == "Region 3");
}
