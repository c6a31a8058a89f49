// Equilibria that symmetry would leave unstable, and walls that thin without being crushed.
#include <doctest/doctest.h>

#include <numbers>

#include "tests/core/sim/bodies.h"

namespace elastune::test {
namespace {

bool saysItBuckles(const BodyState& state) {
  return std::ranges::any_of(
      state.warnings, [](const std::string& text) { return text.find("buckles") != std::string::npos; });
}

/// It stands on a clamped foot, 0.2 m high and 10 mm thick along x.
Scene column() {
  Scene scene = clampedBox({{0.01, 0.2, 0.015}, {1, 16, 1}}, {{"neo-hookean", 1e6, 0}});
  scene.gravity = {};
  scene.pins = {{.select = Box{{-1, 0, -1}, {1, 0, 1}}}};
  scene.probes = {{0.005, 0.2, 0.0075}};
  return scene;
}

/// N: Euler's, with a free top.
constexpr double kCriticalLoad =
    std::numbers::pi * std::numbers::pi * 1e6 * (0.015 * 1e-6 / 12) / (4 * 0.2 * 0.2);

}  // namespace

TEST_CASE("a straight column buckles above Euler's load, and only there") {
  Scene scene = column();
  const auto under = [&](double share) {
    setLoad(scene, Force{Box{{-1, 0.2, -1}, {1, 0.2, 1}}, {0, -share * kCriticalLoad, 0}});
    return settle(scene);
  };
  const BodyState straight = under(0.97);
  CHECK(!saysItBuckles(straight));
  CHECK(std::abs(straight.probes[0].x) < 1e-9);
  CHECK(saysItBuckles(under(1.03)));
  // The elastica's tip at twice that load.
  const BodyState bent = under(2);
  CHECK(bent.converged);
  CHECK(std::abs(bent.probes[0].x) == approx(0.797 * 0.2).epsilon(0.01));
  CHECK(bent.probes[0].y == approx(-0.929 * 0.2).epsilon(0.01));
}

TEST_CASE("a column between a clamp and a moving one carries no more than its critical load") {
  Scene scene = column();
  scene.pins.push_back({.select = Box{{-1, 0.2, -1}, {1, 0.2, 1}}, .move = {0, -0.004, 0}});
  const BodyState state = settle(scene);
  CHECK(saysItBuckles(state));
  CHECK(state.reactions[0].y == approx(16 * kCriticalLoad).epsilon(0.03));
}

TEST_CASE("a column under a rough plate buckles too") {
  Scene scene = column();
  setLoad(scene, Obstacle{Plane{{0, 0.2, 0}, {0, -1, 0}}, {0, -0.003, 0}, 1});
  const BodyState state = settle(scene);
  CHECK(state.converged);
  CHECK(state.reactions[0].y < 1.1 * 16 * kCriticalLoad);
}

TEST_CASE("a column between smooth plates sways") {
  Scene scene = clampedBox({{0.01, 0.1, 0.01}, {1, 8, 1}}, {{"neo-hookean", 1e6, 0}});
  scene.gravity = {};
  scene.pins.clear();
  scene.floor = Floor{0, 0};
  setLoad(scene, Obstacle{Plane{{0, 0.1, 0}, {0, -1, 0}}, {0, -0.0012, 0}, 0});
  const BodyState state = settle(scene);
  // Straight, it would carry 1.2 N. Its ends tip onto their edges as it sways, so it may carry less than
  // Euler's load.
  CHECK(state.floor.value().force.y < 0.85);
  CHECK(!state.warnings.empty());
}

TEST_CASE("a rubber sheet that is stretched both ways keeps its formula as it thins") {
  for (const double stretch : {2.5, 5.0}) {
    CAPTURE(stretch);
    Scene scene = clampedBox({{0.1, 0.002, 0.1}, {2, 1, 2}}, {{"neo-hookean", 1e6, 0.4999}});
    scene.gravity = {};
    const double move = 0.1 * (stretch - 1);
    scene.pins = {{Box{{0, 0, 0}, {0, 1, 1}}, {true, false, false}},
                  {Box{{0.1, 0, 0}, {1, 1, 1}}, {true, false, false}, {move, 0, 0}},
                  {Box{{0, 0, 0}, {1, 1, 0}}, {false, false, true}},
                  {Box{{0, 0, 0.1}, {1, 1, 1}}, {false, false, true}, {0, 0, move}},
                  {Box{{0, 0, 0}, {1, 0, 1}}, {false, true, false}}};
    const BodyState state = settle(scene);
    CHECK(state.warnings.empty());
    CHECK(state.reactions[1].x == approx(2e-4 * 1e6 / 3 * (stretch - std::pow(stretch, -5))).epsilon(0.002));
  }
}

}  // namespace elastune::test
