#include <algorithm>
#include <nlohmann/json.hpp>

#include "app/commands/output.h"
#include "app/commands/progress_line.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/io/mesh_file.h"
#include "core/io/volume/tet_writers.h"
#include "core/mesh/embedding.h"

namespace elastune {
namespace {

namespace fs = std::filesystem;

std::string groupKind(const MeshGroup& group) {
  if (group.tets.empty()) return "nodes";
  return group.isRegion ? "region" : "cells";
}

Json groupsJson(const std::vector<MeshGroup>& groups) {
  Json list = Json::array();
  for (const MeshGroup& group : groups) {
    Json entry{{"name", group.name},
               {"kind", groupKind(group)},
               {"tets", group.tets.size()},
               {"nodes", group.points.size()}};
    if (const auto& own = group.material)
      entry["material"] = {{"name", own->name},
                           {"E", own->youngsModulus},
                           {"nu", own->poissonRatio},
                           {"density", own->density}};
    list.push_back(std::move(entry));
  }
  return list;
}

std::string groupsTable(const std::vector<MeshGroup>& groups) {
  if (groups.empty()) return "";
  std::vector<Row> rows{{}, {"group", "kind", "tets", "nodes"}};
  for (const MeshGroup& group : groups) {
    rows.push_back({group.name, groupKind(group),
                    group.tets.empty() ? "-" : std::to_string(group.tets.size()),
                    std::to_string(group.points.size())});
    if (const auto& own = group.material)
      rows.back().push_back("E = " + formatQuantity(own->youngsModulus, "Pa") +
                            ", nu = " + formatNumber(own->poissonRatio));
  }
  return formatTable(rows);
}

/// Writes the model that `file` gave, and adds notes on what is lost.
void convertMesh(const Shape& shape, const TetMesh& mesh, bool embedded, const fs::path& out,
                 std::vector<std::string>& notes) {
  writeTetMesh(
      out, mesh,
      embedded && !shape.groups.empty() ? groupMasksOnLattice(shape, mesh, notes) : groupMasksOf(shape),
      notes);
  if (embedded) notes.emplace_back("The lattice is written as whole tets, which reach beyond the surface.");
  if (std::ranges::any_of(shape.groups, [](const MeshGroup& group) { return group.material.has_value(); }))
    notes.emplace_back("The regions' materials are not written.");
}

int describeMesh(const Arguments& arguments) {
  const fs::path file = arguments.text("FILE");
  const int tets = arguments.has("--tets") ? arguments.integer("--tets", 1, kMaxLatticeTets) : 0;
  if (arguments.has("--out")) checkTetMeshPath(arguments.text("--out"));
  const Shape shape = readMeshFile(file, beginStage("Reading"));
  const bool embedded = tets > 0 || !shape.hasTets();
  const TetMesh mesh = tetsOf(shape, tets, beginStage("Meshing"));
  std::vector<std::string> notes = shape.notes;
  if (arguments.has("--out")) convertMesh(shape, mesh, embedded, arguments.text("--out"), notes);
  for (const std::string& note : notes) printDiagnostic("note", note);

  const std::string kind = embedded ? "surface" : "volume";
  const Vec3 size = boundsOf(shape.surface.vertices).size();
  const double volume = totalVolume(mesh);
  const std::vector<MeshGroup>& groups = shape.groups;
  printResult(arguments,
              {{"kind", kind},
               {"vertices", mesh.vertices.size()},
               {"tets", mesh.tets.size()},
               {"triangles", shape.surface.triangles.size()},
               {"size", toJson(size)},
               {"volume", volume},
               {"groups", groupsJson(groups)},
               {"notes", notes}},
              formatTable({{"kind", kind},
                           {"vertices", std::to_string(mesh.vertices.size())},
                           {"tets", std::to_string(mesh.tets.size())},
                           {"triangles", std::to_string(shape.surface.triangles.size())},
                           {"size", formatNumber(size.x, kDigits) + " x " + formatNumber(size.y, kDigits) +
                                        " x " + formatNumber(size.z, kDigits)},
                           {"volume", formatNumber(volume, kDigits)}}) +
                  groupsTable(groups));
  return kDone;
}

}  // namespace

Command meshCommand() {
  return {
      .name = "mesh",
      .summary = "Describe the tets that a mesh file gives, or convert them",
      .options = {{"FILE", "", "A volume mesh or a surface"},
                  {"--tets", "N", "Embed it in a lattice of about N tets"},
                  {"--out", "FILE", "Write the tets and their groups: " + join(tetMeshExtensions(), ", ")},
                  jsonOption()},
      .footer = "Example: elastune mesh bunny.obj --tets 20000 --out bunny.vtu",
      .run = describeMesh};
}

}  // namespace elastune
