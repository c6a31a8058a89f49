#include "app/commands/scene_report.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/material/material_json.h"
#include "core/sim/converged/mesh_accuracy.h"

#include "core/scene/file/scene_keys.h"

namespace elastune {
namespace {

/// Adds `column`, pairs of label and value, to the table as its column number `index`, after the labels.
void addColumn(std::vector<Row>& table, size_t index, const std::vector<Row>& column) {
  for (size_t i = table.size(); i < column.size(); ++i) table.push_back({column[i][0]});
  for (size_t i = 0; i < table.size(); ++i) {
    table[i].resize(index + 2, "-");
    if (i < column.size()) table[i].back() = column[i][1];
  }
}

ReportEntry reportMaterial(const LoadedScene& loaded, size_t index, const MaterialReporter& report,
                           Json& json) {
  const MaterialSpec& spec = loaded.scene.materials[index];
  const std::string name = itemName("materials", index) + " (" + spec.family + "): ";
  const Material material(spec);
  for (const std::string& note : material.notes()) printDiagnostic("note", name + note);
  const size_t count = loaded.scene.materials.size();
  beginStage(count > 1 ? "Material " + std::to_string(index + 1) + " of " + std::to_string(count)
                       : "Solving");
  ReportEntry entry = report(material, json);
  if (!reportError(entry.convergence, name, json, entry.rows, entry.warnings)) entry.converged = false;
  json["nodes"] = entry.convergence.model->nodes().size();
  if (!allFinite(json)) {
    entry.converged = false;
    entry.warnings.emplace_back("The result is not finite. Check the scene's sizes and loads.");
  }
  for (const std::string& warning : entry.warnings) printDiagnostic("warning", name + warning);
  json.update({{"converged", entry.converged}, {"warnings", entry.warnings}, {"material", toJson(spec)}});
  entry.rows.insert(entry.rows.begin(), {{"", materialLabel(spec)},
                                         {"E, nu", formatQuantity(spec.youngsModulus, "Pa", 4) + ", " +
                                                       formatExact(spec.poissonRatio)},
                                         {"converged", entry.converged ? "yes" : "NO"}});
  return entry;
}

void tighten(Scene& scene) {
  constexpr double kRefinedTolerance = 0.01;
  scene.tolerance = std::min(scene.tolerance.value_or(1), kRefinedTolerance);
}

LoadedScene withNotesPrinted(LoadedScene loaded) {
  for (const std::string& note : loaded.notes) printDiagnostic("note", note);
  return loaded;
}

}  // namespace

Json refineForSteps(LoadedScene& loaded) {
  // For the material that keeps its volume best, which is the hardest on a mesh.
  const auto poissonRatio = [](const MaterialSpec& spec) { return Material(spec).lame().poissonRatio(); };
  Refinement refined =
      refine({loaded.scene, loaded.model},
             Material(std::ranges::max(loaded.scene.materials, {}, poissonRatio)), beginStage("Refining"));
  const std::string done = refined.meshed.model == loaded.model
                               ? "The mesh needs no refining: it is "
                               : "Refined to " + formatCount(refined.meshed.model->nodes().size()) +
                                     " nodes of quadratic cells, which are ";
  printDiagnostic(refined.limit.empty() ? "note" : "warning",
                  done + describeStiffnessError(refined.stiffnessError) + "." +
                      (refined.limit.empty() ? "" : " " + refined.limit));
  loaded.scene = std::move(refined.meshed.scene);
  loaded.model = std::move(refined.meshed.model);
  if (loaded.scene.tolerance) tighten(loaded.scene);
  return {{"stiffness_error", refined.stiffnessError},
          {"limit", refined.limit.empty() ? Json() : Json(refined.limit)}};
}

bool reportError(const Convergence& convergence, const std::string& subject, Json& json,
                 std::vector<Row>& rows, std::vector<std::string>& warnings) {
  const auto& [model, error, limit, notes] = convergence;
  const std::string percent = formatNumber(std::max(100 * error.value_or(0), 0.01), 2) + "%";
  if (error) {
    json["error"] = *error;
    rows.push_back({"estimated error", percent});
  }
  for (const std::string& note : notes) printDiagnostic("note", subject + note);
  if (!notes.empty()) json["notes"] = notes;
  if (limit.empty()) return true;
  warnings.push_back("the mesh could not be refined to the tolerance: " + limit +
                     (error ? ". The results may be off by " + percent
                            : ". The results are those of the scene's own mesh, and may be far off"));
  return false;
}

void noteLinearTets(const Scene& scene) {
  if (scene.element == Element::Quadratic) return;
  printDiagnostic("note",
                  "Linear tets are stiffer than the material, often by half or more. 'elastune accuracy' "
                  "says by how much, "
                  "and without \"element\" the scene is accurate.");
}

LoadedScene openScene(const Arguments& arguments) {
  return withNotesPrinted(openFile(arguments.text("SCENE"), beginStage("Opening and meshing")));
}

LoadedScene openToConverge(const Arguments& arguments) {
  LoadedScene loaded =
      withNotesPrinted(openShape(arguments.text("SCENE"), beginStage("Opening and meshing")));
  if (arguments.has("--refine")) {
    loaded.scene.element = Element::Quadratic;
    tighten(loaded.scene);
  }
  return loaded;
}

int reportScene(const Arguments& arguments, const LoadedScene& loaded, const MaterialReporter& report,
                Json json) {
  const std::string& file = arguments.text("SCENE");
  const bool summarizes = arguments.has("--refine") && !json.contains("refinement");
  std::shared_ptr<const Model> finest;
  std::vector<Row> table;
  int status = kDone;
  try {
    for (size_t i = 0; i < loaded.scene.materials.size(); ++i) {
      Json result = Json::object();
      const ReportEntry entry = reportMaterial(loaded, i, report, result);
      json["results"].push_back(std::move(result));
      const auto& [model, error, limit, notes] = entry.convergence;
      if (!finest || model->nodes().size() > finest->nodes().size()) finest = model;
      if (summarizes) {
        // Both start as null.
        Json& largest = json["refinement"]["stiffness_error"];
        if (error && (largest.is_null() || *error > largest.get<double>())) largest = *error;
        if (Json& first = json["refinement"]["limit"]; first.is_null() && !limit.empty()) first = limit;
      }
      if (!entry.converged) status = kNotConverged;
      addColumn(table, i, entry.rows);
    }
  } catch (const InputError& error) {
    throw InputError(file + ": " + error.what());
  } catch (const Cancelled&) {
    if (table.empty()) throw;
    printDiagnostic("warning", "Interrupted: the materials from " +
                                   itemName("materials", json["results"].size()) +
                                   " on have no result, and their files are as they were.");
  }
  if (commandProgress()->cancelled()) json["interrupted"] = true;
  noteLinearTets(loaded.scene);
  const Model& model = *finest;
  const size_t cells = model.cells().size(), nodes = model.nodes().size();
  const Shape& shape = *model.shape;
  const size_t vertices = (shape.hasTets() ? shape.tets.vertices : shape.surface.vertices).size();
  Json whole = {{"tets", model.quadratic() ? shape.tets.tets.size() : cells},
                {"vertices", model.quadratic() ? vertices : nodes},
                {"element", elementName(loaded.scene.element)},
                {"cells", cells},
                {"nodes", nodes}};
  whole.update(json);
  printResult(arguments, whole,
              std::to_string(cells) +
                  (model.mesh->cubic() ? " cubic tets, "
                   : model.quadratic() ? " quadratic cells, "
                                       : " tets, ") +
                  std::to_string(nodes) + (model.quadratic() ? " nodes\n\n" : " vertices\n\n") +
                  formatTable(table));
  return status;
}

}  // namespace elastune
