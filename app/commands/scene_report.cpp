#include "app/commands/scene_report.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/material/material_json.h"
#include "core/sim/meshing/accuracy.h"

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
  ReportEntry entry = report(loaded, material, json);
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

/// For the material that keeps its volume best, which is the hardest on a mesh.
void refineScene(LoadedScene& loaded, Json& json) {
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
  json["refinement"] = {{"stiffness_error", refined.stiffnessError},
                        {"limit", refined.limit.empty() ? Json() : Json(refined.limit)}};
  loaded.scene = std::move(refined.meshed.scene);
  loaded.model = std::move(refined.meshed.model);
  constexpr double kRefinedTolerance = 0.01;
  if (loaded.scene.tolerance) loaded.scene.tolerance = std::min(*loaded.scene.tolerance, kRefinedTolerance);
}

}  // namespace

void noteLinearTets(const Scene& scene) {
  if (scene.element == Element::Quadratic) return;
  printDiagnostic("note",
                  "Linear tets are stiffer than the material, often by half or more. 'elastune accuracy' "
                  "says by how much, "
                  "and without \"element\" the scene is accurate.");
}

LoadedScene openScene(const Arguments& arguments) {
  LoadedScene loaded = openFile(arguments.text("SCENE"), beginStage("Opening and meshing"));

  for (const std::string& note : loaded.notes) printDiagnostic("note", note);
  return loaded;
}

int reportScene(const Arguments& arguments, LoadedScene loaded, const MaterialReporter& report) {
  const std::string& file = arguments.text("SCENE");
  Json json = Json::object();
  std::vector<Row> table;
  int status = kDone;
  try {
    if (arguments.has("--refine")) refineScene(loaded, json);
    for (size_t i = 0; i < loaded.scene.materials.size(); ++i) {
      Json result = Json::object();
      const ReportEntry entry = reportMaterial(loaded, i, report, result);
      json["results"].push_back(std::move(result));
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
  const Model& model = *loaded.model;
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
              std::to_string(cells) + (model.quadratic() ? " quadratic cells, " : " tets, ") +
                  std::to_string(nodes) + (model.quadratic() ? " nodes\n\n" : " vertices\n\n") +
                  formatTable(table));
  return status;
}

}  // namespace elastune
