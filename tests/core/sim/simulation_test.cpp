#include <doctest/doctest.h>

#include "core/sim/live/simulation.h"
#include "tests/core/sim/bodies.h"
#include "tests/core/sim/failing_allocations.h"
#include "tests/support.h"

using namespace elastune;
using namespace elastune::test;
using elastune::test::approx;

namespace {

const Grip kTip{{1, 0.125, 0.125}, 0.2};

Scene twoBeams() {
  Scene scene =
      clampedBox({{1, 0.25, 0.25}, {4, 1, 1}}, {{"stvk", 1e6, 0.45}, {"stable-neo-hookean", 1e6, 0.45}});
  scene.damping = 10;
  return scene;
}

/// A Simulation that a test can wait on.
class Watched {
 public:
  template <class Condition>
  std::shared_ptr<const Snapshot> until(const Condition& condition) {
    std::unique_lock lock(mutex_);
    std::shared_ptr<const Snapshot> snapshot;
    REQUIRE(changed_.wait_for(lock, std::chrono::minutes(2), [&] {
      snapshot = simulation.snapshot();
      return snapshot && condition(*snapshot);
    }));
    return snapshot;
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;

 public:
  Simulation simulation{[this] {
    const std::scoped_lock lock(mutex_);
    changed_.notify_all();
  }};
};

}  // namespace

TEST_CASE("a same-force drag gives both bodies the identical force at every shown step") {
  const Scene scene = twoBeams();
  for (const int grabbed : {0, 1}) {
    Ensemble pair(scene, loadModel(scene));
    const BodyState &a = pair.bodies()[0], &b = pair.bodies()[1];
    pair.setDrag(Drag{kTip, Control::Force, grabbed, {0, 0.02, 0}});
    for (int step = 1; step <= 90; ++step) {
      pair.step();
      REQUIRE(a.drag->force == b.drag->force);
      CHECK(distance(a, b) < 2e-4);
      CHECK(pair.time() == approx(step * scene.timeStep));
    }
    pair.setDrag(Drag{kTip, Control::Force, grabbed, {0.3, 0, 0}});
    run(pair, 120);
    CHECK(a.drag->force == b.drag->force);
    CHECK(pair.bodies()[grabbed].drag->displacement.x == approx(0.3).epsilon(1e-6));
    CHECK(b.drag->displacement.x > 1.3 * a.drag->displacement.x);
    CHECK(norm(a.reactions[0] + a.drag->force) < 1e-3 * norm(a.drag->force));
    pair.setDrag(std::nullopt);
    run(pair, 400);
    CHECK(pair.settled());
    CHECK(a.maxDisplacement + b.maxDisplacement < 1e-4);
    CHECK_FALSE(a.drag);
  }
}

TEST_CASE("a same-displacement drag moves both grips alike, with different forces") {
  const Scene scene = twoBeams();
  Ensemble pair(scene, loadModel(scene));
  pair.setDrag(Drag{kTip, Control::Displacement, 0, {0.3, 0.1, 0}});
  run(pair, 90);
  const BodyState &a = pair.bodies()[0], &b = pair.bodies()[1];
  CHECK(norm(a.drag->displacement - Vec3{0.3, 0.1, 0}) < 1e-6);
  CHECK(norm(b.drag->displacement - Vec3{0.3, 0.1, 0}) < 1e-6);
  CHECK(a.drag->force.x > 1.5 * b.drag->force.x);
}

TEST_CASE("any number of bodies follow one drag, and move as a run of the commands does") {
  Scene scene = twoBeams();
  scene.gravity = {0, -1, 0};
  scene.tolerance.reset();  // the window lets pass what is too small to see
  const ModelPointer model = loadModel(scene);
  for (const size_t count : {1, 5}) {
    scene.materials.clear();
    for (size_t b = 0; b < count; ++b) scene.materials.push_back({"corotational", 1e6 * (1.0 + b), 0.45});
    Ensemble bodies(scene, model);
    run(bodies, 10);
    CHECK(bodies.bodies()[0].displacement == swing(scene, 10, model).displacement);
    bodies.setDrag(Drag{kTip, Control::Force, static_cast<int>(count / 2), {0, 0, 0.002}});
    run(bodies, 200);
    const LoadState grabbed = bodies.bodies().at(count / 2).drag.value();
    for (size_t b = 0; b < count; ++b) {
      CHECK(bodies.bodies()[b].drag.value().force == grabbed.force);
      CHECK(bodies.bodies()[b].drag->displacement.z * (1.0 + b) ==
            approx(0.002 * (1 + std::floor(count / 2.0))).epsilon(0.02));
    }
  }
}

TEST_CASE("a held force stays in newtons while the material changes under it") {
  Scene scene = twoBeams();
  setLoad(scene, Pull{kTip, Control::Force, {0, 10, 0}});
  Ensemble pair(scene, loadModel(scene));
  run(pair, 200);
  const double soft = pair.bodies()[1].loads[0].displacement.y;
  scene.materials[1].youngsModulus *= 4;
  pair.setScene(scene);
  run(pair, 200);
  CHECK(pair.bodies()[0].loads[0].displacement.y / soft == approx(1).epsilon(1e-3));
  CHECK(pair.bodies()[1].loads[0].displacement.y / soft == approx(0.25).epsilon(1e-3));
}

TEST_CASE("the simulation pauses, steps, sleeps, resets, and outlives a bad scene") {
  Scene scene = twoBeams();
  scene.gravity = {0, -9.81, 0};
  const auto model = loadModel(scene);
  Watched watched;
  Simulation& simulation = watched.simulation;
  simulation.setPaused(true);
  simulation.setScene(scene, model);
  CHECK(watched.until([](const Snapshot&) { return true; })->pinned->bounds ==
        Box{{0, 0, 0}, {0, 0.25, 0.25}});
  simulation.stepOnce();
  CHECK(watched.until([](const Snapshot& s) { return s.time > 0; })->time == approx(scene.timeStep));

  simulation.setPaused(false);
  const double sag = watched.until([](const Snapshot& s) { return s.asleep; })->bodies[0].maxDisplacement;
  CHECK(sag > 0.05);

  Scene bad = scene;
  bad.materials[0].poissonRatio = 0.7;
  simulation.setScene(bad, model);
  const auto refused = watched.until([](const Snapshot& s) { return !s.error.empty(); });
  CHECK(refused->error.find("nu") != std::string::npos);
  CHECK(refused->bodies[0].maxDisplacement == sag);

  scene.materials[0].youngsModulus *= 10;
  simulation.setScene(scene, model);
  CHECK(watched.until([](const Snapshot& s) { return s.error.empty() && s.asleep; })
            ->bodies[0]
            .maxDisplacement < sag / 5);

  simulation.setPaused(true);
  simulation.reset();
  CHECK(watched.until([](const Snapshot& s) { return s.time == 0; })->bodies[1].maxDisplacement == 0);
}

TEST_CASE("a body without pins floats, can be dragged away, and comes to rest") {
  Scene scene = twoBeams();
  scene.pins.clear();
  scene.gravity = {0, -9.81, 0};
  Ensemble pair(scene, loadModel(scene));
  run(pair, 30);
  CHECK(pair.bodies()[0].maxDisplacement < 1e-12);
  pair.setDrag(Drag{kTip, Control::Force, 0, {0.5, 0, 0}});
  run(pair, 60);
  pair.setDrag(std::nullopt);
  run(pair, 200);
  CHECK(pair.settled());
  CHECK(pair.bodies()[1].maxDisplacement == approx(0.5).epsilon(0.02));
  CHECK_FALSE(pair.bodies()[1].collapsed);
}

TEST_CASE("a long time step does not hold up the next scene") {
  Scene scene = twoBeams();
  scene.gravity = {0, -9.81, 0};
  Watched watched;
  for (const double timeStep : {3600.0, 1e30, 0.01}) {
    scene.timeStep = timeStep;
    const auto model = loadModel(scene);
    watched.simulation.setScene(scene, model);
    watched.until([&](const Snapshot& s) { return s.model == model && s.time > 0; });
  }
}

TEST_CASE("running out of memory anywhere in the simulation is a message, and a reset goes on") {
  Scene scene = twoBeams();
  scene.gravity = {0, -9.81, 0};
  scene.damping = 0;
  scene.timeStep = 1e-4;  // so that it never waits, or comes to rest
  int messages = 0;
  for (int count = 0; count < 30000; count += 1 + count / 3) {
    const auto model = loadModel(scene);
    Watched watched;
    failAllocationAfter(count);
    watched.simulation.setScene(scene, model);
    const auto failed = watched.until([](const Snapshot&) { return allocationHasFailed(); });
    // A failure in a factorization that is not needed yet passes unseen.
    const auto next =
        watched.until([&](const Snapshot& s) { return !s.error.empty() || s.time > failed->time + 0.002; });
    if (next->error.empty()) continue;
    CHECK(next->error.starts_with("out of memory"));
    ++messages;
    watched.simulation.reset();
    watched.until([](const Snapshot& s) { return s.error.empty() && s.time > 0; });
  }
  CHECK(messages > 25);
}
