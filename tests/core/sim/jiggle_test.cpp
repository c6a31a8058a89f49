// The time step keeps the jiggle, and internal damping takes it out of the deformation alone.
#include <doctest/doctest.h>

#include <numbers>

#include "tests/core/sim/bodies.h"
#include "tests/support.h"

using namespace elastune;
using namespace elastune::test;

TEST_CASE("a 6 Hz swing keeps its frequency, and dies as its internal damping says") {
  for (const Element element : {Element::Quadratic, Element::Plain}) {
    for (const double damping : {0.0, 0.002}) {
      CAPTURE(damping);
      Scene scene = clampedBox({{0.1, 0.01, 0.02}, {10, 1, 2}}, {{"stable-neo-hookean", 1e6, 0.3}});
      scene.element = element;
      scene.gravity = {0, -0.1, 0};
      scene.internalDamping = damping;
      const auto model = loadModel(scene);
      scene.materials[0].youngsModulus *=
          std::pow(6 / vibrationModes(scene, model, Material(scene.materials[0]), 1)[0].frequency, 2);
      const double sag = settle(scene).probes[0].y;
      std::vector<double> offsets, crossings;
      for (const std::vector<Vec3>& probes : probesOver(scene, 70)) offsets.push_back(probes[0].y / sag - 1);
      double first = 0, last = 0;
      for (int i = 0; i < 70; ++i) {
        if (offsets[i] * offsets[i + 1] < 0)
          crossings.push_back(i + offsets[i] / (offsets[i] - offsets[i + 1]));
        if (i < 10) first += offsets[i] * offsets[i];
        if (i >= 60) last += offsets[i] * offsets[i];
      }
      REQUIRE(crossings.size() > 8);
      CHECK(30 * 8 / (crossings[8] - crossings[0]) == approx(6).epsilon(0.03));
      CHECK(std::sqrt(last / first) ==
            approx(std::exp(-damping * std::pow(12 * std::numbers::pi, 2) / 2)).epsilon(0.12));
    }
  }
}

TEST_CASE("internal damping slows neither a fall nor a turn") {
  Scene scene = clampedBox({{0.5, 0.05, 0.05}, {5, 1, 1}}, {{"neo-hookean", 2e8, 0.3}});
  scene.gravity = {0, -9.81, 0};
  // A stiff rod on a hinge.
  scene.pins = {{Box{{0, 0, 0}, {0, 0, 1}}}};
  const Vec3 undamped = swing(scene, 30).probes[0];
  REQUIRE(undamped.x < -0.5);
  scene.internalDamping = 0.05;
  CHECK(norm(swing(scene, 30).probes[0] - undamped) < 0.01);
  scene.pins.clear();
  CHECK(swing(scene, 60).probes[0].y == approx(-9.81 / 2).epsilon(1e-3));
}

TEST_CASE("neither a pin's move nor a new pin is a shock") {
  Scene scene = clampedBox({{1, 1, 1}, {3, 3, 3}}, {{"stable-neo-hookean", 1e5, 0.4}});
  scene.pins.push_back({plane(0, 1), {true, true, true}, {1, 0, 0}});
  scene.probes = {{0.5, 1, 0.5}};
  const BodyState pulled = swing(scene, 40);
  CHECK(pulled.warnings.empty());
  CHECK(norm(pulled.probes[0] - settle(scene).probes[0]) < 0.05);
  Ensemble pair(scene, loadModel(scene));
  run(pair, 40);
  CHECK(pair.bodies()[0].maxDisplacement == approx(1).epsilon(0.01));
  scene.pins = {{plane(1, 1)}};
  pair.setScene(scene);
  run(pair, 5);
  CHECK(pair.bodies()[0].maxDisplacement < 1e-9);
}

TEST_CASE("the dinosaur comes back from a violent drag") {
  const Scene scene = builtinScene("dinosaur");
  Ensemble pair(scene, loadModel(scene));
  for (int step = 0; step < 30; ++step) {
    const double side = step / 5 % 2 == 0 ? 1 : -1;
    pair.setDrag(Drag{{scene.probes[0], 0.12}, Control::Force, 1, {0.3, 0.5 * side, 0.4 * side}});
    pair.step();
    for (const BodyState& body : pair.bodies()) REQUIRE(body.maxDisplacement < 2);
  }
  pair.setDrag(std::nullopt);
  run(pair, 300);
  for (const BodyState& body : pair.bodies()) {
    CHECK(body.inverted == 0);
    CHECK(body.maxDisplacement == approx(settle(scene).maxDisplacement).epsilon(0.1));
  }
}
