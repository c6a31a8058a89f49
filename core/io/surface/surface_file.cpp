#include "core/io/surface/surface_file.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/base/error.h"
#include "core/io/surface/assimp_import.h"
#include "core/io/surface/collada/collada.h"
#include "core/io/surface/gltf/gltf.h"
#include "core/io/text_file.h"

#include "core/mesh/sheets.h"

namespace elastune {
namespace {

/// A file that a model names. Writers may give backslashes, or the folder that it had on their machine.
std::string readBeside(const std::filesystem::path& model, std::string name) {
  std::ranges::replace(name, '\\', '/');
  std::filesystem::path file = model.parent_path() / name;
  std::error_code ignored;
  if (!std::filesystem::exists(file, ignored)) file = model.parent_path() / file.filename();
  if (std::filesystem::is_other(file, ignored))
    throw InputError(file.string() + ": this is not a regular file");
  return readFileBytes(file);
}

ImportedSurface importFile(const std::filesystem::path& path, const std::string& extension,
                           std::string_view bytes, Progress* progress) {
  const std::string name = path.string();
  if (bytes.empty()) throw InputError(name + ": the file is empty");
  if (extension == ".obj") return importPolygons(name, scanObj(name, bytes), progress);
  if (extension == ".stl") return importPolygons(name, scanStl(name, bytes), progress);
  if (extension == ".ply") return importPolygons(name, scanPly(name, bytes), progress);
  if (extension == ".off") return importPolygons(name, scanOff(name, bytes), progress);
  if (extension == ".fbx") return importFbx(name, bytes, progress);
  if (extension == ".dae") return importPolygons(name, scanCollada(name, bytes, progress), progress);
  return parseGltf(
      name, bytes, [&](const std::string& side) { return readBeside(path, side); }, progress);
}

/// Files repeat a vertex for each of its normals, colours or faces. Triangles that collapse are dropped.
void weldVertices(Surface& surface) {
  const std::vector<Vec3>& vertices = surface.vertices;
  std::vector<int> order(vertices.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) {
    return std::tie(vertices[a].x, vertices[a].y, vertices[a].z, a) <
           std::tie(vertices[b].x, vertices[b].y, vertices[b].z, b);
  });
  std::vector<int> firstAt(vertices.size());
  for (size_t i = 0; i < order.size(); ++i) {
    const bool repeat = i > 0 && vertices[order[i]] == vertices[order[i - 1]];
    firstAt[order[i]] = repeat ? firstAt[order[i - 1]] : order[i];
  }
  for (Triangle& triangle : surface.triangles) {
    for (int& vertex : triangle) vertex = firstAt[vertex];
  }
  std::erase_if(surface.triangles,
                [](const Triangle& t) { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]; });
}

Shape shapeOfImported(const std::string& fileName, ImportedSurface imported) try {
  Surface& surface = imported.surface;
  weldVertices(surface);
  if (surface.triangles.empty()) throw InputError("the file has no volume: it has no faces");
  dropUnusedVertices(surface.vertices, surface.triangles);
  std::ranges::move(keepSolidParts(surface), std::back_inserter(imported.notes));
  Shape shape = shapeOfSurface(std::move(surface));
  shape.notes.insert(shape.notes.begin(), imported.notes.begin(), imported.notes.end());
  shape.unit = imported.unit;
  if (imported.dropped > 0)
    shape.notes.push_back("Points and lines dropped: " + std::to_string(imported.dropped) + ".");
  return shape;
} catch (const InputError& error) {
  throw InputError(fileName + ": " + error.what());
}

}  // namespace

Shape parseSurfaceFile(const std::filesystem::path& path, std::string_view format, std::string bytes,
                       Progress* progress) {
  Progress::report(progress, 0);
  // The bytes are freed before the repair needs the memory.
  ImportedSurface imported = importFile(path, std::string(format), std::exchange(bytes, {}), progress);
  return shapeOfImported(path.string(), std::move(imported));
}

Shape shapeOfPolygons(const std::string& fileName, const Polygons& polygons, Progress* progress) {
  return shapeOfImported(fileName, importPolygons(fileName, polygons, progress));
}

}  // namespace elastune
