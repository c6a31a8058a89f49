#include "core/io/surface/assimp_import.h"

#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <algorithm>
#include <assimp/DefaultLogger.hpp>
#include <assimp/Importer.hpp>
#include <charconv>
#include <functional>
#include <tuple>

#include "core/base/text.h"
#include "core/io/surface/fbx.h"
#include "core/io/surface/packed_values.h"
#include "core/system/isolation.h"

namespace elastune {
namespace {

struct AssimpFormat {
  const char* extension;
  const char* crash;  ///< what to say if Assimp crashes
};

constexpr AssimpFormat kAssimpFbx{"fbx",
                                  "the FBX reader crashed on this file; export it again, or as glTF or OBJ"};
constexpr AssimpFormat kAssimpPolygons{
    "obj", "its polygons could not be cut into triangles; export it as triangles"};

/// Assimp only logs that it could not read a mesh, and goes on without it.
class FaultLog : public Assimp::LogStream {
 public:
  FaultLog() {
    Assimp::DefaultLogger::create(nullptr, Assimp::Logger::NORMAL, 0)
        ->attachStream(this, Assimp::Logger::Err);
  }
  ~FaultLog() override {
    Assimp::DefaultLogger::get()->detachStream(this, Assimp::Logger::Err);
    Assimp::DefaultLogger::kill();
  }
  FaultLog(const FaultLog&) = delete;
  FaultLog& operator=(const FaultLog&) = delete;

  void write(const char* message) override {
    const std::string_view text = message;
    const size_t start = std::min(text.find("FBX-DOM"), text.find("FBX-Parser"));
    if (first.empty() && start != std::string_view::npos)
      first = trim(text.substr(start, text.find('\n') - start));
  }

  std::string first;
};

/// An FBX file states its up axis. Newer versions of Assimp turn the root by it, and older ones do not.
Transform turnToYUp(const aiScene& scene) {
  std::int32_t axis = 1;
  std::int32_t sign = 1;
  if (scene.mMetaData == nullptr || !scene.mRootNode->mTransformation.IsIdentity()) return {};
  scene.mMetaData->Get("UpAxis", axis);
  scene.mMetaData->Get("UpAxisSign", sign);
  const double s = sign < 0 ? -1 : 1;
  if (axis == 0) return {0, -s, 0, 0, s, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  if (axis == 2) return {1, 0, 0, 0, 0, 0, s, 0, 0, -s, 0, 0, 0, 0, 0, 1};
  return {1, 0, 0, 0, 0, s, 0, 0, 0, 0, s, 0, 0, 0, 0, 1};
}

/// Metres per unit of the flattened scene, or 0 if the file states none. UnitScaleFactor is in centimetres,
/// and Assimp reports 1 if it is absent. Newer versions of Assimp also scale the root by it.
double fbxUnit(const aiScene& scene, std::string_view bytes) {
  constexpr int kFloatDigits = 7;
  float centimetres = 0;
  if (scene.mMetaData != nullptr && bytes.find("UnitScaleFactor") != std::string_view::npos)
    scene.mMetaData->Get("UnitScaleFactor", centimetres);
  const double rootScale = std::cbrt(std::abs(Transform(scene.mRootNode->mTransformation).Determinant()));
  const double unit = 0.01 * centimetres / rootScale;
  return std::isfinite(unit) && unit > 0 ? roundedTo(unit, kFloatDigits) : 0;
}

/// Whether an FBX node has this property, and it is false or 0.
template <class Value>
bool isSwitchedOff(const aiNode& node, const char* property) {
  Value value{};
  return node.mMetaData != nullptr && node.mMetaData->Get(property, value) && value == Value{};
}

Vec3 positionIn(const aiMesh& mesh, unsigned vertex) {
  return {mesh.mVertices[vertex].x, mesh.mVertices[vertex].y, mesh.mVertices[vertex].z};
}

void addMesh(const std::string& fileName, const aiMesh& mesh, const Transform& transform,
             ImportedSurface& imported) {
  Surface& surface = imported.surface;
  const size_t first = surface.vertices.size();
  checkSurfaceSize(fileName, first + mesh.mNumVertices, surface.triangles.size() + mesh.mNumFaces);
  const std::string place = fileName + ": mesh '" + mesh.mName.C_Str() + "'";
  if (mesh.mVertices == nullptr) throw InputError(place + " has no positions");
  for (unsigned v = 0; v < mesh.mNumVertices; ++v)
    surface.vertices.push_back(transformed(transform, positionIn(mesh, v)));
  for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
    if (!isUsablePosition(surface.vertices[first + v]))
      throw InputError(place + ", vertex " + std::to_string(v) + ": a coordinate is not a finite number");
  }
  const bool mirrored = transform.Determinant() < 0;
  for (unsigned f = 0; f < mesh.mNumFaces; ++f) {
    const aiFace& face = mesh.mFaces[f];
    if (face.mNumIndices != 3) {
      ++imported.dropped;
      continue;
    }
    Triangle triangle;
    for (int k = 0; k < 3; ++k) {
      if (face.mIndices[k] >= mesh.mNumVertices) {
        throw InputError(place + ": a face uses vertex " + std::to_string(face.mIndices[k]) +
                         ", which is not defined");
      }
      triangle[mirrored ? 2 - k : k] = static_cast<int>(first + face.mIndices[k]);
    }
    surface.triangles.push_back(triangle);
  }
}

/// A mesh, and where a node places it.
struct PlacedMesh {
  const aiMesh* mesh;
  Transform transform;
  bool hidden;
};

/// FBX's Visibility hides a node's descendants too, unless they decline to inherit it. Show hides only the
/// node.
std::vector<PlacedMesh> placedMeshes(const std::string& fileName, const aiScene& scene) {
  std::vector<PlacedMesh> placed;
  std::vector<std::tuple<const aiNode*, Transform, bool>> waiting{{scene.mRootNode, turnToYUp(scene), false}};
  while (!waiting.empty()) {
    const auto [node, parentTransform, parentInvisible] = waiting.back();
    waiting.pop_back();
    const Transform transform = parentTransform * Transform(node->mTransformation);
    const bool invisible = isSwitchedOff<float>(*node, "Visibility") ||
                           (parentInvisible && !isSwitchedOff<bool>(*node, "Visibility Inheritance"));
    for (unsigned m = 0; m < node->mNumMeshes; ++m) {
      if (node->mMeshes[m] >= scene.mNumMeshes)
        throw InputError(fileName + ": a node uses a mesh that is not defined");
      placed.push_back(
          {scene.mMeshes[node->mMeshes[m]], transform, invisible || isSwitchedOff<bool>(*node, "Show")});
    }
    for (unsigned child = node->mNumChildren; child-- > 0;)
      waiting.emplace_back(node->mChildren[child], transform, invisible);
  }
  return placed;
}

/// The isolated job. Assimp opens no other file for these formats, since materials are not read.
std::string packScene(const std::string& fileName, std::string_view bytes, const AssimpFormat& format) {
  std::optional<FaultLog> faults;
  if (&format == &kAssimpFbx) faults.emplace();
  Assimp::Importer importer;
  for (const char* unused : {AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, AI_CONFIG_IMPORT_FBX_READ_MATERIALS,
                             AI_CONFIG_IMPORT_FBX_READ_TEXTURES}) {
    importer.SetPropertyBool(unused, false);
  }
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);  // or bones stand in for absent meshes
  const aiScene* scene =
      importer.ReadFileFromMemory(bytes.data(), bytes.size(), aiProcess_Triangulate, format.extension);
  if (scene == nullptr || scene->mRootNode == nullptr)
    throw InputError(fileName + ": the file is damaged or incomplete: " + importer.GetErrorString());
  std::vector<PlacedMesh> meshes = placedMeshes(fileName, *scene);
  // A file that shows nothing is a library, of which all meshes are taken.
  const size_t hidden = std::ranges::all_of(meshes, &PlacedMesh::hidden)
                            ? 0
                            : std::erase_if(meshes, std::mem_fn(&PlacedMesh::hidden));
  ImportedSurface imported;
  for (const PlacedMesh& placed : meshes) addMesh(fileName, *placed.mesh, placed.transform, imported);
  std::string packed;
  packValues(imported.surface.vertices, packed);
  packValues(imported.surface.triangles, packed);
  packValues(std::vector{imported.dropped, hidden}, packed);
  packValues(std::vector{fbxUnit(*scene, bytes)}, packed);
  if (faults) packed += faults->first;
  return packed;
}

/// `content` makes the bytes for Assimp, within the job.
ImportedSurface importScene(const std::string& fileName, const AssimpFormat& format,
                            const std::function<std::string()>& content, Progress* progress) {
  const std::optional<std::string> packed =
      runIsolated([&] { return packScene(fileName, content(), format); }, progress);
  if (!packed) throw InputError(fileName + ": " + format.crash);
  std::string_view rest = *packed;
  ImportedSurface imported{{unpackValues<Vec3>(rest), unpackValues<Triangle>(rest)}};
  const std::vector<size_t> counts = unpackValues<size_t>(rest);
  imported.dropped = counts.at(0);
  if (counts.at(1) > 0) imported.notes.push_back("Hidden meshes dropped: " + std::to_string(counts[1]) + ".");
  if (const double unit = unpackValues<double>(rest).at(0); unit > 0) imported.unit = unit;
  if (rest.empty()) return imported;
  if (imported.surface.triangles.empty())
    throw InputError(fileName + ": the file is damaged or incomplete: " + std::string(rest));
  imported.notes.push_back("A damaged part of the file was left out: " + std::string(rest) + ".");
  return imported;
}

template <class Number>
void appendWord(std::string& text, Number value) {
  std::array<char, 32> digits{' '};
  text.append(digits.data(), std::to_chars(digits.data() + 1, digits.data() + digits.size(), value).ptr);
}

}  // namespace

ImportedSurface importFbx(const std::string& fileName, std::string_view bytes, Progress* progress) {
  return importScene(
      fileName, kAssimpFbx, [&] { return prepareFbx(fileName, bytes); }, progress);
}

ImportedSurface importPolygons(const std::string& fileName, const Polygons& polygons, Progress* progress) {
  if (polygons.ends.empty()) return {.dropped = polygons.dropped};
  // Assimp works in single precision, so it gets the shape at about unit size and at the origin.
  Box bounds;
  for (const int corner : polygons.corners) bounds.add(polygons.vertices[corner]);
  const double unit = bounds.diagonal() > 0 ? std::exp2(std::ilogb(bounds.diagonal())) : 1;
  std::string obj;
  std::vector<bool> used(polygons.vertices.size());
  for (const int corner : polygons.corners) used[corner] = true;
  for (size_t v = 0; v < used.size(); ++v) {
    const Vec3 place = used[v] ? (polygons.vertices[v] - bounds.low) / unit : Vec3();
    obj += 'v';
    for (int axis = 0; axis < 3; ++axis) appendWord(obj, static_cast<float>(place[axis]));
    obj += '\n';
  }
  size_t corner = 0;
  for (const size_t end : polygons.ends) {
    obj += 'f';
    for (; corner < end; ++corner) appendWord(obj, polygons.corners[corner] + 1);
    obj += '\n';
  }
  Progress::report(progress, 0);
  ImportedSurface imported = importScene(
      fileName, kAssimpPolygons, [&] { return std::move(obj); }, progress);
  for (Vec3& vertex : imported.surface.vertices) vertex = bounds.low + unit * vertex;
  imported.dropped += polygons.dropped;
  imported.notes = polygons.notes;
  imported.unit = polygons.unit;
  return imported;
}

}  // namespace elastune
