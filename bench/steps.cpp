#include <algorithm>
#include <cstdio>
#include <numbers>
#include <numeric>

#include "bench/bench.h"
#include "core/base/thread_limit.h"
#include "core/scene/models/box_scene.h"

namespace elastune::bench {
namespace {

struct Case {
  std::string name;
  Scene scene;
  int steps = 60;
  int newtonSteps = 60;  ///< fewer where Newton takes seconds a step
  bool dragged = false;
};

struct Series {
  std::vector<double> times;
  double iterations = 0;
  int unconverged = 0;
  std::vector<Field> shapes;  ///< after every fifth step

  double median(int count) const {
    std::vector<double> sorted(times.begin(), times.begin() + count);
    std::ranges::sort(sorted);
    return sorted[count / 2];
  }
};

Series simulate(const Case& c, const std::shared_ptr<const Model>& model, bool newton) {
  Run body(std::make_shared<const Problem>(c.scene, model, ProblemOptions{.newton = newton}),
           Material(c.scene.materials[0]));
  std::optional<HeldGrip> grip;
  if (c.dragged) grip.emplace(body, Grip{c.scene.probes[0], 0.25});
  Series run;
  for (int step = 1; step <= (newton ? c.newtonSteps : c.steps); ++step) {
    if (grip) {
      // Out to twice the beam's length in half a second, while sweeping a circle.
      const double t = step * c.scene.timeStep;
      const double out = std::sin(std::min(t, 0.5) * std::numbers::pi);
      grip->moveTo(out * out * Vec3{1, 0.4 * std::sin(6 * t), 0.4 * std::cos(6 * t)});
    }
    StepReport report;
    run.times.push_back(milliseconds([&] { report = body.step(); }));
    run.iterations += report.iterations;
    run.unconverged += report.converged ? 0 : 1;
    if (step % 5 == 0 && step <= c.newtonSteps) run.shapes.push_back(body.displacement());
  }
  return run;
}

void reportSteps(const Case& c, bool withNewton) {
  const auto model = loadModel(c.scene);
  const Series ours = simulate(c, model, false);

  // The first step holds the first factorization; the mean holds any later ones.
  const double mean = std::accumulate(ours.times.begin() + 1, ours.times.end(), 0.0) / (c.steps - 1);
  std::printf("%-20s %7zu %8.2f %8.2f %8.0f %6.1f %6ld", c.name.c_str(), model->nodes().size(),
              ours.median(c.steps), mean, ours.times[0], ours.iterations / c.steps, peakMegabytes());
  if (withNewton && c.newtonSteps > 0) {
    const Series newton = simulate(c, model, true);
    double error = 0;
    for (size_t i = 0; i < newton.shapes.size(); ++i) {
      error = std::max(error, maxDifference(ours.shapes[i], newton.shapes[i]) / maxAbs(newton.shapes[i]));
    }
    const double time = newton.median(c.newtonSteps);
    std::printf(" %7.3f%% %9.0f %6.0fx %5d", 100 * error, time, time / ours.median(c.newtonSteps),
                c.newtonSteps);
    if (newton.unconverged > 0) std::printf("  Newton failed %d steps", newton.unconverged);
  }
  if (ours.unconverged > 0) std::printf("  %d steps unconverged", ours.unconverged);
  std::puts("");
}

Scene swingScene(std::array<int, 3> cells, Element element) {
  Scene scene = clampedBox({{1, 0.25, 0.25}, cells, Split::Diagonal}, {{"stable-neo-hookean", 2e5, 0.45}});
  scene.gravity = {0, -9.81, 0};
  if (element == Element::Plain) scene.integrator = Integrator::BackwardEuler;
  scene.element = element;
  scene.tolerance.reset();
  return scene;
}

std::vector<Case> allCases(const Options& options) {
  std::vector<Case> cases;
  for (const auto& [name, cells] : {std::pair{"108", std::array{12, 3, 3}}, {"864", {24, 6, 6}}}) {
    Scene scene = swingScene(cells, Element::Quadratic);
    cases.push_back({std::string("swing ") + name + " bricks", scene, 60, 20});
    if (cells[1] > 3) continue;
    scene.materials[0].alpha = 2;
    cases.push_back({std::string("drag ") + name + " bricks", scene, 120, 60, true});
    scene.materials[0] = {"stable-neo-hookean", 2e5, 0.499};
    cases.push_back({std::string("nu 0.499 ") + name + " bricks", scene, 60, 20});
  }
  cases.push_back({"swing 5k plain", swingScene({24, 6, 6}, Element::Plain)});
  cases.push_back({"swing 24k plain", swingScene({40, 10, 10}, Element::Plain)});
  cases.push_back({"swing 98k plain", swingScene({64, 16, 16}, Element::Plain), 60, 10});
  cases.push_back({"swing 250k plain", swingScene({88, 22, 22}, Element::Plain), 30, 0});
  if (!options.spot.empty()) {
    Scene spot = swingScene({}, Element::Plain);
    spot.mesh = FileMesh{options.spot, 0.25};
    spot.pins = {{Box{{-1e3, -1e3, -1e3}, {1e3, -0.15, 1e3}}}};
    spot.materials[0].youngsModulus = 8e4;
    cases.push_back({"spot 18k plain", spot});
  }
  return cases;
}

}  // namespace

void benchmarkSteps(const Options& options) {
  std::printf(
      "One body on %d thread(s). Times in ms a step; error and ratio over the steps that Newton ran.\n",
      threadLimit());
  std::puts(
      "scene                  nodes   median     mean    first  iter.     MB    error    Newton   ratio "
      "steps");
  for (const Case& c : allCases(options)) {
    if (c.name.find(options.only) == std::string::npos) continue;
    runApart(c.name, [&] { reportSteps(c, options.newton); });
  }
}

}  // namespace elastune::bench
