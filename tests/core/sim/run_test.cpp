#include <doctest/doctest.h>

#include "core/base/error.h"
#include "tests/core/sim/bodies.h"
#include "tests/support.h"

using namespace elastune;
using namespace elastune::test;
using elastune::test::approx;

TEST_CASE("a force on a strip narrower than the cells acts at the strip's middle") {
  for (const Element element : {Element::Quadratic, Element::Plain}) {
    Scene scene{.mesh = BoxSpec{{1, 0.2, 0.2}, {4, 1, 1}}, .element = element};
    scene.materials = {{"stvk", 1e9, 0.3}};
    scene.gravity = {};
    scene.pins = {{plane(0, 0)}};
    test::setLoad(scene, Force{Box{{0.71, 0.2, 0}, {0.73, 0.2, 0.2}}, {0, -1, 0}});
    const Vec3 torque = test::settle(scene).torques.at(0);
    CHECK(std::abs(torque.x) < 1e-3);
    CHECK(torque.z == test::approx(0.72).epsilon(2e-3));
  }
}

TEST_CASE("twenty held displacements that overlap are all met") {
  Scene scene = clampedBox({{1, 0.25, 0.25}, {12, 3, 3}}, {{"neo-hookean", 2e5, 0.45}});
  for (int i = 1; i <= 20; ++i)
    addLoad(scene,
            Pull{{{0.2 + 0.04 * i, 0.25, 0.125}, 0.06}, Control::Displacement, {0, -0.1 * i * i / 400, 0}});
  const BodyState held = settle(scene);
  CHECK(held.converged);
  for (const Load& load : scene.loads)
    CHECK(norm(held.load(load.id)->displacement - load.as<Pull>()->value) < 1e-8);
}

TEST_CASE("TR-BDF2 keeps the jiggle that backward Euler loses, and damping moves no rest shape") {
  Scene scene = clampedBox({{1, 0.25, 0.25}, {8, 2, 2}}, {{"neo-hookean", 2e6, 0.3}});
  scene.gravity = {0, -1, 0};

  const double sag = settle(scene).probes[0].y;
  const double period =
      1 / vibrationModes(scene, loadModel(scene), Material(scene.materials[0]), 1)[0].frequency;
  scene.timeStep = period / 40;
  CHECK(swing(scene, 100).probes[0].y / sag > 1.9);
  scene.integrator = Integrator::BackwardEuler;
  CHECK(swing(scene, 100).probes[0].y / sag < 1.4);
  for (const double damping : {5.0, 40.0}) {
    scene.damping = damping;
    CHECK(swing(scene, 400).probes[0].y / sag == approx(1).epsilon(1e-4));
  }
}

TEST_CASE("a free body falls by g t squared over two") {
  Scene scene = clampedBox({{1, 1, 1}, {2, 2, 2}}, {{}});
  scene.pins.clear();
  scene.gravity = {0, -10, 0};

  CHECK(swing(scene, 60).probes[0].y == approx(-5).epsilon(2e-3));
}

TEST_CASE("modes leave out rigid motions and keep repeated frequencies") {
  Scene scene = clampedBox({{1, 0.1, 0.1}, {10, 1, 1}}, {{"stvk", 1e7, 0}});
  const auto model = loadModel(scene);
  const Material material(scene.materials[0]);
  const auto clamped = vibrationModes(scene, model, material, 2);
  CHECK(clamped[0].frequency == approx(clamped[1].frequency).epsilon(1e-9));
  scene.pins.clear();
  const auto free = vibrationModes(scene, model, material, 3);
  CHECK(free[0].frequency == approx(free[1].frequency).epsilon(1e-9));
  // Euler-Bernoulli: (4.730 / 1.875)², less a few percent of shear.
  CHECK(free[0].frequency / clamped[0].frequency == approx(6.36).epsilon(0.06));

  scene.mesh = BoxSpec{};
  CHECK(vibrationModes(scene, loadModel(scene), material, 100).size() == 20 * 3 - 6);
}

TEST_CASE("rollers alone give the material's own uniaxial stress") {
  Scene scene = clampedBox({{1, 1, 1}, {3, 3, 3}}, {{"hencky", 1e5, 0.49}});
  scene.pins = {{plane(0, 0), {true, false, false}}, {plane(0, 1), {true, false, false}, {0.8, 0, 0}}};
  const BodyState outcome = settle(scene);
  CHECK(outcome.converged);
  CHECK(outcome.reactions[1].x == approx(1e5 * std::log(1.8) / 1.8).epsilon(1e-7));
  CHECK(outcome.volumeRatio == approx(std::pow(1.8, 0.02)).epsilon(1e-7));
}

TEST_CASE("a selection that misses the mesh is named") {
  Scene scene = clampedBox({}, {{}});
  setLoad(scene, Force{plane(1, 5), {1, 0, 0}});
  CHECK_THROWS_WITH_AS(settle(scene), doctest::Contains("forces[0].select"), InputError);
  scene.pins.push_back({VertexNumbers{8}});
  CHECK_THROWS_WITH_AS(settle(scene), doctest::Contains("pins[1].select: there is no vertex 8"), InputError);
}

TEST_CASE("linear tets hold a pin that lies between their vertices, and weigh a force by area") {
  Scene scene = clampedBox({{1, 0.2, 0.2}, {10, 2, 2}}, {{"neo-hookean", 1e8, 0}});
  scene.element = Element::Plain;
  scene.pins = {{plane(0, 0.25)}};
  setLoad(scene, Force{plane(0, 1), {4e3, 0, 0}});
  const BodyState pulled = settle(scene);
  CHECK(pulled.reactions[0].x == approx(-4e3).epsilon(1e-3));
  CHECK(pulled.probes[0].x == approx(0.75e-3).epsilon(0.08));
}

TEST_CASE("a body keeps its velocity when a region's stiffness or density changes") {
  Scene scene = clampedBox({{1, 0.2, 0.2}, {5, 1, 1}}, {{"neo-hookean", 1e6, 0.3}});
  scene.pins.clear();
  scene.gravity = {0, -10, 0};
  scene.internalDamping = 0.01;
  const ModelPointer model = loadModel(scene);
  Run body = runOf(scene, model);
  for (int step = 1; step <= 60; ++step) {
    if (step > 20)
      scene.regions = {
          {.select = Box{{0.55, -1, -1}, {2, 1, 1}}, .stiffness = 1.0 * step, .density = 30.0 * step}};
    body.setProblem(std::make_shared<const Problem>(scene, model, ProblemOptions(), &body.problem()));
    body.step();
  }
  CHECK(body.state().probes[0].y == approx(-5).epsilon(2e-3));
}

TEST_CASE("each load is reported under its id, whatever comes and goes beside it") {
  Scene scene = clampedBox({{1, 0.2, 0.2}, {5, 1, 1}}, {{"neo-hookean", 1e7, 0.3}});
  addLoad(scene, Twist{{{0.5, 0.1, 0.1}, 0.2}, {1, 0, 0}, Control::Force, 3});
  addLoad(scene, Pull{{{1, 0.1, 0.1}, 0.2}, Control::Displacement, {0, 0.01, 0}});
  addLoad(scene, Pull{{{0.7, 0.1, 0.1}, 0.2}, Control::Force, {0, 0, 5}});
  CHECK(loadName(scene, scene.loads.at(1)) == "loads[1]");
  CHECK(settle(scene).load(1)->displacement.y == approx(0.01));
  std::erase_if(scene.loads, [](const Load& load) { return load.id == 1; });
  const BodyState state = settle(scene);
  CHECK(state.load(1) == nullptr);
  CHECK(state.load(0)->force.x == approx(3));
  CHECK(state.load(2)->force == Vec3{0, 0, 5});
}
