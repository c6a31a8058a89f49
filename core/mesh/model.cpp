#include "core/mesh/model.h"

#include <utility>

namespace elastune {

void append(Surface& surface, const Surface& part, float tone) {
  const int offset = static_cast<int>(surface.vertices.size());
  surface.vertices.insert(surface.vertices.end(), part.vertices.begin(), part.vertices.end());
  for (const auto& [a, b, c] : part.triangles)
    surface.triangles.push_back({a + offset, b + offset, c + offset});
  surface.tone.resize(offset);
  surface.tone.resize(surface.vertices.size(), tone);
}

Model modelFromTets(TetMesh mesh) {
  Model model;
  model.surface.triangles = boundaryFaces(mesh);
  std::vector<int> surfaceIndex(mesh.vertices.size(), -1);
  for (Triangle& triangle : model.surface.triangles) {
    for (int& vertex : triangle) {
      if (surfaceIndex[vertex] < 0) {
        surfaceIndex[vertex] = static_cast<int>(model.surface.vertices.size());
        model.surface.vertices.push_back(mesh.vertices[vertex]);
        model.attachments.push_back({{vertex, vertex, vertex, vertex}, {1, 0, 0, 0}});
      }
      vertex = surfaceIndex[vertex];
    }
  }
  model.mesh = std::move(mesh);
  return model;
}

void scaleModel(Model& model, double factor) {
  for (Vec3& vertex : model.mesh.vertices) vertex = factor * vertex;
  for (Vec3& vertex : model.surface.vertices) vertex = factor * vertex;
}

std::vector<Vec3> deformSurface(const Model& model, const std::vector<Vec3>& displacement) {
  std::vector<Vec3> positions = model.surface.vertices;
  for (size_t v = 0; v < positions.size(); ++v) {
    const Attachment& attachment = model.attachments[v];
    for (int corner = 0; corner < 4; ++corner) {
      positions[v] += attachment.weights[corner] * displacement[attachment.corners[corner]];
    }
  }
  return positions;
}

}  // namespace elastune
