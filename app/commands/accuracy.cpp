#include <nlohmann/json.hpp>

#include "app/commands/scene_report.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/sim/converged/mesh_accuracy.h"

namespace elastune {
namespace {

int estimateAccuracy(const Arguments& arguments) {
  const LoadedScene loaded = openScene(arguments);
  return reportScene(
      arguments, loaded,
      [&](const Material& material, Json& json) {
        const auto [modes, notes] = meshAccuracy({loaded.scene, loaded.model}, material, commandProgress());
        if (modes.empty())
          throw InputError("the pins leave nothing free to move, so there is no stiffness to check.");
        json["stiffness_error"] = modes[0].stiffnessError();
        ReportEntry entry{.rows = {{"the mesh is", describeStiffnessError(modes[0].stiffnessError())}},
                          .convergence = {.model = loaded.model, .notes = notes}};
        for (const auto& [frequency, converged] : modes) {
          json["frequencies"].push_back(frequency);
          json["converged_frequencies"].push_back(converged);
          entry.rows.push_back(
              {"mode " + std::to_string(entry.rows.size()),
               formatNumber(frequency, 4) + " Hz, truly about " + formatNumber(converged, 3)});
        }
        return entry;
      },
      Json::object());
}

}  // namespace

Command accuracyCommand() {
  return {.name = "accuracy",
          .summary = "Measure how much stiffer the mesh of a scene's time steps is than its materials",
          .options = {sceneOption(), jsonOption()},
          .footer = "Example: elastune accuracy model.obj",
          .run = estimateAccuracy};
}

}  // namespace elastune
