// Pressure in a hollow ball.
#include <doctest/doctest.h>

#include "core/mesh/implicit_shape.h"
#include "core/sim/meshing/meshing.h"
#include "tests/core/sim/bodies.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;
using namespace elastune::test;

namespace {

constexpr double kInner = 0.06, kOuter = 0.1, kShearModulus = 1e5;

struct HollowBall {
  HollowBall() {
    scene.mesh = FileMesh();
    scene.gravity = {};
    scene.nodes = 1000;
    scene.internalDamping = 0.02;
    scene.materials = {{"neo-hookean", 2 * 1.495 * kShearModulus, 0.495}};
    const Vec3 centre{0, 1, 0};
    const Surface surface =
        polygonize({{{{{centre, kOuter}}}, {.balls = {{centre, kInner}}, .carve = true}}, 0.01});
    model = modelOf(shapeOfSurface(surface), scene);
  }

  Scene scene;
  std::shared_ptr<const Model> model;
};

/// Of an incompressible Neo-Hookean shell whose cavity is stretched by this much (Green and Zerna 1954).
double pressureAt(double stretch) {
  const double outer = std::cbrt(1 + (std::pow(stretch, 3) - 1) * std::pow(kInner / kOuter, 3));
  const auto term = [](double s) { return 2 / s + 0.5 / std::pow(s, 4); };
  return kShearModulus * (term(outer) - term(stretch));
}

}  // namespace

TEST_CASE("a hollow ball swells as the closed form says, and past its peak pressure says so") {
  auto [scene, model] = HollowBall();
  const double safe = pressureAt(1.2);
  setCavityPressure(scene, safe);
  const BodyState swollen = settle(scene, model);
  REQUIRE(swollen.converged);
  CHECK(pressureAt(std::cbrt(swollen.cavityRatio.value())) == approx(safe).epsilon(0.03));

  setCavityPressure(scene, 1.1 * pressureAt(1.7));
  const BodyState burst = settle(scene, model);
  CHECK(!burst.converged);
  CHECK(burst.warnings.back().find("pressure") != std::string::npos);

  // In the window it stands still, until the pressure is lowered.
  Ensemble pair(scene, model);
  for (int step = 0; step < 200 && !pair.settled(); ++step) pair.step();
  CHECK(pair.settled());
  CHECK(pair.bodies()[0].burst);
  setCavityPressure(scene, safe);
  pair.setScene(scene);
  run(pair, 60);
  CHECK(!pair.bodies()[0].burst);
  CHECK(pair.bodies()[0].cavityRatio.value() == approx(*swollen.cavityRatio).epsilon(0.01));
}

TEST_CASE("a wall that stiffens has no peak, however thin it gets") {
  auto [scene, model] = HollowBall();
  scene.materials[0].alpha = 2.5;
  setCavityPressure(scene, 2.5e5);
  const BodyState result = settle(scene, model);
  CHECK(result.converged);
  CHECK(result.cavityRatio.value() > 12);
}

TEST_CASE("a pressure needs a cavity") {
  Scene scene = clampedBox({}, {{}});
  setCavityPressure(scene, 1);
  checkRefusal([&] { settle(scene); }, "cavity_pressure: the model has no cavity");
}
