#include "core/material/fit/fit.h"

#include <cmath>

#include <nlohmann/json.hpp>

#include "app/commands/fit_input.h"
#include "app/commands/output.h"
#include "app/commands/progress_line.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/material/custom_energy.h"
#include "core/material/fit/fit_warnings.h"
#include "core/material/fit/predictions.h"
#include "core/material/material_json.h"
#include "core/scene/file/scene_file.h"

namespace elastune {
namespace {

FitOptions fitOptionsFrom(const Arguments& arguments, const Fitting& saved) {
  FitOptions options{saved.poissonRatio};
  for (const std::string& text : arguments.texts("--custom")) {
    const MaterialSpec spec = openMaterial(text);
    if (!isCustom(spec))
      throw InputError("--custom: takes a material of the family custom, not " + spec.family + ".");
    options.formulas.push_back(spec.custom);
  }
  if (arguments.has("--family")) options.families = commaSeparated(arguments.text("--family"));
  if (arguments.has("--nu")) {
    const std::optional<double> nu = parseTyped(arguments.text("--nu"));
    if (!nu || *nu <= -1 || *nu >= 0.5)
      throw InputError("--nu: must be above -1 and below 0.5, not '" + arguments.text("--nu") + "'.");
    options.poissonRatio = *nu;
  }
  return options;
}

/// A list, which would widen the table too much, is only counted.
std::string shapeSummary(const MaterialSpec& spec) {
  std::vector<std::string> parts;
  parts.reserve(spec.custom.parameters.size() + spec.shape.size());
  for (const auto& [name, value] : spec.custom.parameters)
    parts.push_back(name + "=" + formatNumber(value, 3));
  for (const auto& [key, value] : spec.shape) {
    if (const auto* list = std::get_if<std::vector<double>>(&value))
      return std::to_string(list->size()) + (list->size() == 1 ? " term" : " terms");
    parts.push_back(key + "=" + formatNumber(std::get<double>(value), 3));
  }
  return join(parts, ",");
}

Json toJson(const Predictions& predictions) {
  Json loads = Json::array();
  for (const Prediction& each : predictions.loads) {
    loads.push_back({{"load", each.load},
                     {"test", loadCaseName(each.test)},
                     {"stretch", each.stretches},
                     {"stress", each.best},
                     {"low", each.low},
                     {"high", each.high},
                     {"spread", each.spread}});
  }
  return {{"good_fits", predictions.goodFits}, {"loads", loads}, {"advice", predictions.advice}};
}

std::string predictionTable(const Predictions& predictions) {
  if (predictions.loads.empty()) return "";
  const auto stress = [](double value) {
    return std::isfinite(value) ? formatQuantity(value, "Pa") : "none";
  };
  std::vector<Row> rows = {{"not measured", "at stretch", "best fit", "good fits"}};
  for (const Prediction& each : predictions.loads) {
    rows.push_back({each.load, formatNumber(each.stretches.back(), 3), stress(each.best.back()),
                    stress(each.low.back()) + " to " + stress(each.high.back())});
  }
  return "\n" + formatTable(rows) + predictions.advice + "\n";
}

int fit(const Arguments& arguments) {
  const Fitting saved =
      arguments.has("SCENE") ? readSceneFile(arguments.text("SCENE")).scene.fitting : Fitting();
  const FitOptions options = fitOptionsFrom(arguments, saved);
  std::vector<Measurement> measurements;
  std::vector<std::string> warnings;
  const auto warn = [&](const std::vector<std::string>& sentences) {
    for (const std::string& sentence : sentences) printDiagnostic("warning", warnings.emplace_back(sentence));
  };
  Json json = {{"fits", Json::array()}, {"nu", options.poissonRatio}, {"measurements", Json::array()}};
  for (const ReadFile& read : readMeasuredFiles(arguments, saved.files)) {
    printDiagnostic("note", read.file.label() + ": " + read.curves.understood);
    warn(read.warnings);
    size_t points = 0;
    for (const Measurement& measurement : measurementsOf(read.curves, read.file.test))
      points += measurements.emplace_back(measurement).stress.size();
    json["measurements"].push_back({{"test", loadCaseName(read.file.test)},
                                    {"points", points},
                                    {"understood", read.curves.understood},
                                    {"file", pathToJson(read.file.label())},
                                    {"specimens", read.curves.specimens.size()}});
  }
  const std::vector<Fit> fits = fitFamilies(measurements, options, beginStage("Fitting"));
  const Predictions predictions = predictUntested(measurements, fits);

  const std::string note = "ν is held at " + formatExact(options.poissonRatio) +
                           ", as these tests barely determine it; --nu sets another.";
  printDiagnostic("note", note);
  warn(disagreements(measurements));
  warn(fits.front().warnings);
  if (!fits.front().instability.empty())
    warn({"The best fit is unstable (" + fits.front().instability + ")."});
  json.update({{"notes", Json::array({note})}, {"warnings", warnings}, {"predictions", toJson(predictions)}});

  std::vector<Row> rows = {{"family", "RMS error", "E", "alpha", "shape", "stability"}};
  for (const auto& [material, rmsError, instability, ownWarnings] : fits) {
    rows.push_back({material.family, formatNumber(std::round(1e6 * rmsError) / 1e4, 3) + "%",
                    formatQuantity(material.youngsModulus, "Pa", 4), formatNumber(material.alpha),
                    shapeSummary(material), instability.empty() ? "stable" : instability});
    json["fits"].push_back({{"material", toJson(material)},
                            {"rms_error", rmsError},
                            {"stable", instability.empty()},
                            {"instability", instability},
                            {"warnings", ownWarnings}});
  }
  printResult(arguments, json,
              formatTable(rows) + predictionTable(predictions) + "\nThe best fit:\n" +
                  json["fits"][0]["material"].dump() + "\n");
  return kDone;
}

}  // namespace

Command fitCommand() {
  std::vector<Option> options = measurementOptions();
  options.push_back({"--family", "NAME", "Fit only this family, or several separated by commas"});
  options.push_back({"--custom", "MATERIAL",
                     "Also fit this custom formula's parameters; --family custom fits no other", false,
                     true});
  options.push_back({"SCENE", "", "A scene that was saved with measurements", true});
  options.push_back({"--nu", "X", "Poisson's ratio, which is held (default 0.499)"});
  options.push_back(jsonOption());
  return {.name = "fit",
          .summary = "Fit every family to measured curves and rank them by what the data support",
          .options = options,
          .footer =
              "What is not given is read from the file. Where files differ: --unit "
              "uniaxial=MPa,strip.csv=kPa\n"
              "Example: elastune fit --uniaxial pull.csv --equibiaxial bulge.csv --unit MPa",
          .run = fit};
}

}  // namespace elastune
