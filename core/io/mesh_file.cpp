#include "core/io/mesh_file.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/mesh_detection.h"
#include "core/io/surface/surface_file.h"
#include "core/io/text_file.h"
#include "core/io/volume/abaqus/abaqus.h"
#include "core/io/volume/clean_mesh.h"
#include "core/io/volume/gmsh.h"
#include "core/io/volume/medit.h"
#include "core/io/volume/tetgen.h"
#include "core/io/volume/vega.h"
#include "core/io/volume/vtk/vtk.h"
#include "core/io/volume/vtk/vtu.h"

namespace elastune {
namespace {

template <RawMesh (*Parse)(const std::string&, std::string_view)>
RawMesh cellsOfBytes(const MeshFile& file) {
  return Parse(file.path.string(), file.bytes);
}

RawMesh cellsOfTetgen(const MeshFile& file) {
  return readTetgen(file.path, decodeText(file.bytes), file.format->extension == ".node");
}

RawMesh cellsOfVega(const MeshFile& file) { return parseVega(file.path, decodeText(file.bytes)).mesh; }

RawMesh cellsOfAbaqus(const MeshFile& file) { return parseAbaqus(file.path, decodeText(file.bytes)); }

template <RawMesh (*ReadCells)(const MeshFile&)>
Shape readVolume(MeshFile file, Progress* progress) {
  Progress::report(progress, 0);
  RawMesh raw = ReadCells(file);
  std::string().swap(file.bytes);
  return shapeFromCells(std::move(raw), file.path.string(), progress);
}

Shape readSurfaceFile(MeshFile file, Progress* progress) {
  return parseSurfaceFile(file.path, file.format->extension, std::move(file.bytes), progress);
}

constexpr std::array kFormats{
    MeshFormat{".vtk", "VTK", readVolume<cellsOfBytes<parseVtk>>},
    MeshFormat{".vtu", "VTK XML", readVolume<cellsOfBytes<parseVtu>>},
    MeshFormat{".vtp", "VTK XML", readVolume<cellsOfBytes<parseVtu>>},
    MeshFormat{".vts", "VTK XML", readVolume<cellsOfBytes<parseVtu>>},
    MeshFormat{".vtr", "VTK XML", readVolume<cellsOfBytes<parseVtu>>},
    MeshFormat{".vti", "VTK XML", readVolume<cellsOfBytes<parseVtu>>},
    MeshFormat{".msh", "Gmsh", readVolume<cellsOfBytes<parseGmsh>>},
    MeshFormat{".node", "TetGen", readVolume<cellsOfTetgen>},
    MeshFormat{".ele", "TetGen", readVolume<cellsOfTetgen>},
    MeshFormat{".veg", "Vega", readVolume<cellsOfVega>},
    MeshFormat{".mesh", "Medit", readVolume<cellsOfBytes<parseMedit>>},
    MeshFormat{".meshb", "Medit", readVolume<cellsOfBytes<parseMedit>>},
    MeshFormat{".inp", "Abaqus", readVolume<cellsOfAbaqus>},
    MeshFormat{".obj", "OBJ", readSurfaceFile},
    MeshFormat{".stl", "STL", readSurfaceFile},
    MeshFormat{".ply", "PLY", readSurfaceFile},
    MeshFormat{".off", "OFF", readSurfaceFile},
    MeshFormat{".gltf", "glTF", readSurfaceFile},
    MeshFormat{".glb", "glTF", readSurfaceFile},
    MeshFormat{".fbx", "FBX", readSurfaceFile},
    MeshFormat{".dae", "Collada", readSurfaceFile},
};

const MeshFormat* formatWithExtension(std::string_view extension) {
  const auto* found = std::ranges::find(kFormats, extension, &MeshFormat::extension);
  return found == kFormats.end() ? nullptr : found;
}

}  // namespace

std::span<const MeshFormat> meshFormats() { return kFormats; }

const MeshFormat* meshFormatOf(const std::filesystem::path& path) {
  return formatWithExtension(lowercase(path.extension().string()));
}

MeshFile openMeshFile(const std::filesystem::path& path) {
  MeshFile file{path, readFileBytes(path)};
  const std::string extension = lowercase(path.extension().string());
  const DetectedFormat detected = detectMeshFormat(file.bytes, extension);
  if (!detected.foreignName.empty()) {
    throw InputError(path.string() + ": this is " + std::string(detected.foreignName) +
                     ", which is not supported; " + std::string(detected.wayOut));
  }
  // A damaged file goes to the reader of its extension, which can say what is wrong with it.
  file.format = formatWithExtension(detected.extension.empty() ? extension : detected.extension);
  if (file.format != nullptr) return file;
  std::vector<std::string> known;
  known.reserve(kFormats.size());
  for (const MeshFormat& format : kFormats)
    known.push_back(std::string(format.extension) + " (" + std::string(format.name) + ")");
  throw InputError(path.string() + ": this kind of mesh file is not supported; use " + join(known, ", "));
}

Shape readMeshFile(MeshFile file, Progress* progress) {
  const MeshFormat& format = *file.format;
  return format.read(std::move(file), progress);
}

Shape readMeshFile(const std::filesystem::path& path, Progress* progress) {
  return readMeshFile(openMeshFile(path), progress);
}

}  // namespace elastune
