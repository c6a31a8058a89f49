#include <algorithm>
#include <nlohmann/json.hpp>

#include "app/commands/scene_report.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/io/input_files.h"
#include "core/io/svg_plot.h"
#include "core/scene/export_frames.h"
#include "core/scene/run/headless_runs.h"

namespace elastune {
namespace {

std::vector<std::string> allWarnings(const RunResult& result) {
  std::vector<std::string> all = result.sceneWarnings;
  all.insert(all.end(), result.warnings.begin(), result.warnings.end());
  return all;
}

constexpr int kMaxSteps = 10'000'000;
constexpr int kMaxHistorySteps = 1'000'000;
constexpr int kMaxSweepSteps = 1000;

struct SweepAxes {
  struct {
    const char *key, *label, *unit;
  } travel, load;
};

/// Per SweepKind.
constexpr std::array kSweepAxes{
    SweepAxes{{"displacement", "Displacement", "m"}, {"force", "Force", "N"}},
    SweepAxes{{"degrees", "Angle", "degrees"}, {"torque", "Torque", "N m"}},
    SweepAxes{{"cavity_gain", "Gain in volume", "rest volumes"}, {"pressure", "Pressure", "Pa"}}};

/// Components too small to show beside the largest are rounding noise, and print as 0.
std::string formatVector(const Vec3& vector) {
  std::vector<std::string> parts(3);
  for (int axis = 0; axis < 3; ++axis) {
    parts[axis] = formatNumber(std::abs(vector[axis]) < 1e-9 * norm(vector) ? 0 : vector[axis], kDigits);
  }
  return join(parts, ", ");
}

void addHistory(const RunResult& result, double timeStep, Json& json, std::vector<Row>& rows) {
  for (size_t step = 0; step < result.history.size(); ++step) {
    const double time = static_cast<double>(step) * timeStep;
    Json probes = Json::array();
    std::vector<std::string> texts;
    for (const Vec3& probe : result.history[step]) {
      probes.push_back(toJson(probe));
      texts.push_back(formatVector(probe));
    }
    json["history"].push_back({{"time", time}, {"probes", std::move(probes)}});
    rows.push_back({"probes at " + formatNumber(time, kDigits) + " s", join(texts, "; ")});
  }
}

Json resultJson(const RunResult& result, const Scene& scene, bool stepped) {
  Json json = {{"probes", Json::array()},     {"reactions", Json::array()},
               {"energy", result.energy},     {"volume_ratio", result.volumeRatio},
               {"inverted", result.inverted}, {"max_displacement", result.maxDisplacement}};
  for (const Vec3& probe : result.probes) json["probes"].push_back(toJson(probe));
  for (const Vec3& reaction : result.reactions) json["reactions"].push_back(toJson(reaction));
  for (const char* key : {"torques", "obstacle_forces"}) json[key] = Json::array();
  for (const Vec3& torque : result.torques) json["torques"].push_back(toJson(torque));
  for (size_t i = 0; i < result.obstacles.size(); ++i)
    (scene.floor && i == 0 ? json["floor_force"] : json["obstacle_forces"].emplace_back()) =
        toJson(result.obstacles[i].force);
  if (result.cavityVolumeRatio) json["cavity_volume_ratio"] = *result.cavityVolumeRatio;
  if (stepped) {
    json["ms_per_step"] = result.msPerStep;
    json["iterations_per_step"] = result.iterationsPerStep;
  }
  return json;
}

std::vector<Row> resultRows(const RunResult& result, const Scene& scene, const Model& model, bool stepped) {
  std::vector<Row> rows = {
      {"elastic energy", formatQuantity(result.energy, "J", kDigits)},
      {"volume ratio", formatNumber(result.volumeRatio, kDigits)},
      {model.quadratic ? "inverted points" : "inverted tets", std::to_string(result.inverted)},
      {"max displacement", formatQuantity(result.maxDisplacement, "m", kDigits)}};
  for (size_t i = 0; i < result.probes.size(); ++i) {
    rows.push_back({"probe " + std::to_string(i) + " (m)", formatVector(result.probes[i])});
  }
  for (size_t i = 0; i < result.reactions.size(); ++i) {
    rows.push_back({"pin " + std::to_string(i) + " reaction (N)", formatVector(result.reactions[i])});
    if (scene.pins[i].turn)
      rows.push_back({"pin " + std::to_string(i) + " torque (N m)", formatVector(result.torques[i])});
  }
  for (int i = 0, number = scene.floor ? -1 : 0; i < std::ssize(result.obstacles); ++i, ++number) {
    rows.push_back({(number < 0 ? "floor" : "obstacle " + std::to_string(number)) + " force (N)",
                    formatVector(result.obstacles[i].force)});
  }
  if (result.cavityVolumeRatio)
    rows.push_back({"cavity volume ratio", formatNumber(*result.cavityVolumeRatio, kDigits)});
  if (stepped) {
    rows.push_back({"ms per step", formatNumber(result.msPerStep, 3)});
    rows.push_back({"iterations per step", formatNumber(result.iterationsPerStep, 3)});
  }
  return rows;
}

/// Opens the scene, and refuses before any work if an output would replace a file that it must not.
/// `frames` is the length of the sequence, if one is recorded.
LoadedScene openForOutputs(const Arguments& arguments, size_t frames = 0) {
  LoadedScene loaded = openScene(arguments);
  if (arguments.has("--out")) filesInTheWay(arguments.text("--out"), loaded.scene.materials.size(), frames);
  if (arguments.has("--plot")) refuseToOverwriteInput(arguments.text("--plot"));
  return loaded;
}

/// Where --out puts the next material's body; `body` counts them.
std::filesystem::path nextBodyPath(const Arguments& arguments, const Scene& scene, size_t& body) {
  return bodyPath(arguments.text("--out"), body++, scene.materials.size());
}

void writeLastFrame(const std::filesystem::path& path, const Scene& scene, const Model& model,
                    const Material& material, const RunResult& result, Json& json) {
  exportFrame(path, model, scene, material, result.displacement);
  json["files"] = std::vector{path.string()};
  printDiagnostic("note", "Wrote " + path.string() + ".");
}

RunResult recordSteps(const std::filesystem::path& path, const Scene& scene, const Model& model,
                      const Material& material, int steps, int every, bool withHistory, Json& json) {
  FrameSequence sequence(path);
  std::vector<std::string> files;
  const auto write = [&](int step, const std::vector<Vec3>& displacement) {
    files.push_back(sequence.add(step * scene.timeStep, model, scene, material, displacement).string());
  };
  RunResult result = runSteps(scene, model, material, steps, {every, write}, withHistory);
  sequence.finish();
  json["files"] = files;
  printDiagnostic("note", "Wrote " + files.front() + " to " + files.back() + ".");
  return result;
}

/// Force against displacement, as the loads rise.
int sweep(const Arguments& arguments) {
  const int steps = arguments.integer("--sweep", 1, kMaxSweepSteps);
  if (arguments.has("--plot") && !lowercase(arguments.text("--plot")).ends_with(".svg")) {
    throw InputError("--plot: the file's name must end in .svg, unlike '" + arguments.text("--plot") + "'.");
  }
  SvgPlot plot;
  size_t body = 0;
  const int status = reportScene(
      arguments, openForOutputs(arguments),
      [&](const Scene& scene, const Model& model, const Material& material, Json& json) {
        const auto [points, last, kind] = sweepLoads(scene, model, material, steps);
        const SweepAxes& axes = kSweepAxes.at(static_cast<size_t>(kind));
        plot.x = {axes.travel.label, axes.travel.unit};
        plot.y = {axes.load.label, axes.load.unit};
        json = resultJson(last, scene, false);
        if (arguments.has("--out"))
          writeLastFrame(nextBodyPath(arguments, scene, body), scene, model, material, last, json);
        plot.title = scene.title;
        plot.lines.push_back({materialLabel(material.spec())});
        ReportEntry entry{last.converged, {}, allWarnings(last)};
        for (const SweepPoint& point : points) {
          json["sweep"].push_back({{"load_share", point.loadShare},
                                   {axes.travel.key, point.displacement},
                                   {axes.load.key, point.force},
                                   {"volume_ratio", point.volumeRatio}});
          plot.lines.back().points.push_back({point.displacement, point.force});
          entry.rows.push_back({formatNumber(100 * point.loadShare) + "% of the load",
                                formatQuantity(point.force, axes.load.unit, 5) + " at " +
                                    (kind == SweepKind::Force
                                         ? formatQuantity(point.displacement, "m", 5)
                                         : formatNumber(point.displacement, 5) + " " + axes.travel.unit)});
        }
        return entry;
      });
  if (arguments.has("--plot")) writeOutputFile(arguments.text("--plot"), formatSvg(plot));
  return status;
}

int simulate(const Arguments& arguments) {
  const bool stepped = arguments.has("--steps");
  if (stepped == arguments.has("--static")) throw InputError("simulate takes either --static or --steps N.");
  if (arguments.has("--every") && !(stepped && arguments.has("--out")))
    throw InputError("--every needs --steps N and --out FILE.");
  const bool withHistory = arguments.has("--history");
  if (withHistory && !stepped) throw InputError("--history needs --steps N.");
  if (arguments.has("--out")) checkFramePath(arguments.text("--out"));
  if (arguments.has("--sweep")) {
    if (stepped) throw InputError("--sweep goes with --static, not with --steps.");
    return sweep(arguments);
  }
  if (arguments.has("--plot")) throw InputError("--plot needs --static --sweep N.");
  const int steps = stepped ? arguments.integer("--steps", 1, withHistory ? kMaxHistorySteps : kMaxSteps) : 0;
  const int every = arguments.has("--every") ? arguments.integer("--every", 1, kMaxSteps) : 0;
  const size_t frames = every > 0 ? 1 + (steps + every - 1) / every : 0;
  size_t body = 0;
  return reportScene(
      arguments, openForOutputs(arguments, frames),
      [&](const Scene& scene, const Model& model, const Material& material, Json& json) {
        if (withHistory && scene.probes.empty())
          throw InputError("--history records the scene's probes, and it has none.");
        RunResult result;
        if (every > 0) {
          result = recordSteps(nextBodyPath(arguments, scene, body), scene, model, material, steps, every,
                               withHistory, json);
        } else {
          result = stepped ? runSteps(scene, model, material, steps, {}, withHistory)
                           : solveStatic(scene, model, material);
          if (arguments.has("--out"))
            writeLastFrame(nextBodyPath(arguments, scene, body), scene, model, material, result, json);
        }
        json.update(resultJson(result, scene, stepped));
        ReportEntry entry{result.converged, resultRows(result, scene, model, stepped), allWarnings(result)};
        addHistory(result, scene.timeStep, json, entry.rows);
        return entry;
      });
}

}  // namespace

Command simulateCommand() {
  return {.name = "simulate",
          .summary = "Settle or step a scene with each of its materials",
          .options = {sceneOption(),
                      {"--static", "", "Find the equilibrium under the scene's loads"},
                      {"--steps", "N", "Take N time steps from rest"},
                      {"--history", "", "With --steps: give the probes after every step"},
                      refineOption(),
                      {"--sweep", "N",
                       "With --static: force against displacement, in N equal steps of the loads"},
                      {"--plot", "FILE.svg", "With --sweep: draw it"},
                      {"--out", "FILE",
                       "Write each deformed body: its surface as .obj, or its cells and fields as .vtu"},
                      {"--every", "N", "With --steps and --out: write a numbered frame every N steps"},
                      jsonOption()},
          .footer = "Example: elastune simulate beam.json --static",
          .run = simulate};
}

}  // namespace elastune
