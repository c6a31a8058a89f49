#pragma once

#include <map>

#include "core/mesh/cells/piece_tree.h"

namespace elastune {

/// Quadratic bricks on the pieces of a lattice, each integrated over its own material (the finite cell
/// method: Parvizian, Düster and Rank 2007). Any cell can be split in eight; nodes on a larger neighbour's
/// face then hang on that face. A sliver is no cell of its own, but goes with the cell beside it.
class CutCells {
 public:
  /// Starts with about `cells` cells, which can be halved this many times. Throws InputError or Cancelled.
  CutCells(Surface surface, double cells, int halvings, Progress* progress);

  /// The present cells, and the surface attached to them.
  MeshedBody body();

  /// Splits cells of body() in the given order, until there are at least `nodes` nodes. Returns whether it
  /// split any.
  bool split(const std::vector<int>& order, size_t nodes);

 private:
  /// Which pieces are cells, given which are split.
  struct Leaves {
    std::vector<int> present;                 ///< the coarsest pieces, and the children of every split one
    std::vector<int> cells;                   ///< the pieces that are cells
    std::map<int, std::vector<int>> slivers;  ///< by the piece that they go with
  };

  Leaves findLeaves(const std::vector<bool>& isSplit) const;
  int hostOf(int sliver, const std::vector<bool>& isCell) const;
  /// The cells with their nodes, but without their material.
  CellMesh connect(const Leaves& leaves) const;

  Surface surface_;
  PieceTree tree_;
  std::vector<bool> isSplit_;                                     ///< per piece
  std::map<std::vector<int>, std::vector<MaterialPoint>> rules_;  ///< by the pieces that they cover
};

}  // namespace elastune
