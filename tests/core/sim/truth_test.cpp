// The solver must never pass for the material: not by locking, the time step, the frame rate or the scale.
#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "core/base/thread_limit.h"
#include "core/mesh/cells/conforming.h"
#include "tests/core/sim/bodies.h"
#include "tests/support.h"

using namespace elastune;
using namespace elastune::test;
using elastune::test::approx;

namespace {

doctest::Approx near(double value, double tolerance) { return approx(value).epsilon(tolerance).scale(0); }

/// A lattice with its inner vertices shaken and its tets shuffled.
TetMesh unstructured(const BoxSpec& box) {
  TetMesh mesh = makeBoxMesh(box);
  std::mt19937 random(5);
  for (Vec3& p : mesh.vertices) {
    for (int axis = 0; axis < 3; ++axis) {
      const double shift =
          std::uniform_real_distribution(-0.2, 0.2)(random) * box.size[axis] / box.cells[axis];
      if (p[axis] > 1e-9 && p[axis] < box.size[axis] - 1e-9) p[axis] += shift;
    }
  }
  std::shuffle(mesh.tets.begin(), mesh.tets.end(), random);

  return mesh;
}

bool warns(const BodyState& outcome, const std::string& part) {
  return std::ranges::any_of(outcome.warnings,
                             [&](const std::string& text) { return text.find(part) != std::string::npos; });
}

}  // namespace

TEST_CASE("neither bricks nor a shaken mesh's own tets lock") {
  const BoxSpec bricks{{1, 0.25, 0.25}, {12, 3, 3}};
  const auto shaken =
      std::make_shared<const Shape>(shapeOfTets(unstructured({bricks.size, bricks.cells, Split::Diagonal})));
  const std::vector models{loadModel({bricks}),
                           std::make_shared<const Model>(shaken, quadraticTets(shaken->tets))};
  // The linear tip sag in metres at 9.81 m/s², from fine quadratic bricks.
  for (const auto& reference : {std::pair{0.3, 1.226}, {0.45, 1.195}, {0.49, 1.181}, {0.499, 1.175}}) {
    Scene scene = clampedBox(bricks, {{"stable-neo-hookean", 2e5, reference.first}});
    scene.gravity = {0, -9.81e-4, 0};
    for (size_t m = 0; m < models.size(); ++m) {
      INFO("nu ", reference.first, " mesh ", m);
      const Vec3 tip = 1e4 * settle(scene, models[m]).probes[0];
      CHECK(-tip.y == near(reference.second, 0.04));
      if (m == 0) CHECK(std::abs(tip.z) < 0.01 * -tip.y);
    }
  }
}

TEST_CASE("a nearly incompressible cube pulled to 1.5 settles and keeps its volume") {
  Scene scene = clampedBox({{1, 1, 1}, {4, 4, 4}}, {{"stable-neo-hookean", 1e5, 0.4995}});
  scene.pins.push_back({plane(0, 1), {true, true, true}, {0.5, 0, 0}});
  scene.probes = {{0.5, 1, 0.5}};
  scene.internalDamping = 0.02;
  const BodyState still = settle(scene);
  for (const BodyState& outcome : {still, swing(scene, 300)}) {
    CHECK(outcome.converged);
    CHECK(outcome.warnings.empty());
    CHECK(outcome.volumeRatio == near(1, 0.002));
    CHECK(outcome.probes[0].y == near(still.probes[0].y, 0.01));
  }
}

TEST_CASE("a hanging bar extends by rho g L squared over 2 E, whatever E and the time step") {
  for (const double modulus : {1e6, 1e8, 2e11}) {
    INFO("E ", modulus);
    Scene scene = clampedBox({{1, 0.1, 0.1}, {10, 1, 1}}, {{"neo-hookean", modulus, 0}});
    scene.gravity = {9.81, 0, 0};
    scene.damping = 2;
    const BodyState still = settle(scene);
    CHECK(still.converged);
    CHECK(still.probes[0].x == near(4905 / modulus, 0.02));
    CHECK(still.energy == near(9810.0 * 9810 * 0.01 / (6 * modulus), 0.02));
    for (const int rate : {30, 240}) {
      scene.timeStep = 1.0 / rate;
      const BodyState settled = swing(scene, 6 * rate);
      CHECK(settled.converged);
      CHECK(settled.probes[0].x == near(4905 / modulus, 0.02));
    }
  }
}

TEST_CASE("100 N extends a unit cube of 100 kPa by 1 mm at any resolution") {
  for (const int cells : {1, 3, 6}) {
    Scene scene = clampedBox({{1, 1, 1}, {cells, cells, cells}}, {{"stable-neo-hookean", 1e5, 0.45}});
    scene.pins[0].axes = {true, false, false};
    setLoad(scene, Force{plane(0, 1), {100, 0, 0}});
    CHECK(settle(scene).probes[0].x == near(1e-3, 0.002));
  }
}

TEST_CASE("a drag ends in the same shape at 20 and 144 frames a second") {
  const auto dragged = [](int frameRate, int stepRate) {
    Scene scene = clampedBox({{1, 0.25, 0.25}, {8, 2, 2}}, {{"stvk", 1e6, 0.45}, {"neo-hookean", 1e6, 0.45}});
    scene.timeStep = 1.0 / stepRate;
    scene.internalDamping = 0.05;
    Ensemble pair(scene, loadModel(scene));
    while (pair.time() < 7) {
      const double seen = std::min(std::floor(pair.time() * frameRate) / frameRate, 1.0);
      pair.setDrag(Drag{{scene.probes[0], 0.2}, Control::Force, 0, seen * Vec3{0.1, 0.5, 0.2}});
      pair.step();
    }
    return pair.bodies();
  };
  const auto slow = dragged(20, 60);
  for (const auto& other : {dragged(144, 60), dragged(20, 20), dragged(144, 144)}) {
    CHECK(distance(slow[0], other[0]) < 2e-3);
    CHECK(distance(slow[1], other[1]) < 2e-3);
  }
}

TEST_CASE("under a held displacement, ten times E gives ten times the force") {
  Scene scene =
      clampedBox({{1, 0.25, 0.25}, {8, 2, 2}}, {{"ogden", 1e5, 0.45, 1.5}, {"ogden", 1e5, 0.45, 1.5}});
  setLoad(scene, Pull{{scene.probes[0], 0.2}, Control::Displacement, {0.5, 0.2, 0}});
  scene.damping = 10;
  Ensemble pair(scene, loadModel(scene));
  run(pair, 60);
  scene.materials[1].youngsModulus *= 10;
  pair.setScene(scene);
  run(pair, 400);
  CHECK(norm(pair.bodies()[1].loads[0].force) == near(10 * norm(pair.bodies()[0].loads[0].force), 1e-3));
  CHECK(norm(settle(scene).reactions[0]) == near(norm(pair.bodies()[0].loads[0].force), 1e-3));
}

TEST_CASE("a scene behaves and drags alike at 1 cm, 1 m and 100 m") {
  // With E in proportion to length, weight strains alike, and time runs as the root of length.
  const auto shapeAt = [](double length) {
    Scene scene = clampedBox({length * Vec3{1, 0.25, 0.25}, {8, 2, 2}},
                             {{"corotational", 1e6 * length}, {"sts", 1e6 * length}});
    scene.gravity = {0, -9.81, 0};
    scene.timeStep *= std::sqrt(length);
    scene.internalDamping = 0.02 * std::sqrt(length);
    Ensemble pair(scene, loadModel(scene));
    run(pair, 20);
    pair.setDrag(Drag{{scene.probes[0], 0.2 * length}, Control::Force, 0, length * Vec3{0.2, 0.5, 0.1}});
    run(pair, 30);
    Field shape = toField(pair.bodies()[1].displacement);
    scale(shape, 1 / length);
    return shape;
  };
  CHECK(maxDifference(shapeAt(0.01), shapeAt(1)) < 1e-3);
  CHECK(maxDifference(shapeAt(100), shapeAt(1)) < 1e-3);
}

TEST_CASE("results do not depend on the thread count") {
  Scene scene = clampedBox({{1, 0.25, 0.25}, {24, 5, 5}}, {{"neo-hookean", 2e5}});
  scene.gravity = {0, -9.81, 0};
  setThreadLimit(1);
  const BodyState one = swing(scene, 8);
  setThreadLimit(0);
  CHECK(one.displacement == swing(scene, 8).displacement);
}

TEST_CASE("an unloaded body stays at rest") {
  for (const char* family : {"ogden", "mooney-rivlin", "valanis-landel", "stable-neo-hookean"}) {
    const Scene scene = clampedBox({{1, 1, 1}, {2, 2, 2}}, {{family, 1e5, 0.499, 1.7}});
    for (const BodyState& outcome : {settle(scene), swing(scene, 100)}) {
      CHECK(outcome.converged);
      CHECK(maxAbs(toField(outcome.displacement)) < 1e-13);
    }
  }
}

TEST_CASE("a force beyond the material's peak is reported, and one below it is carried") {
  // Hencky carries E / e in tension, StVK E / (3 √3) in compression.
  for (const auto& limit : {std::pair{"hencky", 1e5 / std::exp(1)}, {"stvk", -1e5 / std::sqrt(27)}}) {
    INFO(std::string(limit.first));
    Scene scene = clampedBox({{1, 1, 1}, {2, 2, 2}}, {{limit.first, 1e5, 0}});
    scene.pins.push_back({Box{{0, 0, 0}, {1, 1, 1}}, {false, true, true}});
    setLoad(scene, Force{plane(0, 1), {0.95 * limit.second, 0, 0}});
    CHECK(settle(scene).converged);
    setLoad(scene, Force{plane(0, 1), {1.1 * limit.second, 0, 0}});
    scene.damping = 2;
    const BodyState outcome = settle(scene);
    CHECK_FALSE(outcome.converged);
    CHECK(warns(outcome, "cannot carry"));
    CHECK(warns(swing(scene, 240), "cannot carry"));
    Ensemble pair(scene, loadModel(scene));
    run(pair, 240);
    CHECK(pair.bodies()[0].overloaded);
  }
}

TEST_CASE("a falling body has no equilibrium, and inverted points are counted") {
  Scene scene = clampedBox({{1, 1, 1}, {2, 2, 2}}, {{}});
  scene.pins.push_back({plane(0, 1), {true, true, true}, {-1.5, 0, 0}});
  scene.pins.push_back({Box{{0, 0, 0}, {1, 1, 1}}, {false, true, true}});
  const BodyState crushed = settle(scene);
  CHECK(crushed.volumeRatio == near(-0.5, 1e-9));
  CHECK(crushed.inverted > 0);
  CHECK(warns(crushed, std::to_string(crushed.inverted) + " points of the material are inverted"));
  scene.pins.clear();
  scene.gravity = {0, -9.81, 0};
  CHECK_FALSE(settle(scene).converged);
  CHECK(warns(settle(scene), "no pin holds"));
}

TEST_CASE("a material without a peak carries a very hard pull") {
  Scene scene = clampedBox({{1, 1, 1}, {4, 4, 4}}, {{"neo-hookean", 1e5, 0.45}});
  setLoad(scene, Force{plane(0, 1), {2e5, 0, 0}});
  const BodyState outcome = settle(scene);
  CHECK(outcome.converged);
  // Incompressible, it would reach the stretch s with μ (s − 1 / s²) = 200 kPa, which is 5.8.
  CHECK(1 + outcome.probes[0].x == near(5.8, 0.05));
}
