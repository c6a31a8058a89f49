#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/mesh/surface.h"

namespace elastune {

/// The 20-node serendipity brick, the 10-node tet and the 4-node tet, with their nodes in VTK's order. The
/// 20-node cubic tet has its corners first.
enum class CellBasis { Brick, Tet, LinearTet, CubicTet };

constexpr Vec3 kTetMiddle{0.25, 0.25, 0.25};

/// Where a cell's nodes lie in its own coordinates, which run from 0 to 1.
std::span<const Vec3> nodePlaces(CellBasis basis);
/// Per node of a cubic tet, the three corners that it is the mean of, ascending.
std::span<const std::array<int, 3>> cubicNodes();
/// Per edge, its two corners. In a quadratic cell the middle nodes follow the corners, in this order.
std::span<const std::array<int, 2>> cellEdges(CellBasis basis);

/// A share of a cell's material.
struct MaterialPoint {
  Vec3 position;      ///< m, at rest
  double volume = 0;  ///< m³
};

/// A share of the body's boundary.
struct SurfacePoint {
  Vec3 position;
  Vec3 area;  ///< m², along the normal, either way
};

/// The shape functions of a cell's nodes at one point.
struct ShapeValues {
  std::vector<double> values;
  std::vector<Vec3> gradients;  ///< 1/m
};

/// The shape functions of `basis` at a place in the cell's own coordinates, with gradients by those.
void evaluateBasis(CellBasis basis, const Vec3& place, ShapeValues& shape);

/// One element. Its material may fill only part of it, or reach a little beyond it.
struct Cell {
  CellBasis basis = CellBasis::Brick;
  Vec3 origin;
  std::array<Vec3, 3> axes;  ///< the place p lies at origin + Σ p[k] axes[k]
  std::vector<int> nodes;
  /// Beside a larger cell, some of the basis's nodes hang on that cell's. Then this holds, per node of the
  /// basis, its weights on `nodes`. Otherwise it is empty, and `nodes` are the basis's own.
  std::vector<double> hanging;
  std::vector<MaterialPoint> points;   ///< where the energy is integrated
  std::vector<MaterialPoint> samples;  ///< many more, for pins and grips
  std::vector<SurfacePoint> surface;
  std::vector<std::array<Vec3, 3>> faces;  ///< the triangles that `surface` samples; none in a cut cell
  /// m, per edge of a curved tet: from the middle of its chord to its middle node. Otherwise it is empty.
  std::vector<Vec3> bulges;

  Vec3 positionOf(const Vec3& place) const {
    const Vec3 straight = origin + place.x * axes[0] + place.y * axes[1] + place.z * axes[2];
    return bulges.empty() ? straight : straight + bulgeAt(place);
  }
  Vec3 placeOf(const Vec3& position) const;
  /// The position itself if it lies in the whole cell, and else a point of the cell near it.
  Vec3 clamped(const Vec3& position) const;
  /// Whether a position lies in the whole cell, within rounding.
  bool holds(const Vec3& position) const;
  /// Of `nodes`, at a position.
  void evaluate(const Vec3& position, ShapeValues& shape) const;
  /// m³ of material.
  double volume() const;
  /// m³: of the whole cell, if all of it were as large as it is at this place.
  double volumeAt(const Vec3& place) const;
  /// m: the side of a cube as large as the whole cell.
  double size() const;
  Vec3 bulgeAt(const Vec3& place) const;
  /// The derivatives of positionOf().
  std::array<Vec3, 3> axesAt(const Vec3& place) const;
};

/// What is simulated: cells of one basis, and the nodes that they share.
struct CellMesh {
  std::vector<Vec3> nodes;
  std::vector<Cell> cells;
  /// The cells belong to a lattice that the body's surface cuts, and nodes lie outside the material too.
  bool cut = false;
  Vec3 sampleSpacing;  ///< m, along each axis: no material is farther from a sample
  /// The cells are curved tets, with faces on the borders of one scene's regions and pins.
  bool fitted = false;

  bool cubic() const { return cells.front().basis == CellBasis::CubicTet; }
  /// Or cubic.
  bool quadratic() const { return cells.front().basis != CellBasis::LinearTet; }
};

/// The cells of a mesh of linear tets, as a TetMesh.
TetMesh linearTetsOf(const CellMesh& mesh);

/// Cells, and the surface that moves with them.
struct MeshedBody {
  CellMesh mesh;
  Surface surface;
  std::vector<int> cellOfVertex;  ///< per surface vertex
};

/// A point of the material, and the cell that it moves with.
struct CellPoint {
  int cell = 0;
  Vec3 position;
};

/// `position` itself if there is material, and else about the nearest point that has some.
CellPoint nearestMaterial(const CellMesh& mesh, const Vec3& position);

}  // namespace elastune
