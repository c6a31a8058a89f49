#include "core/scene/models/shapes.h"

#include "core/io/mesh_file.h"
#include "core/scene/models/builtin_models.h"
#include "core/scene/placement.h"

namespace elastune {

std::shared_ptr<const Shape> loadShape(const MeshSource& source, Progress* progress) {
  if (const auto* builtin = std::get_if<BuiltinMesh>(&source))
    return std::make_shared<const Shape>(builtinShape(*builtin));
  if (const auto* box = std::get_if<BoxSpec>(&source))
    return std::make_shared<const Shape>(shapeOfTets(makeBoxMesh(*box)));
  const auto& file = std::get<FileMesh>(source);
  if (!(file.scale > 0) || !std::isfinite(file.scale)) throw InputError("mesh.scale: must be positive");
  Shape shape = readMeshFile(file.path, progress);
  transformShape(shape, [&](const Vec3& point) { return placementOf(file).length(point); });
  return std::make_shared<const Shape>(std::move(shape));
}

std::optional<BoxSpec> bricksOf(const MeshSource& source) {
  if (const auto* builtin = std::get_if<BuiltinMesh>(&source)) return builtinBricks(builtin->name);
  if (const auto* box = std::get_if<BoxSpec>(&source)) return *box;
  return std::nullopt;
}

int latticeTets(const MeshSource& source) { return bricksOf(source) ? 0 : requestedTets(source); }

int requestedTets(const MeshSource& source) {
  if (const auto* file = std::get_if<FileMesh>(&source)) return file->tets;
  if (const auto* builtin = std::get_if<BuiltinMesh>(&source)) return builtin->tets;
  return 0;
}

MeshSource withTets(MeshSource source, int tets) {
  if (auto* file = std::get_if<FileMesh>(&source)) file->tets = tets;
  if (auto* builtin = std::get_if<BuiltinMesh>(&source)) builtin->tets = tets;
  if (auto* box = std::get_if<BoxSpec>(&source); box != nullptr && tets > 0) {
    const double factor = std::cbrt(tets / (6.0 * box->cells[0] * box->cells[1] * box->cells[2]));
    for (int& count : box->cells) count = std::max(1, static_cast<int>(std::lround(factor * count)));
  }
  return source;
}

MeshSource withSizeTimes(MeshSource source, double factor) {
  if (auto* file = std::get_if<FileMesh>(&source)) file->scale *= factor;
  if (auto* box = std::get_if<BoxSpec>(&source)) box->size = factor * box->size;
  return source;
}

}  // namespace elastune
