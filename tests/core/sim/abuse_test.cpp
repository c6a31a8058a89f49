#include <doctest/doctest.h>

#include <algorithm>

#include "core/material/family.h"
#include "tests/core/sim/bodies.h"
#include "tests/support.h"

using namespace elastune;
using namespace elastune::test;

namespace {

bool runsFinite(Ensemble& pair, int steps) {
  bool finite = true;
  for (int step = 0; step < steps; ++step) {
    pair.step();
    for (const BodyState& body : pair.bodies()) {
      finite = finite &&
               std::isfinite(maxAbs(toField(body.displacement)) + body.volumeRatio + norm(body.reactions[0]));
    }
  }
  return finite;
}

/// Each family with each of these α and ν is crushed, yanked and changed.
void abuseEveryFamily(const Scene& cube, const std::vector<std::array<double, 2>>& alphasAndNus) {
  const auto model = loadModel(cube);
  const Discretization mesh(*model);
  int cases = 0;
  int collapsed = 0;
  int inverted = 0;
  for (size_t f = 0; f < families().size(); ++f) {
    for (const auto& alphaAndNu : alphasAndNus) {
      const double alpha = alphaAndNu[0], nu = alphaAndNu[1];
      INFO(families()[f].name, " alpha ", alpha, " nu ", nu);
      const MaterialSpec material{families()[f].name, 1e6, nu, alpha};
      Scene scene = cube;
      scene.materials = {material, material};
      scene.damping = 20;
      Ensemble pair(scene, model);
      bool wentThrough = false;
      const auto moveFace = [&](double from, double to) {
        scene.pins = {scene.pins[0], {plane(0, 1)}};
        pair.setScene(scene);
        run(pair, Problem::kEasingSteps);  // so that the move is not eased
        for (int step = 1; step <= 5; ++step) {
          scene.pins = {scene.pins[0],
                        {plane(0, 1), {true, true, true}, {from + (to - from) * step / 5, 0, 0}}};
          pair.setScene(scene);
          CHECK(runsFinite(pair, 1));
          wentThrough = wentThrough || pair.bodies()[0].inverted > 0;
        }
      };
      const auto release = [&] {
        scene.pins.resize(1);
        scene.materials = {material, material};
        pair.setScene(scene);
        for (int second = 0; second < 30 && (second == 0 || !pair.settled()); ++second)
          CHECK(runsFinite(pair, 60));
        for (const BodyState& body : pair.bodies()) {
          CHECK((body.maxDisplacement < 1e-3 || body.collapsed));
          // Only a material whose force has a peak may stay down.
          if (body.collapsed)
            CHECK(OverloadTest(Material(material), mesh)
                      .isPastPeak({0, 0, 0, body.minStretch, body.maxStretch}));
          ++cases;
          collapsed += body.collapsed ? 1 : 0;
        }
        pair.reset();
      };
      moveFace(0, -1.5);
      inverted += wentThrough ? 1 : 0;
      scene.materials[1].family = families()[(f + 7) % families().size()].name;
      pair.setScene(scene);
      CHECK(runsFinite(pair, 3));
      release();

      moveFace(0, 9);
      for (const double modulus : {1e3, 1e9, 1e3}) {
        scene.materials[1].youngsModulus = modulus;
        pair.setScene(scene);
        CHECK(runsFinite(pair, 2));
      }
      release();
    }
  }
  CHECK(collapsed < cases / 20);
  CHECK(inverted > cases / 8);  // a stiff cube may turn aside, but most go through themselves
}

}  // namespace

TEST_CASE("every family survives abuse on linear tets, and recovers or says that it has not") {
  std::vector<std::array<double, 2>> all;
  for (const double alpha : {0.25, 1.0, 4.0}) {
    for (const double nu : {0.0, 0.45, 0.499}) all.push_back({alpha, nu});
  }
  Scene cube = clampedBox({{1, 1, 1}, {3, 3, 3}}, {});
  cube.element = Element::Plain;
  cube.integrator = Integrator::BackwardEuler;
  abuseEveryFamily(cube, all);
}

TEST_CASE("every family survives abuse on quadratic cells, and recovers or says that it has not") {
  Scene cube = clampedBox({{1, 1, 1}, {2, 2, 2}}, {});
  abuseEveryFamily(cube, {{1, 0}});
  cube.tolerance.reset();  // whole steps are the harder to solve, and far fewer
  abuseEveryFamily(cube, {{0.25, 0.45}, {1, 0}, {1, 0.499}, {4, 0.45}});
}

TEST_CASE("a mesh with slivers sags and drags" * doctest::test_suite(test::kPublicData)) {
  const auto path = publicData("volume/tetgen/trex.node");
  const LoadedScene loaded = sceneForMeshFile(path);
  CHECK(Run(std::make_shared<const Problem>(loaded.scene, loaded.model), Material(loaded.scene.materials[1]))
            .settle()
            .converged);
  const Box bounds = boundsOf(loaded.model->shape->tets.vertices);
  Ensemble pair(loaded.scene, loaded.model);
  const Vec3 tail = *std::ranges::min_element(loaded.model->shape->tets.vertices, {}, &Vec3::z);
  pair.setDrag(
      Drag{{tail, 0.1 * bounds.diagonal()}, Control::Displacement, 0, {0.2 * bounds.diagonal(), 0, 0}});
  CHECK(runsFinite(pair, 120));
  CHECK(pair.bodies()[1].converged);
  CHECK(pair.bodies()[1].drag->displacement.x == test::approx(0.2 * bounds.diagonal()).epsilon(1e-3));
}
