#include "core/scene/file/scene_json.h"

#include <limits>
#include <nlohmann/json.hpp>

#include "core/base/text.h"
#include "core/scene/file/scene_keys.h"
#include "core/scene/models/builtin_models.h"

namespace elastune {

Scene sceneFromJson(const JsonField& root, const std::filesystem::path& folder) {
  // First, since a newer format may have keys that this one does not know.
  const auto format = root.find("format");
  if (format && format->integer(1, std::numeric_limits<int>::max()) > kSceneFormat) {
    format->fail("this scene has format " + formatExact(format->number()) +
                 ", but this Elastune reads up to format " + std::to_string(kSceneFormat) +
                 ". Open it with a newer Elastune.");
  }
  if (root.find("family")) root.fail("this is a material, not a scene. A scene has a mesh and materials.");
  std::vector<std::string> names{"format", "camera"};
  for (const SceneKey& key : sceneKeys()) names.push_back(key.name);
  root.allowKeys(names);
  root.at("mesh");

  Scene scene;
  for (const SceneKey& key : sceneKeys()) {
    if (const auto field = root.find(key.name)) key.read(*field, folder, scene);
  }
  if (scene.nodes > 0 && scene.element != Element::Quadratic)
    root.at("nodes").fail("applies only to the element \"quadratic\". Linear tets take mesh.tets.");
  if (scene.materials.empty()) root.at("materials").fail("needs at least one material.");
  const auto* builtin = std::get_if<BuiltinMesh>(&scene.mesh);
  if (builtin != nullptr && !root.find("pins")) scene.pins = builtinScene(builtin->name).pins;
  return scene;
}

Json toJson(const Scene& scene, const std::filesystem::path& folder) {
  Json json = {{"format", kSceneFormat}};
  for (const SceneKey& key : sceneKeys()) {
    if (Json value = key.write(scene, folder); !value.is_null()) json[key.name] = std::move(value);
  }
  json.emplace("pins", Json::array());  // without the key, a built-in model would get its own
  if (!scene.tolerance) json["tolerance"] = nullptr;
  return json;
}

}  // namespace elastune
