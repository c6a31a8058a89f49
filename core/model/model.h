#pragma once

#include "core/base/sparse_rows.h"
#include "core/mesh/cells/cell_mesh.h"
#include "core/model/shape.h"

namespace elastune {

/// A shape and the cells that simulate it.
struct Model {
  Model(std::shared_ptr<const Shape> of, MeshedBody body);

  /// The points whose displacements are solved for.
  const std::vector<Vec3>& nodes() const { return mesh->nodes; }
  const std::vector<Cell>& cells() const { return mesh->cells; }
  bool quadratic() const { return mesh->quadratic(); }

  std::shared_ptr<const Shape> shape;
  std::shared_ptr<const CellMesh> mesh;
  Surface surface;                 ///< what is drawn and touched: the shape's, cut finely enough to bend
  std::vector<int> cellOfVertex;   ///< per surface vertex
  SparseRows attachments;          ///< per surface vertex, its weights on the nodes
  std::vector<std::string> notes;  ///< on the cells, for the user
};

/// m³ of simulated material.
double materialVolume(const Model& model);

/// The surface's vertices under one displacement per node.
std::vector<Vec3> deformSurface(const Model& model, const std::vector<Vec3>& displacement);

/// m: the longest displacement of the nodes of linear tets, or of the surface of quadratic cells. NaN if
/// there is one.
double largestDisplacement(const Model& model, const std::vector<Vec3>& displacement);

}  // namespace elastune
