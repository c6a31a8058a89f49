#include "core/scene/edit/remodel.h"

#include <doctest/doctest.h>

#include "core/base/units.h"

#include "core/scene/edit/pin_editing.h"

#include "core/scene/length_units.h"
#include "core/scene/placement.h"
#include "core/scene/selection.h"
#include "tests/core/sim/bodies.h"
#include "tests/support.h"

namespace elastune {
namespace {

Scene loadedBar() {
  Scene scene;
  scene.mesh = BoxSpec{{2, 0.5, 0.5}, {8, 2, 2}};
  scene.pins = {{.select = Box{{0, 0, 0}, {0, 0.5, 0.5}}},
                {.select = std::vector{72, 73, 74}, .axes = {false, true, false}, .move = {0, 0.1, 0}}};
  addLoad(scene, Force{Box{{2, 0, 0}, {2, 0.5, 0.5}}, {0, 0, 300}});
  addLoad(scene, Pull{{{1, 0.5, 0}, 0.3}, Control::Force, {0, -500, 0}});
  addLoad(scene, Pull{{{1.5, 0, 0}, 0.3}, Control::Displacement, {0, 0, 0.05}});
  scene.probes = {{2, 0.5, 0.25}};
  scene.materials = {{.youngsModulus = 5e6}};
  return scene;
}

LoadedScene remodelled(const Scene& scene, const MeshSource& source) {
  return remodel(scene, loadShape(scene.mesh), source, 0);
}

TEST_CASE("a larger body at the offered stiffness takes the same shape under its weight") {
  Scene scene = loadedBar();
  scene.loads = {scene.loads.back()};
  Scene large = remodelled(scene, withSizeTimes(scene.mesh, 10)).scene;
  large.density *= 2;
  large.materials[0].youngsModulus *= stiffnessFactor(large, scene);
  CHECK(norm(test::settle(large).probes[0]) ==
        test::approx(10 * norm(test::settle(scene).probes[0])).scale(0).epsilon(1e-4));
}

TEST_CASE("forces strain a scaled body as before") {
  Scene scene = loadedBar();
  scene.gravity = {};
  const Scene small = remodelled(scene, withSizeTimes(scene.mesh, 0.1)).scene;
  CHECK(10 * norm(test::settle(small).probes[0]) ==
        test::approx(norm(test::settle(scene).probes[0])).scale(0).epsilon(1e-4));
}

TEST_CASE("pins, forces, loads and probes turn with the body, and gravity does not") {
  Scene scene = loadedBar();
  const Shape upright = *loadShape(scene.mesh);
  scene.mesh = FileMesh{};
  Shape turned = upright;
  transformShape(turned, [](const Vec3& point) { return 2 * turnedUp(point, UpAxis::Z); });
  std::vector<std::string> notes;
  const Scene after = carryOver(scene, upright, FileMesh{.scale = 2, .up = UpAxis::Z}, turned, notes);
  CHECK(after.pins[0].select == Selection(Box{{0, 0, -1}, {0, 1, 0}}));
  CHECK(after.pins[1] == Pin{scene.pins[1].select, {false, false, true}, {0, 0, -0.2}});
  CHECK(loadsOf<Force>(after)[0].total == Vec3{0, 1200, 0});
  CHECK(loadsOf<Pull>(after)[0] == Pull{{{2, 0, -1}, 0.6}, Control::Force, {0, 0, 2000}});
  CHECK(loadsOf<Pull>(after)[1].value == Vec3{0, 0.1, 0});
  CHECK(after.probes[0] == Vec3{4, 0.5, -1});
  CHECK(after.gravity == scene.gravity);
  CHECK(carryOver(after, turned, scene.mesh, upright, notes) == scene);
}

TEST_CASE("a file's vertex numbers become places when a lattice takes over from its tets") {
  Scene scene = loadedBar();
  const auto shape = loadShape(scene.mesh);
  scene.mesh = FileMesh{};
  scene.element = Element::Plain;
  std::vector<std::string> notes;
  const Scene after = carryOver(scene, *shape, FileMesh{.tets = 500}, *shape, notes);
  CHECK(after.pins[0] == scene.pins[0]);
  CHECK(after.loads == scene.loads);
  CHECK(after.pins[1].move == scene.pins[1].move);
  CHECK(boundsOf(std::get<Simplices>(after.pins[1].select).points) == Box{{2, 0, 0}, {2, 0, 0.5}});
}

TEST_CASE("places scale with the body, and it gets the cells that it would have if it were opened") {
  Scene scene = loadedBar();
  scene.pins[0].select = Simplices{{{0, 0.5, 0}}, {{0, 0, 0, 0}}};
  scene.pins[1].select = std::vector<Sphere>{{{2, 0, 0}, 0.25}};
  const LoadedScene made = remodel(scene, loadShape(scene.mesh), withSizeTimes(scene.mesh, 2), 500);
  CHECK(std::get<Simplices>(made.scene.pins[0].select).points == std::vector<Vec3>{{0, 1, 0}});
  CHECK(made.scene.pins[1].select == Selection(std::vector<Sphere>{{{4, 0, 0}, 0.5}}));
  CHECK(made.model->nodes() == loadModel(made.scene)->nodes());
}

TEST_CASE("only a large, slow mesh is offered a coarser one") {
  const auto tets = loadModel({BoxSpec{{1, 1, 1}, {10, 20, 25}}, Element::Plain});
  CHECK(coarserResolution(*tets, 0.25) == 7000);
  CHECK(coarserResolution(*tets, 0.001) == 4000);
  CHECK(!coarserResolution(*tets, 0.9));
  CHECK(!coarserResolution(*loadModel({BoxSpec{{1, 1, 1}, {10, 10, 10}}, Element::Plain}), 0.1));
  CHECK(coarserResolution(*loadModel({BoxSpec{{1, 1, 1}, {10, 10, 10}}}), 0.25) == 1200);  // of 4,961 nodes
  CHECK(!coarserResolution(*loadModel({BoxSpec{{1, 1, 1}, {7, 7, 7}}}), 0.25));
}

TEST_CASE("lengths are read with their units") {
  CHECK(parseLength(" 25 CM", 1) == 0.25);
  CHECK(parseLength("0,5m", 0.01) == 0.5);
  CHECK(parseLength("2mm", 1) == 0.002);
  CHECK(parseLength("1 um", 1) == 1e-6);
  CHECK(parseLength("10 in", 1) == 0.254);
  CHECK(parseLength("50", 0.01) == 0.5);
  CHECK(!parseLength("m", 1));
  CHECK(!parseLength("3 kg", 1));
}

}  // namespace
}  // namespace elastune
