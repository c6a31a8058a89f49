#include <nlohmann/json.hpp>

#include "app/commands/scene_run.h"
#include "core/base/text.h"
#include "core/scene/batch.h"

namespace elastune {
namespace {

constexpr int kDefaultCount = 6;
constexpr int kMaxCount = 200;

int findModes(const Arguments& arguments) {
  const int count = arguments.has("--count") ? arguments.integer("--count", 1, kMaxCount) : kDefaultCount;
  const SceneRun run(arguments);

  int status = kDone;
  Json results = Json::array();
  Row labels;
  std::vector<Row> columns;
  run.forEachMaterial([&](const Material& material, const std::string& name) {
    Json frequencies = Json::array();
    Row& column = columns.emplace_back();
    for (const Mode& mode : vibrationModes(run.scene(), run.model(), material, count)) {
      frequencies.push_back(mode.frequency);
      column.push_back(formatNumber(mode.frequency, 6) + " Hz");
      if (labels.size() < column.size()) labels.push_back("mode " + std::to_string(column.size()));
    }
    if (!allFinite(frequencies)) {
      printDiagnostic("warning", name + ": The frequencies are not finite. Check the scene's sizes.");
      status = kNotConverged;
    } else if (std::ssize(column) < count) {
      printDiagnostic("note", name + ": The body has only " + std::to_string(column.size()) + " modes.");
    }
    results.push_back({{"frequencies", frequencies}});
  });
  run.print(results, labels, columns);
  return status;
}

}  // namespace

Command modesCommand() {
  return {.name = "modes",
          .summary = "Find the lowest vibration frequencies of a scene with each of its materials",
          .options = {sceneOption(),
                      {"--count", "N", "How many, not counting rigid motions (default 6)"},
                      jsonOption()},
          .footer = "Example: elastune modes beam.json --count 10",
          .run = findModes};
}

}  // namespace elastune
