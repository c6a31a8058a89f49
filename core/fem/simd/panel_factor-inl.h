// Sparse Cholesky factorization in float. Highway includes this once per instruction set.
#if defined(ELASTUNE_PANEL_FACTOR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTUNE_PANEL_FACTOR_INL_H
#undef ELASTUNE_PANEL_FACTOR_INL_H
#else
#define ELASTUNE_PANEL_FACTOR_INL_H
#endif

#include <hwy/aligned_allocator.h>

#include <algorithm>

#include "core/fem/linear/float_factor.h"
#include "core/fem/linear/panel_queue.h"
#include "core/fem/simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elastune::HWY_NAMESPACE {

using Panel = PanelLayout::Panel;
constexpr int kStrip = PanelLayout::kStrip;
constexpr int kFloats = kWidth<float>;

inline hwy::AlignedFreeUniquePtr<float[]> zeroedFloats(size_t count) {
  auto floats = hwy::AllocateAligned<float>(count);
  if (!floats) throw std::bad_alloc();
  std::fill_n(floats.get(), count, 0);
  return floats;
}

HWY_INLINE Pack3<float> loadColumns(const float* at) {
  return {load(at), load(at + kStrip), load(at + 2 * kStrip)};
}
HWY_INLINE void storeColumns(const Pack3<float>& columns, float* at) {
  store(columns.x, at);
  store(columns.y, at + kStrip);
  store(columns.z, at + 2 * kStrip);
}
/// Flushes tiny entries to 0: L decays with distance, and subnormal floats are slow on many processors.
HWY_INLINE Pack<float> flushed(Pack<float> x) {
  return hn::IfThenZeroElse(hn::Abs(x) < splat<float>(kLeastEntry), x);
}

/// One thread of a left-looking supernodal factorization (Ng and Peyton 1993). A panel takes the updates of
/// earlier ones in a fixed order, waiting for each, so the result does not depend on who does what.
class PanelFactor {
 public:
  PanelFactor(const std::vector<float>& matrix, FloatFactor::Data& l, PanelQueue& queue)
      : matrix_(matrix),
        l_(l),
        layout_(*l.layout),
        queue_(queue),
        stride_((layout_.mostRows + kStrip) |
                kStrip),  // an odd number of strips, so columns share no cache sets
        work_(zeroedFloats(static_cast<size_t>(stride_) * PanelLayout::kWidest)),
        product_(zeroedFloats(static_cast<size_t>(stride_) * kTileColumns)),
        rowOf_(layout_.positions.size()),
        runs_(layout_.mostRows / 3 + 1) {}

  void run() {
    for (size_t p = queue_.next++; p < layout_.panels.size(); p = queue_.next++) {
      const Panel& panel = layout_.panels[p];
      loadMatrix(panel);
      for (const PanelLayout::Update& update : panel.updates) {
        if (!queue_.waitFor(update.source)) return;
        subtract(update);
      }
      for (int j = 0; j < panel.columns; j += 3) {
        if (finishColumns(panel, j)) continue;
        queue_.failed = true;
        return;
      }
      invertTriangle(panel);
      queue_.done[p].store(true, std::memory_order_release);
    }
  }

 private:
  // A tile of the products fills the registers, of which AVX-512 has 32 and the others have at least 16.
  static constexpr int kTileColumns = 6;
  static constexpr int kTilePacks = kFloats == 16 ? 4 : 2;

  /// Rows that are consecutive in both an earlier panel and the present one.
  struct Run {
    int from = 0, to = 0, count = 0;
  };

  void loadMatrix(const Panel& panel) {
    for (int row = 0; row < panel.rows; row += 3) rowOf_[layout_.rows[panel.firstRow + row / 3] / 3] = row;
    using Quad [[gnu::vector_size(4 * sizeof(float)), gnu::aligned(sizeof(float)), gnu::may_alias]] = float;
    const auto scale = static_cast<float>(1 / (l_.unit * l_.unit));
    for (int j = 0; j < panel.columns; j += 3) {
      float* columns = &work_[j * stride_];
      for (int k = 0; k < 3; ++k) std::fill_n(columns + k * stride_, panel.paddedRows(), 0);
      const int position = layout_.positions[(panel.firstColumn + j) / 3];
      const auto* block = reinterpret_cast<const Quad*>(&matrix_[l_.pattern->firstValue(position)]);
      // A column's padding lands on the next row, which is 0 or is written after it.
      for (const int row : l_.pattern->rowsOf(position)) {
        if (const int vertex = layout_.vertexAt[row]; vertex >= 0) {
#pragma GCC unroll 3
          for (int k = 0; k < 3; ++k)
            *reinterpret_cast<Quad*>(columns + k * stride_ + rowOf_[vertex]) = scale * block[k];
        }
        block += 3;
      }
      for (int k = 0; k < 3; ++k) pivots_[j + k] = columns[k * stride_ + j + k];
    }
  }

  /// Sets Packs × Columns of the product of a panel's rows from `row` on with those from `across` on, over
  /// its first `depth` columns.
  template <int Packs, int Columns>
  HWY_INLINE void multiplyTile(const Panel& panel, int row, int across, int depth) {
    const float *down[Packs], *other[Columns];
    Pack<float> sums[Columns][Packs];
#pragma GCC unroll 4
    for (int v = 0; v < Packs; ++v) down[v] = &l_.values[panel.valueOf(row + v * kFloats)];
#pragma GCC unroll 6
    for (int c = 0; c < Columns; ++c) {
      other[c] = &l_.values[panel.valueOf(across + c)];
#pragma GCC unroll 4
      for (int v = 0; v < Packs; ++v) sums[c][v] = splat<float>(0);
    }
    for (size_t k = 0; k < static_cast<size_t>(depth) * kStrip; k += kStrip) {
      Pack<float> entries[Packs];
#pragma GCC unroll 4
      for (int v = 0; v < Packs; ++v) entries[v] = load(down[v] + k);
#pragma GCC unroll 6
      for (int c = 0; c < Columns; ++c) {
        const auto factor = hn::Set(Tag<float>(), other[c][k]);
#pragma GCC unroll 4
        for (int v = 0; v < Packs; ++v) sums[c][v] = hn::MulAdd(entries[v], factor, sums[c][v]);
      }
    }
    float* out = &product_[row];
#pragma GCC unroll 6
    for (int c = 0; c < Columns; ++c, out += stride_) {
#pragma GCC unroll 4
      for (int v = 0; v < Packs; ++v) store(sums[c][v], out + v * kFloats);
    }
  }

  /// The same for all rows from about `across` on.
  template <int Columns>
  HWY_NOINLINE void multiply(const Panel& panel, int across, int depth) {
    int row = across / kFloats * kFloats;
    for (; row + (kTilePacks - 1) * kFloats < panel.rows; row += kTilePacks * kFloats)
      multiplyTile<kTilePacks, Columns>(panel, row, across, depth);
    if (kTilePacks > 2 && row + kFloats < panel.rows) {
      multiplyTile<2, Columns>(panel, row, across, depth);
      row += 2 * kFloats;
    }
    if (row < panel.rows) multiplyTile<1, Columns>(panel, row, across, depth);
  }

  template <int Columns>
  HWY_NOINLINE void subtractColumns(const Panel& source, int across, std::span<const Run> runs) {
    multiply<Columns>(source, across, source.columns);
    const Tag<float> tag;
    float* columns[Columns];
    for (int c = 0; c < Columns; ++c)
      columns[c] = &work_[(rowOf_[layout_.rows[source.firstRow + (across + c) / 3] / 3] + c % 3) * stride_];
    for (const auto& [from, to, count] : runs) {
      for (int i = std::max(across - from, 0); i < count; i += kFloats) {
        const auto inRun = hn::FirstN(tag, std::min(count - i, kFloats));
#pragma GCC unroll 6
        for (int c = 0; c < Columns; ++c) {
          float* at = columns[c] + to + i;
          hn::StoreU(hn::LoadU(tag, at) -
                         hn::IfThenElseZero(inRun, hn::LoadU(tag, &product_[c * stride_ + from + i])),
                     tag, at);
        }
      }
    }
  }

  void subtract(const PanelLayout::Update& update) {
    const Panel& source = layout_.panels[update.source];
    size_t runs = 0;
    for (int row = update.first, next = -1; row < source.rows; row += 3) {
      const int to = rowOf_[layout_.rows[source.firstRow + row / 3] / 3];
      if (to != next) runs_[runs++] = {row, to, 0};
      runs_[runs - 1].count += 3;
      next = to + 3;
    }
    int across = update.first;
    for (; across + kTileColumns <= update.end; across += kTileColumns)
      subtractColumns<kTileColumns>(source, across, {runs_.data(), runs});
    if (across < update.end) subtractColumns<3>(source, across, {runs_.data(), runs});
  }

  /// Stores the three columns of L from column j of a panel. False if a pivot is lost in rounding.
  HWY_NOINLINE bool finishColumns(const Panel& panel, int j) {
    constexpr float kLeastPivot = 3e-7F;  // of the matrix's own diagonal entry
    multiply<3>(panel, j, j);
    const float *matrix = &work_[j * stride_], *product = product_.get();
    const auto at = [&](int row, int k) {
      return matrix[k * stride_ + j + row] - product[k * stride_ + j + row];
    };
    bool sound = true;
    const auto inverseRoot = [&](float pivot, int k) {
      sound = sound && pivot > kLeastPivot * std::abs(pivots_[j + k]);
      return sound ? 1 / std::sqrt(pivot) : 0;
    };
    std::array<float, 6>& d = diagonal_[j / 3];
    d[0] = inverseRoot(at(0, 0), 0);
    d[1] = at(1, 0) * d[0];
    d[2] = inverseRoot(at(1, 1) - d[1] * d[1], 1);
    d[3] = at(2, 0) * d[0];
    d[4] = (at(2, 1) - d[3] * d[1]) * d[2];
    d[5] = inverseRoot(at(2, 2) - d[3] * d[3] - d[4] * d[4], 2);
    Pack<float> block[6];
    for (int k = 0; k < 6; ++k) block[k] = hn::Set(Tag<float>(), d[k]);
    const auto first = splat<float>(j + 2.5), end = splat<float>(panel.rows);
    auto number = hn::Iota(Tag<float>(), 0);
    const int rows = panel.paddedRows(), stride = stride_;
    for (int row = 0; row < rows; row += kFloats, number += splat<float>(kFloats)) {
      const auto below = hn::And(number > first, number < end);
      const auto rest = [&](int k) HWY_ATTR {
        return hn::IfThenElseZero(below, load(matrix + k * stride + row) - load(product + k * stride + row));
      };
      const auto a = flushed(rest(0) * block[0]);
      const auto b = flushed(hn::NegMulAdd(a, block[1], rest(1)) * block[2]);
      const auto c = flushed(hn::NegMulAdd(b, block[4], hn::NegMulAdd(a, block[3], rest(2))) * block[5]);
      storeColumns({a, b, c}, &l_.values[panel.valueOf(row) + j * kStrip]);
    }
    return sound;
  }

  /// Replaces a panel's own triangle T by X = T⁻¹, from the last columns on, by X T = I.
  HWY_NOINLINE void invertTriangle(const Panel& panel) {
    const auto one = splat<float>(1);
    for (int j = panel.columns - 3; j >= 0; j -= 3) {
      const std::array<float, 6>& d = diagonal_[j / 3];
      Pack3<float> columns[PanelLayout::kWidest / kFloats];
      for (int row = j / kFloats * kFloats; row < panel.columns; row += kFloats) {
        const auto number = hn::Iota(Tag<float>(), static_cast<float>(row - j));
        const auto unit = [&](int k) HWY_ATTR { return hn::IfThenElseZero(number == splat<float>(k), one); };
        Pack3<float> sum{unit(0), unit(1), unit(2)};
        const float* inverse = &l_.values[panel.valueOf(row)];
        for (int k = j + 3; k < std::min(row + kFloats, panel.columns); ++k) {
          const float* t = &l_.values[panel.valueOf(k) + j * kStrip];
          sum = timesPlus({splat<float>(t[0]), splat<float>(t[kStrip]), splat<float>(t[2 * kStrip])},
                          hn::Neg(load(inverse + k * kStrip)), sum);
        }
        const auto c = flushed(sum.z * splat<float>(d[5]));
        const auto b = flushed(hn::NegMulAdd(c, splat<float>(d[4]), sum.y) * splat<float>(d[2]));
        const auto rest = hn::NegMulAdd(b, splat<float>(d[1]), hn::NegMulAdd(c, splat<float>(d[3]), sum.x));
        columns[row / kFloats] = {flushed(rest * splat<float>(d[0])), b, c};
      }
      for (int row = j / kFloats * kFloats; row < panel.columns; row += kFloats) {
        float* at = &l_.values[panel.valueOf(row) + j * kStrip];
        const auto inTriangle = hn::FirstN(Tag<float>(), std::min(panel.columns - row, kFloats));
        storeColumns(choose(inTriangle, columns[row / kFloats], loadColumns(at)), at);
      }
    }
  }

  const std::vector<float>& matrix_;
  FloatFactor::Data& l_;
  const PanelLayout& layout_;
  PanelQueue& queue_;
  int stride_;                               ///< between the columns of the next two
  hwy::AlignedFreeUniquePtr<float[]> work_;  ///< the present panel of the matrix, less its updates so far
  hwy::AlignedFreeUniquePtr<float[]> product_;
  std::array<float, PanelLayout::kWidest> pivots_{};  ///< that panel's diagonal, before any update
  /// Per vertex of that panel, its diagonal block: 1/l00 l10 1/l11 l20 l21 1/l22.
  std::array<std::array<float, 6>, PanelLayout::kWidest / 3> diagonal_{};
  std::vector<int> rowOf_;  ///< per vertex of L, its row in that panel
  std::vector<Run> runs_;
};

}  // namespace elastune::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
