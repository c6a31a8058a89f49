#pragma once

#include "core/base/progress.h"
#include "core/mesh/cells/cell_mesh.h"
#include "core/mesh/lattice.h"

namespace elastune {

/// A solid cut along a lattice, and again along each of its halvings. A piece of one level is material that
/// is connected within one cell, so it is made of whole pieces of the next finer level (Nesme et al. 2009).
struct PieceTree {
  /// Material passes from one piece into another, in the next cell along `axis`.
  struct Link {
    int low = 0, high = 0;
    int axis = 0;
    double area = 0;  ///< in scan lines
  };

  struct Piece {
    int level = 0;  ///< 0 is the coarsest
    CellIndex cell{};
    int parent = -1;
    std::vector<int> children;
    std::vector<int> links;
    double volume = 0;  ///< m³
    Box bounds;         ///< of its samples
    // Only at the finest level.
    std::vector<MaterialPoint> samples;
    std::vector<SurfacePoint> surface;
  };

  /// `cells` is about how many cells the solid occupies at the coarsest level. Throws InputError or
  /// Cancelled.
  PieceTree(const Surface& boundary, double cells, int halvings, Progress* progress);

  Vec3 cellSize(int level) const { return lattice.cellSize / (1 << level); }
  /// Appends the samples and the surface of a piece to a cell's.
  void gather(int piece, Cell& cell) const;

  Lattice lattice;  ///< of level 0
  int finestLevel = 0;
  std::vector<Piece> pieces;  ///< finer ones first
  std::vector<Link> links;
  std::vector<int> pieceOfVertex;  ///< per surface vertex, at the finest level
};

/// A cell of the grid that starts at `origin`, without nodes or material.
Cell emptyBrick(const Vec3& origin, const Vec3& size, const CellIndex& cell);

}  // namespace elastune
