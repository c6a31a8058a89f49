#include "render/picture.h"

namespace elastune {

DrawableModel::DrawableModel(std::shared_ptr<const Model> source)
    : model(std::move(source)),
      shading(model->surface),
      bounds(boundsOf(model->surface.vertices)),
      cellSize(std::cbrt(6 * totalVolume(model->mesh) / static_cast<double>(model->mesh.tets.size()))) {
  // The boundary is closed, so each edge occurs once in either direction.
  for (const Triangle& face : boundaryFaces(model->mesh)) {
    for (int k = 0; k < 3; ++k) {
      const auto from = static_cast<unsigned>(face[k]), to = static_cast<unsigned>(face[(k + 1) % 3]);
      if (from < to) tetEdges.insert(tetEdges.end(), {from, to});
    }
  }
}

}  // namespace elastune
