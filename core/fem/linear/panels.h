#pragma once

#include <span>
#include <vector>

namespace elastune {

/// How a Cholesky factor L is cut up for SIMD: its supernodes, in panels of at most kWidest columns. Rows and
/// columns come in threes, one three per vertex.
struct PanelLayout {
  /// A panel's rows are stored in strips of this many, padded with zeros. A strip holds each column in turn.
  static constexpr int kStrip = 16;
  static constexpr int kWidest = 48;

  /// Of an earlier panel, the rows from `first` to `end` are columns of a later one.
  struct Update {
    int source = 0;
    int first = 0, end = 0;
  };

  struct Panel {
    int firstColumn = 0;
    int columns = 0;
    int rows = 0;         ///< its own columns first
    size_t firstRow = 0;  ///< into `rows`
    size_t firstValue = 0;
    std::vector<Update> updates;

    int paddedRows() const { return (rows + kStrip - 1) / kStrip * kStrip; }
    /// Where the entry of its first column in a row is. That of the next column is kStrip further on.
    size_t valueOf(int row) const {
      return firstValue + static_cast<size_t>(row / kStrip) * columns * kStrip + row % kStrip;
    }
  };

  /// In order. `supernodeRows` starts with its own columns.
  void addSupernode(int columns, std::span<const int> supernodeRows);
  /// After the last supernode.
  void findUpdates();

  std::vector<int> positions;  ///< per vertex of L, its position in the matrix's order
  std::vector<int> vertexAt;   ///< the reverse; −1 for one that L leaves out
  std::vector<Panel> panels;
  std::vector<int> rows;  ///< per vertex of a panel, its first row in L
  size_t values = 0;
  int mostRows = 0;  ///< padded
};

}  // namespace elastune
