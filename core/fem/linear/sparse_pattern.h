#pragma once

#include <memory>
#include <mutex>
#include <span>
#include <variant>

#include "core/fem/field.h"
#include "core/fem/linear/panels.h"

namespace elastune {

/// A 3×3 block is stored as three columns, each padded to four numbers.
constexpr size_t kBlockValues = 12;

/// The blocks of a SparsePattern, in either precision.
using MatrixValues = std::variant<std::vector<float>, std::vector<double>>;

/// The pattern of a symmetric matrix of 3×3 blocks, one block row per vertex, with a fill-reducing order and
/// its symbolic factorization. The lower block triangle in that order is stored, by block columns.
class SparsePattern {
 public:
  /// Per vertex, the vertices that it is coupled to, itself included, ascending.
  explicit SparsePattern(const std::vector<std::vector<int>>& neighbours);
  ~SparsePattern();
  SparsePattern(const SparsePattern&) = delete;
  SparsePattern& operator=(const SparsePattern&) = delete;

  struct Place {
    int block : 31 = -1;          ///< −1 for none
    unsigned transposed : 1 = 0;  ///< the block that is stored is the transpose of the one asked for

    size_t valueOf(int row, int column) const {
      return kBlockValues * block + (transposed != 0 ? 4 * row + column : 4 * column + row);
    }
  };

  /// Whether a vertex is coupled to all of some others.
  bool couples(int vertex, std::span<const int> others) const;
  /// Of two coupled vertices.
  Place place(int rowVertex, int columnVertex) const;
  /// The positions of the blocks in one block column, ascending. The first is on the diagonal.
  std::span<const int> rowsOf(int position) const {
    return std::span(rows_).first(columnStart_[position + 1]).subspan(columnStart_[position]);
  }
  size_t firstValue(int position) const { return kBlockValues * columnStart_[position]; }
  size_t valueCount() const { return kBlockValues * rows_.size(); }
  /// Per position in the order, the vertex.
  const std::vector<int>& order() const { return order_; }
  /// Where an entry of a Field stands in that order.
  int positionOf(int entry) const { return 3 * rank_[entry / 3] + entry % 3; }

  /// The product of a matrix of this pattern with a field.
  Field times(const Field& values, const Field& x) const;
  /// Decouples each fixed entry: clears its row and column except for the diagonal.
  void isolate(MatrixValues& values, const FixedMask& fixed) const;

  /// That of CHOLMOD's factor.
  const std::shared_ptr<const PanelLayout>& panels() const { return panels_; }
  /// That of an isolated matrix, without the vertices that are wholly fixed.
  std::shared_ptr<const PanelLayout> panelsWithout(const FixedMask& fixed) const;
  double factorFlops() const { return factorFlops_; }
  double factorEntries() const { return factorEntries_; }

 private:
  friend class Cholesky;
  struct Symbolic;

  /// Analyses the matrix among the vertices at some positions, which ascend.
  std::shared_ptr<const PanelLayout> analyse(std::vector<int> positions, Symbolic& symbolic) const;

  std::vector<std::vector<int>> neighbours_;
  std::vector<int> order_;
  std::vector<int> rank_;
  std::vector<int> columnStart_;  ///< per block column, into rows_
  std::vector<int> rows_;
  std::shared_ptr<const PanelLayout> panels_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const PanelLayout> lastPanels_;  ///< from panelsWithout()
  double factorFlops_ = 0;
  double factorEntries_ = 0;
  std::unique_ptr<Symbolic> symbolic_;
};

}  // namespace elastune
