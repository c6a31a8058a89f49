// Turned pins and twisted grips.
#include <doctest/doctest.h>

#include "tests/core/sim/bodies.h"
#include "tests/support.h"

using namespace elastune;
using namespace elastune::test;

namespace {

Scene shaft() { return clampedBox({{1, 0.1, 0.1}, {10, 3, 3}}, {{"neo-hookean", 2.6e6, 0.3}}); }

}  // namespace

TEST_CASE("a turned pin takes Saint-Venant's torque, and a full turn is not undone") {
  Scene scene = shaft();
  scene.pins.push_back({.select = plane(0, 1), .turn = Turn{{2, 0, 0}, {1, 0.05, 0.05}, 10}});
  scene.probes = {{0.5, 0.1, 0.05}};
  const double perRadian = 0.1406 * 1e6 * 1e-4;  // 0.1406 μ a⁴ / L
  const BodyState slight = settle(scene);
  CHECK(slight.torques[1].x == approx(perRadian * 10 * kDegree).epsilon(0.03));
  CHECK(slight.torques[0].x == approx(-slight.torques[1].x));
  CHECK(slight.probes[0].z > 0);

  scene.pins[1].turn->degrees = 360;
  const BodyState full = settle(scene);
  REQUIRE(full.converged);
  CHECK(full.probes[0].y == approx(-0.1).epsilon(0.03));
}

TEST_CASE("a twist by an angle, and one by the torque that it took, agree") {
  Scene scene = shaft();
  setLoad(scene, Twist{{{1, 0.05, 0.05}, 0.15}, {1, 0, 0}, Control::Displacement, 200});
  const double torque = settle(scene).loads.at(0).force.x;
  CHECK(torque == approx(0.1406 * 1e6 * 1e-4 * 200 * kDegree).epsilon(0.15));
  setLoad(scene, Twist{{{1, 0.05, 0.05}, 0.15}, {1, 0, 0}, Control::Force, torque});
  CHECK(settle(scene).loads.at(0).displacement.x == approx(200 * kDegree).epsilon(1e-3));
}

TEST_CASE("a slender grip that is turned across its length does not tip over and flip") {
  Scene scene = clampedBox({{1, 0.04, 0.04}, {16, 1, 1}}, {{"neo-hookean", 1e6, 0.3}});
  setLoad(scene, Twist{{{1, 0.02, 0.02}, 0.2}, {0, 0.1, 1}, Control::Displacement, 120});
  const BodyState result = settle(scene);
  const LoadState& twist = result.loads.at(0);
  CHECK(dot(twist.displacement, twist.axis) == approx(120 * kDegree));
  CHECK(dot(twist.force, twist.axis) > 0);
  CHECK(result.probes[0].y > 0.3);
}

TEST_CASE("under the same torque, a body of the same material turns alike at every step") {
  Scene scene = shaft();
  scene.materials.push_back(scene.materials[0]);
  Ensemble pair(scene, loadModel(scene));
  pair.setDrag(Drag{{{1, 0.05, 0.05}, 0.15}, Control::Force, 0, {0.2, 0, 0}, Tool::Twist, {1, 0, 0}});
  for (int step = 0; step < 30; ++step) {
    pair.step();
    CHECK(norm(pair.bodies()[1].drag.value().displacement - pair.bodies()[0].drag.value().displacement) <
          0.004);
  }
}

TEST_CASE("under the same torque, a body twice as stiff turns half as far") {
  Scene scene = shaft();
  scene.internalDamping = 0.05;
  scene.materials.push_back({"neo-hookean", 5.2e6, 0.3});
  Ensemble pair(scene, loadModel(scene));
  pair.setDrag(Drag{{{1, 0.05, 0.05}, 0.15}, Control::Force, 0, {0.2, 0, 0}, Tool::Twist, {1, 0, 0}});
  run(pair, 60);
  CHECK(pair.bodies()[0].drag.value().displacement.x == approx(0.2).epsilon(1e-3));
  CHECK(pair.bodies()[1].drag.value().displacement.x == approx(0.1).epsilon(0.01));
}
