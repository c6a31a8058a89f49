#include "core/scene/models.h"

#include "core/base/error.h"
#include "core/scene/builtin_models.h"

namespace elastune {

std::shared_ptr<const Model> loadModel(const MeshSource& source, Progress* progress) {
  if (const auto* builtin = std::get_if<BuiltinMesh>(&source)) {
    return std::make_shared<const Model>(makeBuiltinModel(builtin->name, progress));
  }
  if (const auto* box = std::get_if<BoxSpec>(&source)) {
    return std::make_shared<const Model>(modelFromTets(makeBoxMesh(*box)));
  }
  throw InputError(std::get<FileMesh>(source).path.string() + ": no reader for this kind of file");
}

LoadedScene sceneForMeshFile(const std::filesystem::path& path, Progress* progress) {
  LoadedScene loaded;
  loaded.scene.mesh = FileMesh{path};
  loaded.model = loadModel(loaded.scene.mesh, progress);
  loaded.scene.materials = defaultMaterials(1e6);
  return loaded;
}

}  // namespace elastune
