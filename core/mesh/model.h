#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/sparse_rows.h"
#include "core/mesh/quadratic/quadratic_mesh.h"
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

/// Quadratic cells, and the surface that moves with them.
struct QuadraticBody {
  QuadraticMesh mesh;
  Surface surface;
  std::vector<int> cellOfVertex;  ///< per surface vertex
};

/// What is simulated, and the surface that is drawn and picked: the cells' own boundary, or a finer surface
/// embedded in them.
struct Model {
  /// Simulated unless there are quadratic cells. Either way, a scene's vertex numbers name these.
  TetMesh mesh;
  Surface surface;
  SparseRows attachments;          ///< per surface vertex, its weights on the nodes
  bool embedded = false;           ///< `mesh` is a lattice around the surface
  std::vector<std::string> notes;  ///< what was changed or assumed while loading, for the user
  bool reshaped = false;  ///< by a pose or a repair that version 1.0 lacked, so its lattice there was another
  std::shared_ptr<const QuadraticMesh> quadratic;
  std::vector<int> cellOfVertex;  ///< per surface vertex, its quadratic cell
  /// Metres per unit of the coordinates as they were read, if the file states it.
  std::optional<double> unit;

  /// The points whose displacements are solved for.
  const std::vector<Vec3>& nodes() const { return quadratic ? quadratic->nodes : mesh.vertices; }
  size_t cellCount() const { return quadratic ? quadratic->cells.size() : mesh.tets.size(); }
};

/// `model`, simulated by the cells of `body` and drawn as its surface.
Model withQuadraticCells(Model model, QuadraticBody body);

/// m³ of simulated material.
double materialVolume(const Model& model);

/// A model whose surface is the boundary of `mesh`.
Model modelFromTets(TetMesh mesh);

/// Moves every point by a map that keeps volumes positive. The model must have no quadratic cells yet.
void transformModel(Model& model, const std::function<Vec3(const Vec3&)>& map);

/// The surface's vertices under one displacement per node.
std::vector<Vec3> deformSurface(const Model& model, const std::vector<Vec3>& displacement);

/// m: the longest displacement of a linear mesh's vertices, or of the surface of quadratic cells. NaN if
/// there is one.
double largestDisplacement(const Model& model, const std::vector<Vec3>& displacement);

}  // namespace elastune
