#include <cstdio>
#include <numeric>

#include "bench/bench.h"
#include "core/scene/edit/load_editing.h"
#include "core/scene/edit/pin_editing.h"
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
}

}  // namespace elastune::bench
