#include "core/scene/models.h"

#include "core/base/error.h"
#include "core/io/mesh_file.h"
#include "core/scene/builtin_models.h"

namespace elastune {

std::shared_ptr<const Model> loadModel(const MeshSource& source, Progress* progress) {
  if (const auto* builtin = std::get_if<BuiltinMesh>(&source)) {
    return std::make_shared<const Model>(makeBuiltinModel(builtin->name, progress));
  }
  if (const auto* box = std::get_if<BoxSpec>(&source)) {
    return std::make_shared<const Model>(modelFromTets(makeBoxMesh(*box)));
  }
  const auto& file = std::get<FileMesh>(source);
  if (!(file.scale > 0) || !std::isfinite(file.scale)) throw InputError("mesh.scale: must be positive");
  Model model = readMeshFile(file.path, file.tets, progress);
  scaleModel(model, file.scale);
  return std::make_shared<const Model>(std::move(model));
}

}  // namespace elastune
