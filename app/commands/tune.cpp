#include <nlohmann/json.hpp>

#include "app/commands/scene_report.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/material/material_json.h"
#include "core/sim/converged/converged_tuning.h"
#include "core/sim/tuning/wobble.h"

namespace elastune {
namespace {

constexpr double kPoseTolerance = 1e-5;

Posed posedFrom(const Arguments& arguments) {
  const std::string name =
      arguments.has("--hz") && !arguments.has("--vary") ? "e" : lowercase(arguments.text("--vary"));
  if (name != "e" && name != "alpha")
    throw InputError("--vary: must be E or alpha, not '" + arguments.text("--vary") + "'.");
  return name == "e" ? Posed::Stiffness : Posed::Nonlinearity;
}

/// Returns the exit status.
int printTuned(const Arguments& arguments, const MaterialSpec& material, const Convergence& convergence,
               Json json, std::vector<Row> rows, std::vector<std::string> warnings) {
  const bool within = reportError(convergence, "", json, rows, warnings);
  for (const std::string& warning : warnings) printDiagnostic("warning", warning);
  json.update({{"material", toJson(material)}, {"warnings", warnings}});
  rows.insert(rows.begin(), {{"E", formatQuantity(material.youngsModulus, "Pa", kDigits)},
                             {"alpha", formatNumber(material.alpha, kDigits)}});
  printResult(arguments, json, formatTable(rows) + "\n" + json["material"].dump() + "\n");
  return within ? kDone : kNotConverged;
}

int tuneWobble(const Arguments& arguments, const LoadedScene& loaded) {
  const std::vector<double> hertz = arguments.numbers("--hz");
  if (hertz.size() != 1 || !(hertz[0] > 0)) throw InputError("--hz: takes one frequency above 0.");
  Converger converger(vibratingPart(loaded.scene), loaded.shape, loaded.model);
  const auto [material, convergence] =
      convergedWobble(converger, loaded.scene.materials.front(), hertz[0], beginStage("Tuning"));
  const double reached = wobbleOf(loaded.scene, convergence.model, material);
  return printTuned(arguments, material, convergence, {{"frequency", reached}},
                    {{"lowest frequency", formatQuantity(reached, "Hz", kDigits)}}, {});
}

int tunePose(const Arguments& arguments, const LoadedScene& loaded, Posed posed) {
  const std::vector<double> to = arguments.numbers("--to");
  if (to.size() != 3 || !(norm(Vec3{to[0], to[1], to[2]}) < 1e9))
    throw InputError("--to: takes a displacement X,Y,Z in metres.");
  const std::vector<Vec3>& probes = loaded.scene.probes;
  if (probes.empty())
    throw InputError("The scene has no probes. Add \"probes\": [[X, Y, Z]] for the point to pose.");
  const int probe =
      arguments.has("--probe") ? arguments.integer("--probe", 0, static_cast<int>(probes.size()) - 1) : 0;
  Scene scene = loaded.scene;
  scene.probes = {probes[probe]};
  Converger converger(std::move(scene), loaded.shape, loaded.model);
  const auto [pose, convergence] =
      convergedPose(converger, loaded.scene.materials.front(), posed, {{to[0], to[1], to[2]}}, kPoseTolerance,
                    beginStage("Tuning"));
  const Vec3& at = pose.displacement;
  return printTuned(
      arguments, pose.material, convergence, {{"miss", pose.miss}, {"displacement", toJson(at)}},
      {{"probe " + std::to_string(probe) + " (m)",
        join({formatNumber(at.x, kDigits), formatNumber(at.y, kDigits), formatNumber(at.z, kDigits)}, ", ")},
       {"miss", formatQuantity(pose.miss, "m")}},
      pose.reason.empty() ? std::vector<std::string>() : std::vector{pose.reason});
}

int tune(const Arguments& arguments) {
  if (arguments.has("--to") == arguments.has("--hz"))
    throw InputError("Give either --to or --hz. See --help.");
  const Posed posed = posedFrom(arguments);
  if (arguments.has("--hz") && posed != Posed::Stiffness)
    throw InputError("--hz: alpha does not change the wobble; vary E.");
  if (arguments.has("--hz") && arguments.has("--probe")) throw InputError("--probe: applies only to --to.");
  const LoadedScene loaded = openToConverge(arguments);
  noteLinearTets(loaded.scene);
  return arguments.has("--hz") ? tuneWobble(arguments, loaded) : tunePose(arguments, loaded, posed);
}

}  // namespace

Command tuneCommand() {
  return {
      .name = "tune",
      .summary = "Find the E or alpha at which a probe comes to rest at a place, or the E for a frequency",
      .options = {sceneOption(),
                  {"--vary", "WHAT", "E or alpha, of the scene's first material"},
                  {"--to", "X,Y,Z", "The probe's static displacement to aim at, in m"},
                  {"--probe", "N", "Which of the scene's probes, from 0 (the default)"},
                  {"--hz", "F", "In place of --to: the lowest frequency to aim at"},
                  refineOption(),
                  jsonOption()},
      .footer = "Example: elastune tune example:large-load --vary alpha --to 0.18,0.24,0",
      .run = tune};
}

}  // namespace elastune
