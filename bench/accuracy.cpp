#include <algorithm>
#include <cstdio>
#include <numeric>

#include "bench/bench.h"
#include "core/base/thread_limit.h"
#include "core/fem/linear/cholesky.h"
#include "core/io/input_files.h"
#include "core/io/svg_plot.h"
#include "core/scene/models/builtin_models.h"
#include "core/sim/converged/mesh_accuracy.h"
#include "core/sim/open/open.h"
#include "core/sim/studies.h"

namespace elastune::bench {
namespace {

constexpr int kModes = 6;

struct PullTimes {
  double median = 0, mean = 0;  ///< ms a step, without the first
  double factorEntries = 0;
};

/// Two seconds of a hard pull at the first probe, with each material in turn.
PullTimes timeHardPull(const LoadedScene& loaded) {
  const Scene& scene = loaded.scene;
  const double diagonal = boundsOf(loaded.model->surface.vertices).diagonal();
  const auto problem = std::make_shared<const Problem>(scene, loaded.model);
  std::vector<double> times;
  for (const MaterialSpec& material : scene.materials) {
    Run run(problem, Material(material));
    HeldGrip grip(run, {scene.probes[0], 0.1 * diagonal});
    run.step();
    for (int step = 1; step < 120; ++step) {
      grip.moveTo(hardPull(diagonal, step * scene.timeStep));
      times.push_back(milliseconds([&] { run.step(); }));
    }
  }
  std::ranges::sort(times);
  return {times[times.size() / 2],
          std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size()),
          problem->discretization().pattern().factorEntries()};
}

LoadedScene meshedAs(const LoadedScene& loaded, Element element, int resolution) {
  Scene scene = loaded.scene;
  scene.element = element;
  const Meshing meshing = withResolution({scene.mesh, element}, resolution);
  return remodel(scene, loaded.model->shape, meshing.source, meshing.nodes);
}

void compareElements(const std::string& name, const LoadedScene& loaded, SvgPlot& plot) {
  const Material material(loaded.scene.materials[0]);
  const std::vector<ModeAccuracy> truth = meshAccuracy({loaded.scene, loaded.model}, material).modes;
  // The ratios are to the first row, the default lattice.
  const std::array<std::pair<Element, std::vector<int>>, 2> ladders{
      {{Element::Plain, {8000, 25000, 80000}}, {Element::Quadratic, {700, 1400, 2400, 5000}}}};
  std::optional<PullTimes> baseline;
  for (const auto& [element, resolutions] : ladders) {
    const std::string kind = element == Element::Plain ? "linear" : "quadratic";
    plot.lines.push_back({.label = name + ", " + kind, .dashed = element == Element::Plain});
    for (const int resolution : resolutions) {
      const LoadedScene meshed = meshedAs(loaded, element, resolution);
      const std::vector<Mode> modes = vibrationModes(meshed.scene, meshed.model, material, kModes);
      std::vector<double> errors;
      for (size_t m = 0; m < modes.size(); ++m)
        errors.push_back(100 * std::abs(modes[m].frequency / truth[m].converged - 1));
      const PullTimes times = timeHardPull(meshed);
      if (!baseline) baseline = times;
      std::printf("%-20s %-10s %6zu %6.1f%% %6.1f%% %8.2f %8.2f %6.2f %6.2f\n", name.c_str(), kind.c_str(),
                  meshed.model->nodes().size(), errors[0], std::ranges::max(errors), times.median, times.mean,
                  times.median / baseline->median, times.mean / baseline->mean);
      std::fflush(stdout);
      plot.lines.back().points.push_back({times.mean / 1000, std::ranges::max(errors)});
    }
  }
}

void reportGrowth(int nodes) {
  LoadedScene loaded{builtinScene("dinosaur")};
  loaded.scene.nodes = nodes;
  loaded.scene.materials.resize(1);
  const double meshing = milliseconds([&] { loaded.model = loadModel(loaded.scene); });
  const PullTimes times = timeHardPull(loaded);
  std::printf("%6zu %9.2f %8.0f %8.2f %8.2f %6ld\n", loaded.model->nodes().size(), times.factorEntries / 1e6,
              meshing, times.median, times.mean, peakMegabytes());
}

}  // namespace

void benchmarkAccuracy(const Options& options) {
  if (options.only.empty() || options.only == "growth") {
    std::puts("The dinosaur in a hard pull, in ms\n nodes factor, M  meshing   median     mean     MB");
    for (const int nodes : {1400, 14000}) runApart("growth", [&] { reportGrowth(nodes); });
  }
  std::printf("\nFrequency errors, and ms a step of a hard pull on %d thread(s)\n", threadLimit());
  std::puts("model                element     nodes  lowest   worst   median     mean  ratios to the first");
  SvgPlot plot{.title = "Error against time",
               .x = {"A step of a hard pull", "s", true},
               .y = {"Worst error of six frequencies", "%", true}};
  const Scene dinosaur = builtinScene("dinosaur");
  if (std::string("dinosaur").find(options.only) != std::string::npos)
    compareElements("dinosaur", {dinosaur, loadModel(dinosaur)}, plot);
  for (const std::filesystem::path& path : options.models) {
    if (path.stem().string().find(options.only) != std::string::npos)
      compareElements(path.stem().string(), sceneForMeshFile(path), plot);
  }
  if (!options.plot.empty()) writeOutputFile(options.plot, formatSvg(plot));
}

}  // namespace elastune::bench
