#include <cstdio>
#include <numeric>

#include "bench/bench.h"
#include "core/scene/edit/load_editing.h"
#include "core/scene/edit/pin_editing.h"
#include "core/scene/models/box_scene.h"
#include "core/scene/models/builtin_models.h"

namespace elastune::bench {
namespace {

struct Timing {
  double mean = 0, median = 0, worst = 0;  ///< ms
  double iterations = 0;                   ///< per step
};

/// Of the first two seconds. With `pulled`, the first probe is pulled hard.
Timing timeSteps(const Scene& scene, const std::shared_ptr<const Model>& model, bool pulled) {
  constexpr int kSteps = 120;
  const double diagonal = boundsOf(model->surface.vertices).diagonal();
  Run run(std::make_shared<const Problem>(scene, model), Material(scene.materials.back()), 1);
  run.step();  // factors
  std::optional<HeldGrip> grip;
  if (pulled) grip.emplace(run, Grip{scene.probes.front(), 0.1 * diagonal});
  std::vector<double> times;
  int iterations = 0;
  for (int step = 1; step <= kSteps; ++step) {
    if (grip) grip->moveTo(hardPull(diagonal, step * scene.timeStep));
    times.push_back(milliseconds([&] { iterations += run.step().iterations; }));
  }
  std::ranges::sort(times);
  return {std::accumulate(times.begin(), times.end(), 0.0) / kSteps, times[kSteps / 2], times.back(),
          1.0 * iterations / kSteps};
}

/// A plate on a slab of so many bricks a side, against the same squeeze by pins.
void reportPlate(int bricks) {
  constexpr double kBrick = 0.0125, kHeight = 0.02;
  const Vec3 move{0, -0.15 * kHeight, 0};
  Scene pinned = clampedBox({{bricks * kBrick, kHeight, bricks * kBrick}, {bricks, 1, bricks}},
                            {{"neo-hookean", 3e4, 0.45}});
  pinned.internalDamping = 0.004;
  pinned.pins = {{plane(1, 0)}};
  Scene pressed = pinned;
  addLoad(pressed, Obstacle{Plane{{0, kHeight, 0}, {0, -1, 0}}, move});
  pinned.pins.push_back({plane(1, kHeight), {false, true, false}, move});
  const auto model = loadModel(pinned);
  const double plate = timeSteps(pressed, model, false).mean, pins = timeSteps(pinned, model, false).mean;
  const int sites = (2 * bricks + 1) * (2 * bricks + 1);
  std::printf("%6d %9.2f %12.1f %9.2f %7.2f\n", sites, plate, 1000 * plate / sites, pins, plate / pins);
}

}  // namespace

void benchmarkContact(const Options& options) {
  std::puts("\nOne body on one thread, in ms a step: a drop, and a hard pull with no floor");
  std::puts("model           drop: mean   median    worst  iterations   pull: mean  iterations   ratio");
  for (const std::string name : {"dinosaur", "jelly", "cube"}) {
    if (name.find(options.only) == std::string::npos) continue;
    Scene scene = builtinScene(name);
    const std::shared_ptr<const Model> model = loadModel(scene);
    const Timing drop = timeSteps(dropped(scene, dropFor(scene, *model)), model, false);
    scene.floor.reset();
    scene.pins = {scene.pins.empty() ? PinEditor(*model->shape, tetsOf(*model->shape)).endPin(1, false)
                                     : scene.pins.front()};
    const Timing pull = timeSteps(scene, model, true);
    std::printf("%-16s %9.2f %8.2f %8.2f %11.1f %12.2f %11.1f %7.2f\n", name.c_str(), drop.mean, drop.median,
                drop.worst, drop.iterations, pull.mean, pull.iterations, drop.mean / pull.mean);
  }
  if (std::string("plate").find(options.only) == std::string::npos) return;
  std::puts("\npoints  plate ms  µs a point   pins ms   ratio");
  for (const int bricks : {8, 26}) reportPlate(bricks);
}

}  // namespace elastune::bench
