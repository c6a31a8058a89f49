#include "core/material/curves/match.h"

#include <nlohmann/json.hpp>

#include "app/commands/output.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/material/material_json.h"
#include "core/scene/file/scene_file.h"

namespace elastune {
namespace {

MatchOptions matchOptionsFrom(const Arguments& arguments, const MaterialSpec& target) {
  MatchOptions options;
  options.range = target.range.value_or(options.range);
  if (arguments.has("--only")) {
    const std::string& part = arguments.text("--only");
    options.smallDeformation = part == "small";
    options.nonlinearity = part == "nonlinearity";
    if (!options.smallDeformation && !options.nonlinearity)
      throw InputError("--only: must be small or nonlinearity, not '" + part + "'.");
  }
  if (arguments.has("--test")) options.test = findLoadCase(arguments.text("--test"));
  if (arguments.has("--range")) {
    const std::vector<double> ends = arguments.numbers("--range");
    if (ends.size() != 2) throw InputError("--range: takes two stretches, such as 0.8,2.");
    options.range = {ends[0], ends[1]};
  }
  return options;
}

Material materialFrom(const Arguments& arguments, const std::string& name) {
  try {
    return Material(openMaterial(arguments.text(name)));
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

int match(const Arguments& arguments) {
  const Material target = materialFrom(arguments, "TARGET"), other = materialFrom(arguments, "MATERIAL");
  const MatchOptions options = matchOptionsFrom(arguments, target.spec());
  const Match found = matchMaterial(target, other, options);
  const Material tuned(found.material);
  for (const std::string& note : found.notes) printDiagnostic("note", note);
  for (const std::string& note : tuned.notes()) printDiagnostic("note", note);

  std::vector<Row> rows = {{"", "target", "before", "tuned"}, {"family"}, {"E"}, {"nu"}, {"alpha"}};
  for (const Material* material : {&target, &other, &tuned}) {
    rows[1].push_back(material->spec().family);
    rows[2].push_back(formatQuantity(material->lame().youngsModulus(), "Pa", 6));
    rows[3].push_back(formatNumber(std::round(1e9 * material->lame().poissonRatio()) / 1e9 + 0.0, 6));
    rows[4].push_back(formatNumber(material->spec().alpha, 6));
  }
  const Json json = {{"material", toJson(found.material)},
                     {"rms_error", found.rmsError},
                     {"test", loadCaseName(options.test)},
                     {"range", {options.range.low, options.range.high}},
                     {"notes", found.notes}};
  printResult(arguments, json,
              formatTable(rows) + "\nRemaining error: " +
                  formatNumber(std::round(1e8 * found.rmsError) / 1e6, 3) + "% (RMS of stress over E, " +
                  loadCaseName(options.test) + ", stretch " + formatNumber(options.range.low) + " to " +
                  formatNumber(options.range.high) + ")\n\n" + json["material"].dump() + "\n");
  return kDone;
}

}  // namespace

Command matchCommand() {
  return {.name = "match",
          .summary = "Tune the second material's E, nu and alpha to behave like the first",
          .options = {materialOption("TARGET"),
                      materialOption(),
                      {"--only", "PART", "small (E and nu) or nonlinearity (alpha); the default is both"},
                      {"--test", "T", "uniaxial (default), equibiaxial, pure-shear or volumetric"},
                      {"--range", "LOW,HIGH",
                       "The stretches to compare on (default: the target's range, or 0.75,1.5)"},
                      jsonOption()},
          .footer = "Example: elastune match stvk,E=200kPa,nu=0.3 corotational,E=1MPa,nu=0.45",
          .run = match};
}

}  // namespace elastune
