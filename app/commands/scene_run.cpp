#include "app/commands/scene_run.h"

#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/material/material_json.h"
#include "core/scene/open.h"

namespace elastune {

SceneRun::SceneRun(const Arguments& arguments)
    : arguments_(arguments), file_(arguments.text("SCENE")), loaded_(openFile(file_)) {
  for (const std::string& note : model().notes) printDiagnostic("note", note);
  for (const std::string& note : loaded_.notes) printDiagnostic("note", note);
}

void SceneRun::forEachMaterial(
    const std::function<void(const Material&, const std::string&)>& compute) const {
  for (size_t i = 0; i < scene().materials.size(); ++i) {
    const MaterialSpec& spec = scene().materials[i];
    const std::string name = "materials[" + std::to_string(i) + "] (" + spec.family + ")";
    try {
      const Material material(spec);
      for (const std::string& note : material.notes()) printDiagnostic("note", name + ": " + note);
      compute(material, name);
    } catch (const InputError& error) {
      throw InputError(file_ + ": " + error.what());
    }
  }
}

void SceneRun::print(const Json& json, const Row& labels, const std::vector<Row>& columns) const {
  const TetMesh& mesh = model().mesh;
  Json whole = {{"tets", mesh.tets.size()}, {"vertices", mesh.vertices.size()}, {"results", json}};
  std::vector<Row> rows = {{""}, {"E, nu"}};
  const size_t headings = rows.size();
  for (const std::string& label : labels) rows.push_back({label});
  for (size_t i = 0; i < columns.size(); ++i) {
    const MaterialSpec& spec = scene().materials.at(i);
    whole["results"][i]["material"] = toJson(spec);
    rows[0].push_back(materialLabel(spec));
    rows[1].push_back(formatQuantity(spec.youngsModulus, "Pa", 4) + ", " + formatExact(spec.poissonRatio));
    for (size_t j = 0; j < labels.size(); ++j) {
      rows[headings + j].push_back(j < columns[i].size() ? columns[i][j] : "-");
    }
  }
  printResult(arguments_, whole,
              std::to_string(mesh.tets.size()) + " tets, " + std::to_string(mesh.vertices.size()) +
                  " vertices\n\n" + formatTable(rows));
}

}  // namespace elastune
