#pragma once

#include <string>
#include <vector>

#include "core/mesh/tet_mesh.h"

namespace elastune {

struct Surface {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  /// Per vertex, a shift of the body's colour: −1 is black, 0 none and 1 white. Empty means none.
  std::vector<float> tone;
};

/// Adds the triangles of `part` to `surface`, without joining them to it, all in one tone.
void append(Surface& surface, const Surface& part, float tone = 0);

/// A surface vertex moves by the weighted sum of the displacements of four tet vertices.
struct Attachment {
  Tet corners{};
  std::array<double, 4> weights{};
};

/// What is simulated, and the surface that is drawn and picked: the tets' own boundary, or a finer surface
/// embedded in them.
struct Model {
  TetMesh mesh;
  Surface surface;
  std::vector<Attachment> attachments;  ///< one per surface vertex
  bool embedded = false;
  std::vector<std::string> notes;  ///< what was changed or assumed while loading, for the user
};

/// A model whose surface is the boundary of `mesh`.
Model modelFromTets(TetMesh mesh);

/// Multiplies every length by `factor`, which must be positive.
void scaleModel(Model& model, double factor);

/// The surface's vertices under one displacement per tet vertex.
std::vector<Vec3> deformSurface(const Model& model, const std::vector<Vec3>& displacement);

}  // namespace elastune
