#pragma once

#include <functional>

#include "core/base/progress.h"
#include "core/mesh/surface.h"

namespace elastune {

/// A body as the user made it, before it is cut into cells.
struct Shape {
  Surface surface;  ///< facing outward; of a volume mesh, its boundary
  TetMesh tets;     ///< its own; none if it is only a surface
  std::vector<MeshGroup> groups;
  std::optional<double> unit;      ///< metres per unit of its file's coordinates, if the file says
  std::vector<std::string> notes;  ///< what was changed or assumed on reading, for the user

  bool hasTets() const { return !tets.tets.empty(); }
};

Shape shapeOfTets(TetMesh tets);

/// The solid within a surface, which may have holes, flipped triangles, unwelded seams and parts that
/// intersect. Unused vertices are dropped and flipped triangles are turned. Throws InputError if the surface
/// encloses nothing.
Shape shapeOfSurface(Surface surface);

/// Moves every point by a map that keeps volumes positive.
void transformShape(Shape& shape, const std::function<Vec3(const Vec3&)>& map);

/// Linear tets that fill the shape: a lattice of about `count` tets, or for 0 its own tets if it has any, and
/// else the default lattice. A lattice has the fill of each tet. Throws InputError or Cancelled.
TetMesh tetsOf(const Shape& shape, int count = 0, Progress* progress = nullptr);

}  // namespace elastune
