#pragma once

#include "core/mesh/solid_scan.h"

namespace elastune {

/// A part of the solid that is connected within one cell. Two limbs that pass through a cell are two pieces.
struct Piece {
  CellIndex cell{};
  double fill = 0;  ///< its share of the cell's volume; 0 for a sheet or a sliver
};

/// Material passes from one piece into another, in the next cell along `axis`.
struct Joint {
  int low = 0, high = 0;
  int axis = 0;
};

struct LatticePieces {
  std::vector<Piece> pieces;
  std::vector<Joint> joints;       ///< with repeats
  std::vector<int> pieceOfVertex;  ///< per surface vertex
};

/// Cuts the solid along the lattice. Volumes come from linesPerCell² scan lines per cell and axis; anything
/// that has a surface is kept, however thin.
LatticePieces cutIntoPieces(const Solid& solid, const Lattice& lattice, int linesPerCell,
                            const Progress* progress);

}  // namespace elastune
