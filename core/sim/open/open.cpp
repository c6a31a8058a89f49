#include "core/sim/open/open.h"

#include "core/scene/edit/remodel.h"
#include "core/scene/length_units.h"
#include "core/scene/models/shapes.h"

namespace elastune {

LoadedScene openFile(const std::filesystem::path& path, Progress* progress,
                     const std::filesystem::path& meshInstead) {
  if (!namesScene(path)) return sceneForMeshFile(path, progress);
  SceneFile read = readSceneFile(path);
  LoadedScene loaded{.scene = std::move(read.scene), .view = read.view, .digest = read.digest};
  Scene& scene = loaded.scene;
  auto* file = std::get_if<FileMesh>(&scene.mesh);
  if (file != nullptr && !meshInstead.empty()) file->path = meshInstead;
  const std::filesystem::path meshPath = file != nullptr ? file->path : "";
  std::string stage = ": mesh: ";
  try {
    std::shared_ptr<const Shape> shape = loadShapeFor(meshingOf(scene), progress);
    const bool sizedByTets = bricksOf(scene.mesh) && requestedTets(scene.mesh) > 0;
    stage = ": ";  // the message names its field
    read.migration.upgrade(scene, *shape, progress);
    stage = ": mesh: ";
    if (sizedByTets && requestedTets(scene.mesh) == 0) shape = loadShape(scene.mesh, progress);
    loaded.model = makeModel(shape, meshingOf(scene), progress);
  } catch (const InputError& error) {
    const std::string message = path.string() + stage + error.what();
    std::error_code ignored;
    if (!meshPath.empty() && !std::filesystem::exists(meshPath, ignored))
      throw MissingMesh(message, meshPath);
    throw InputError(message);
  }
  const Model& model = *loaded.model;
  for (const auto& notes :
       {model.shape->notes, model.notes, unitHints(scene, boundsOf(model.surface.vertices))})
    loaded.notes.insert(loaded.notes.end(), notes.begin(), notes.end());
  if (std::string note = read.migration.note(); !note.empty()) loaded.notes.push_back(std::move(note));
  return loaded;
}

LoadedScene remodel(const Scene& scene, const std::shared_ptr<const Shape>& shape, const MeshSource& source,
                    int nodes, Progress* progress) {
  const auto reshaped = source == scene.mesh ? shape : loadShapeFor({source, scene.element, nodes}, progress);
  LoadedScene loaded;
  loaded.scene = carryOver(scene, *shape, source, *reshaped, loaded.notes);
  loaded.scene.nodes = nodes;
  loaded.model = makeModel(reshaped, meshingOf(loaded.scene), progress);
  loaded.notes.insert(loaded.notes.end(), loaded.model->notes.begin(), loaded.model->notes.end());
  return loaded;
}

}  // namespace elastune
