#include <cstdio>
#include <nlohmann/json.hpp>

#include "bench/bench.h"
#include "core/base/json.h"
#include "core/base/thread_limit.h"
#include "core/sim/open/open.h"

namespace elastune::bench {
namespace {

constexpr int kTimedSteps = 60;
/// Each time is the least of this many, as other work on the machine only ever adds to it.
constexpr int kRepeats = 5;

struct Cost {
  double mean = Box::kFar, worst = Box::kFar;  ///< ms a step
  double iterations = 0, parts = 0;            ///< a step
};

Run runOf(const LoadedScene& loaded, bool newton) {
  return {std::make_shared<const Problem>(loaded.scene, loaded.model, ProblemOptions{.newton = newton}),
          Material(loaded.scene.materials[0])};
}

/// The first step holds the ordering of the matrix, and is left out.
void timeOwn(const LoadedScene& loaded, Cost& cost) {
  Run run = runOf(loaded, false);
  run.step();
  Cost now{0, 0};
  for (int step = 0; step < kTimedSteps; ++step) {
    StepReport report;
    const double time = milliseconds([&] { report = run.step(); });
    now = {now.mean + time / kTimedSteps, std::max(now.worst, time),
           now.iterations + 1.0 * report.iterations / kTimedSteps,
           now.parts + 1.0 * report.parts / kTimedSteps};
  }
  cost = {std::min(cost.mean, now.mean), std::min(cost.worst, now.worst), now.iterations, now.parts};
}

/// Another build's time for the same steps is that of its command, less that of the command with one step.
class OtherBuild {
 public:
  void time(const std::filesystem::path& program, const std::filesystem::path& scene) {
    std::string output;
    const auto simulate = [&](int steps) {
      return milliseconds([&] {
        output = outputOf({program.string(), "--threads", std::to_string(threadLimit()), "simulate",
                           scene.string(), "--json", "--steps", std::to_string(steps)});
      });
    };
    first_ = std::min(first_, simulate(1));
    all_ = std::min(all_, simulate(1 + kTimedSteps));
    iterations_ = parseJson(output, program.string())["results"][0]["iterations_per_step"].get<double>();
  }

  double mean() const { return (all_ - first_) / kTimedSteps; }
  double iterations() const { return iterations_; }

 private:
  double first_ = Box::kFar, all_ = Box::kFar, iterations_ = 0;
};

/// The largest difference over the largest motion, with undivided steps on both sides.
double errorAgainstNewton(LoadedScene loaded) {
  loaded.scene.tolerance.reset();
  Run own = runOf(loaded, false), newton = runOf(loaded, true);
  const Discretization& mesh = own.problem().discretization();
  double difference = 0, motion = 0;
  for (int step = 0; step < kTimedSteps; ++step) {
    own.step();
    newton.step();
    difference = std::max(difference, mesh.largestMotion(own.displacement(), newton.displacement()));
    motion = std::max(motion, mesh.largestMotion(newton.displacement()));
  }
  return difference / motion;
}

}  // namespace

void benchmarkSpeed(const Options& options) {
  std::printf("\nOne body on %d thread(s), over a second. Times in ms a step.\n", threadLimit());
  std::puts(
      "scene             nodes     mean    worst  real time  iter.  parts    error    other  iter.   ratio");
  for (const std::string name : {"gentle-pull", "hard-pull", "rubber-pull", "whip", "flesh-slump", "drop",
                                 "press", "hard-pull-3500"}) {
    if (name.find(options.only) == std::string::npos) continue;
    const std::filesystem::path file = std::filesystem::path(ELASTUNE_BENCH_SCENES) / (name + ".json");
    LoadedScene loaded = openFile(file);
    if (name == "whip")
      loaded.scene.tolerance.reset();  // here and not in its file, which older builds must read
    Cost own;
    OtherBuild other;
    for (int repeat = 0; repeat < kRepeats; ++repeat) {
      timeOwn(loaded, own);
      if (!options.against.empty()) other.time(options.against, file);
    }
    std::printf("%-16s %6zu %8.2f %8.1f %10.2f %6.1f %6.2f", name.c_str(), loaded.model->nodes().size(),
                own.mean, own.worst, 1000 * loaded.scene.timeStep / own.mean, own.iterations, own.parts);
    options.newton ? std::printf(" %7.2f%%", 100 * errorAgainstNewton(loaded)) : std::printf(" %8s", "");
    if (!options.against.empty())
      std::printf(" %8.2f %6.1f %6.1fx", other.mean(), other.iterations(), other.mean() / own.mean);
    std::puts("");
    std::fflush(stdout);
  }
}

}  // namespace elastune::bench
