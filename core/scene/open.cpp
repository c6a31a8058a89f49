#include "core/scene/open.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/mesh_file.h"
#include "core/io/text_file.h"
#include "core/material/family.h"
#include "core/material/material_json.h"
#include "core/scene/examples.h"
#include "core/scene/scene_json.h"

namespace elastune {
namespace {

constexpr std::uintmax_t kMaxJsonBytes = 64 << 20;

Json readJsonFile(const std::filesystem::path& path) {
  return parseJson(readTextFile(path, kMaxJsonBytes), path.string());
}

bool hasJsonExtension(const std::filesystem::path& path) {
  return lowercase(path.extension().string()) == ".json";
}

/// A family's name wins over a file of that name, so that a command means the same in every folder.
bool namesFile(const std::string& argument) {
  const auto isNamed = [&](const Family& family) { return family.name == argument; };
  if (std::any_of(families().begin(), families().end(), isNamed)) return false;
  std::error_code ignored;
  if (std::filesystem::exists(argument, ignored)) return true;
  return argument.find_first_of("{=") == std::string::npos &&
         (hasJsonExtension(argument) || argument.find('/') != std::string::npos);
}

}  // namespace

Scene readSceneFile(const std::filesystem::path& path) {
  if (const auto name = exampleNameIn(path)) return findExample(*name).scene;
  const Json json = readJsonFile(path);
  return sceneFromJson(JsonField(json, path.string()), path.parent_path());
}

LoadedScene openFile(const std::filesystem::path& path, Progress* progress) {
  if (!hasJsonExtension(path) && !exampleNameIn(path)) return sceneForMeshFile(path, progress);
  LoadedScene loaded{readSceneFile(path)};
  try {
    loaded.model = loadModel(loaded.scene.mesh, progress);
  } catch (const InputError& error) {
    throw InputError(path.string() + ": mesh: " + error.what());
  }
  return loaded;
}

std::vector<std::string> openableExtensions() {
  std::vector<std::string> extensions{".json"};
  for (const MeshFormat& format : meshFormats()) extensions.emplace_back(format.extension);
  return extensions;
}

MaterialSpec openMaterial(const std::string& fileOrText) {
  if (!namesFile(fileOrText)) return parseMaterial(fileOrText);
  const Json json = readJsonFile(fileOrText);
  const JsonField root(json, fileOrText);
  if (root.find("materials")) root.fail("this is a scene, not a material.");
  return materialFromJson(root);
}

}  // namespace elastune
