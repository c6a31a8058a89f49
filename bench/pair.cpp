#include <algorithm>
#include <cstdio>
#include <numeric>
#include <thread>

#include "bench/bench.h"
#include "core/base/thread_limit.h"
#include "core/scene/edit/load_editing.h"
#include "core/scene/models/box_scene.h"
#include "core/scene/models/builtin_models.h"
#include "core/sim/live/ensemble.h"

namespace elastune::bench {
namespace {

/// Two seconds at 60 steps a second, as in the window. `script` runs before each step, with the time.
template <class Script>
void reportPair(const char* name, const Scene& scene, const Script& script) {
  constexpr int kSteps = 120;
  std::optional<Ensemble> pair;
  const double startUp = milliseconds([&] {
    pair.emplace(scene, loadModel(scene));
    pair->step();
  });
  std::vector<double> times;
  int flagged = 0;
  for (int step = 0; step < kSteps; ++step) {
    times.push_back(milliseconds([&] {
      script(*pair, step * scene.timeStep);
      pair->step();
    }));
    flagged += pair->bodies()[0].converged && pair->bodies()[1].converged ? 0 : 1;
    std::this_thread::sleep_for(
        std::chrono::duration<double, std::milli>(1000 * scene.timeStep - times.back()));
  }
  std::ranges::sort(times);
  std::printf("%-28s %8.0f %8.2f %8.2f %8.2f %8d\n", name, startUp, times[kSteps / 2],
              std::accumulate(times.begin(), times.end(), 0.0) / kSteps, times.back(), flagged);
}

}  // namespace

void benchmarkPair() {
  setThreadLimit(0);
  std::printf("\nBoth bodies on %d threads, in ms; real time needs a mean under 16.7\n", threadLimit());
  std::puts("scene                        start-up   median     mean    worst  flagged");
  const auto sweep = [](const Scene& scene) {
    return [scene](Ensemble& pair, double time) {
      Scene changed = scene;
      for (MaterialSpec& material : changed.materials)
        material.youngsModulus *= std::pow(10, std::pow(std::sin(2 * time), 2));
      pair.setScene(changed);
    };
  };
  const Scene dinosaur = builtinScene("dinosaur");
  reportPair("dinosaur, hard pull", dinosaur, [&](Ensemble& pair, double time) {
    pair.setDrag(Drag{{dinosaur.probes[0], 0.12}, Control::Force, 0, hardPull(1.2, time)});
  });
  Scene rubber = dinosaur;
  for (MaterialSpec& material : rubber.materials) material.poissonRatio = 0.499;
  const auto push = [](Tool tool, const Obstacle& obstacle, double depth) {
    return [=](Ensemble& pair, double time) {
      constexpr Vec3 kDown{0, -1, 0};
      pair.setDrag(Drag{.offset = depth * std::pow(std::sin(1.5 * time), 2) * kDown,
                        .tool = tool,
                        .axis = kDown,
                        .obstacle = obstacle});
    };
  };
  const double top = boundsOf(loadModel(rubber)->surface.vertices).high.y;
  reportPair("rubber dinosaur, poke", rubber,
             push(Tool::Poke, {Sphere{{0, top - 0.1, 0}, 0.08}, {}, 1}, 0.2));
  reportPair("rubber dinosaur, press", rubber, push(Tool::Press, {Plane{{0, top, 0}, {0, -1, 0}}}, 0.3));
  reportPair("dinosaur, drop", dropped(dinosaur, dropFor(dinosaur, *loadModel(dinosaur))),
             [](Ensemble&, double) {});
  reportPair("dinosaur, E slider", dinosaur, sweep(dinosaur));
  Scene beam = clampedBox({{1, 0.25, 0.25}, {12, 3, 3}},
                          {{"corotational", 2e5, 0.45}, {"stable-neo-hookean", 2e5, 0.45}});
  beam.gravity = {0, -9.81, 0};
  reportPair("beam, swinging", beam, [](Ensemble&, double) {});
  reportPair("beam, E slider", beam, sweep(beam));
}

}  // namespace elastune::bench
