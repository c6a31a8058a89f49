#include "core/io/mesh_writers.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/utf8.h"
#include "core/io/mesh_lines.h"

namespace elastune {
namespace {

using std::to_string;

constexpr int kVtkTet = 10, kVtkQuadraticTet = 24, kVtkQuadraticBrick = 25;

/// One of those, once for each cell.
std::string vtkTypeLines(size_t cells, int type) {
  std::string text;
  for (size_t i = 0; i < cells; ++i) text += to_string(type) + '\n';
  return text;
}

std::string xmlAttribute(const std::string& name, std::string_view value) {
  return " " + name + "=\"" + escapeXml(value) + '"';
}

std::string vtkXmlFile(const std::string& type, const std::string& content) {
  return "<?xml version=\"1.0\"?>\n<VTKFile" + xmlAttribute("type", type) +
         " version=\"1.0\" byte_order=\"LittleEndian\">\n<" + type + ">\n" + content + "</" + type +
         ">\n</VTKFile>\n";
}

std::string dataArray(const char* type, std::string_view name, const std::string& values,
                      int components = 1) {
  return "<DataArray" + xmlAttribute("type", type) + xmlAttribute("Name", name) +
         (components > 1 ? xmlAttribute("NumberOfComponents", to_string(components)) : "") +
         " format=\"ascii\">\n" + values + "</DataArray>\n";
}

std::string fieldLines(const MeshField& field) {
  std::string text;
  for (size_t i = 0; i < field.values.size(); ++i) {
    text += field.integral ? to_string(std::lround(field.values[i])) : formatExact(field.values[i]);
    text += (i + 1) % field.components == 0 ? '\n' : ' ';
  }
  return text;
}

std::string fieldSection(const std::string& tag, const std::vector<MeshField>& fields) {
  if (fields.empty()) return "";
  std::string text = "<" + tag + ">\n";
  for (const MeshField& field : fields)
    text += dataArray(field.integral ? "Int32" : "Float64", field.name, fieldLines(field), field.components);
  return text + "</" + tag + ">\n";
}

/// A name in a legacy file is one word, with escapes as in a URI.
std::string legacyVtkName(std::string_view name) {
  constexpr std::string_view kHex = "0123456789ABCDEF", kSpecial = "%\",#";
  std::string word;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain = byte > ' ' && byte <= '~' && kSpecial.find(c) == std::string_view::npos;
    word += plain ? std::string{c} : std::string{'%', kHex[byte / 16], kHex[byte % 16]};
  }
  return word;
}

std::string legacyFieldSection(const std::string& keyword, size_t count,
                               const std::vector<MeshField>& fields) {
  if (fields.empty()) return "";
  std::string text =
      keyword + " " + to_string(count) + "\nFIELD FieldData " + to_string(fields.size()) + "\n";
  for (const MeshField& field : fields) {
    text += legacyVtkName(field.name) + " " + to_string(field.components) + " " + to_string(count) +
            (field.integral ? " int\n" : " double\n") + fieldLines(field);
  }
  return text;
}

std::string unstructuredGrid(const std::vector<Vec3>& points, const std::string& connectivity, size_t cells,
                             size_t pointsPerCell, int type, const std::vector<MeshField>& pointFields,
                             const std::vector<MeshField>& cellFields) {
  std::string offsets;
  for (size_t i = 1; i <= cells; ++i) offsets += to_string(pointsPerCell * i) + '\n';
  return vtkXmlFile("UnstructuredGrid",
                    "<Piece" + xmlAttribute("NumberOfPoints", to_string(points.size())) +
                        xmlAttribute("NumberOfCells", to_string(cells)) + ">\n" +
                        fieldSection("PointData", pointFields) + fieldSection("CellData", cellFields) +
                        "<Points>\n" + dataArray("Float64", "Points", pointLines(points), 3) +
                        "</Points>\n<Cells>\n" + dataArray("Int32", "connectivity", connectivity) +
                        dataArray("Int32", "offsets", offsets) +
                        dataArray("UInt8", "types", vtkTypeLines(cells, type)) + "</Cells>\n</Piece>\n");
}

}  // namespace

std::string formatVtu(const TetMesh& mesh, const std::vector<MeshField>& vertexFields,
                      std::vector<MeshField> tetFields) {
  if (!mesh.fill.empty()) tetFields.push_back({"fill", mesh.fill});
  return unstructuredGrid(mesh.vertices, cellLines(mesh.tets), mesh.tets.size(), 4, kVtkTet, vertexFields,
                          tetFields);
}

std::string formatVtu(const CellMesh& mesh, const std::vector<Vec3>& displacement, const MeshField& nodeField,
                      std::vector<MeshField> cellFields) {
  // Cubic tets are written as quadratic ones, which every reader takes.
  const CellBasis basis = mesh.cubic() ? CellBasis::Tet : mesh.cells.front().basis;
  const std::span<const Vec3> places = nodePlaces(basis);
  std::vector<Vec3> points = mesh.cubic() ? std::vector<Vec3>() : mesh.nodes,
                    moves = mesh.cubic() ? points : displacement;
  MeshField pointField = mesh.cubic() ? MeshField{nodeField.name} : nodeField;
  const auto addPoint = [&](const Cell& cell, const Vec3& place, std::span<const double> weights) {
    points.push_back(cell.positionOf(place));
    moves.emplace_back();
    pointField.values.emplace_back();
    for (size_t n = 0; n < weights.size(); ++n) {
      moves.back() += weights[n] * displacement[cell.nodes[n]];
      pointField.values.back() += weights[n] * nodeField.values[cell.nodes[n]];
    }
  };
  std::map<std::pair<int, int>, size_t> written;  // by the corners that it lies between
  ShapeValues shape;
  std::string connectivity;
  MeshField fill{"fill"};
  for (const Cell& cell : mesh.cells) {
    for (size_t own = 0; own < places.size(); ++own) {
      size_t point = cell.nodes[std::min(own, cell.nodes.size() - 1)];
      if (mesh.cubic()) {
        const auto [a, b] = own < 4 ? std::array<int, 2>{} : cellEdges(basis)[own - 4];
        const auto [entry, isNew] =
            written.try_emplace(own < 4 ? std::minmax(cell.nodes[own], cell.nodes[own])
                                        : std::minmax(cell.nodes[a], cell.nodes[b]),
                                points.size());
        point = entry->second;
        if (isNew) {
          evaluateBasis(cell.basis, places[own], shape);
          addPoint(cell, places[own], shape.values);
        }
      } else if (!cell.hanging.empty()) {
        const std::span<const double> weights(&cell.hanging[own * cell.nodes.size()], cell.nodes.size());
        point = cell.nodes[std::ranges::max_element(weights) - weights.begin()];
        if (std::ranges::count(weights, 0.0) + 1 < std::ssize(weights)) {
          point = points.size();
          addPoint(cell, places[own], weights);
        }
      }
      connectivity += to_string(point) + (own + 1 < places.size() ? ' ' : '\n');
    }
    fill.values.push_back(cell.volume() / std::pow(cell.size(), 3));
  }
  if (mesh.cut) cellFields.push_back(std::move(fill));
  MeshField moved{.name = "displacement", .components = 3};
  for (size_t p = 0; p < points.size(); ++p) {
    points[p] += moves[p];
    moved.values.insert(moved.values.end(), {moves[p].x, moves[p].y, moves[p].z});
  }
  return unstructuredGrid(points, connectivity, mesh.cells.size(), places.size(),
                          basis == CellBasis::Tet ? kVtkQuadraticTet : kVtkQuadraticBrick,
                          {moved, pointField}, cellFields);
}

std::string formatLegacyVtk(const TetMesh& mesh, const std::vector<MeshField>& vertexFields,
                            const std::vector<MeshField>& tetFields) {
  const std::string tets = to_string(mesh.tets.size());
  return "# vtk DataFile Version 2.0\nElastune\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS " +
         to_string(mesh.vertices.size()) + " double\n" + pointLines(mesh.vertices) + "CELLS " + tets + " " +
         to_string(5 * mesh.tets.size()) + "\n" + cellLines(mesh.tets, {.before = "4 "}) + "CELL_TYPES " +
         tets + "\n" + vtkTypeLines(mesh.tets.size(), kVtkTet) +
         legacyFieldSection("CELL_DATA", mesh.tets.size(), tetFields) +
         legacyFieldSection("POINT_DATA", mesh.vertices.size(), vertexFields);
}

std::string formatObj(const std::vector<Vec3>& vertices, const std::vector<Triangle>& triangles) {
  return pointLines(vertices, {.before = "v "}) + cellLines(triangles, {.base = 1, .before = "f "});
}

std::string formatPvd(const std::vector<TimedFile>& files) {
  std::string text;
  for (const TimedFile& file : files) {
    text += "<DataSet" + xmlAttribute("timestep", formatExact(file.time)) + xmlAttribute("file", file.name) +
            "/>\n";
  }
  return vtkXmlFile("Collection", text);
}

std::string checkOutputPath(const std::filesystem::path& path, const std::vector<std::string>& extensions) {
  std::string extension = lowercase(path.extension().string());
  if (std::ranges::find(extensions, extension) == extensions.end())
    throw InputError(path.string() + ": the name must end in one of " + join(extensions, ", ") + ".");
  std::error_code ignored;
  if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path(), ignored)) {
    throw InputError(path.string() + ": cannot be written: there is no folder " +
                     path.parent_path().string() + ".");
  }
  return extension;
}

}  // namespace elastune
