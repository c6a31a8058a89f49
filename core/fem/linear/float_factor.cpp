#include "core/fem/linear/float_factor.h"

#include <hwy/cache_control.h>

#include <Eigen/Core>
#include <algorithm>
#include <cstring>

#include "core/base/parallel.h"
#include "core/fem/memory_estimate.h"
#include "core/fem/simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/fem/linear/float_factor.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/fem/simd/panel_factor-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elastune::HWY_NAMESPACE {

constexpr int kAhead = 64 * kStrip;

HWY_INLINE void prefetchColumns(const float* at) {
  hwy::Prefetch(at);
  hwy::Prefetch(at + kStrip);
  hwy::Prefetch(at + 2 * kStrip);
}

/// Of a pack of a panel's rows: the product of its first `columns` with x.
HWY_INLINE Pack<float> rowsTimes(const float* at, int columns, const float* x) {
  Pack3<float> sum{splat<float>(0), splat<float>(0), splat<float>(0)};
  for (int j = 0; j < columns; j += 3, at += 3 * kStrip) {
    prefetchColumns(at + kAhead);
    const Pack3<float> entries = loadColumns(at);
    sum = {hn::MulAdd(entries.x, splat<float>(x[j]), sum.x),
           hn::MulAdd(entries.y, splat<float>(x[j + 1]), sum.y),
           hn::MulAdd(entries.z, splat<float>(x[j + 2]), sum.z)};
  }
  return sum.x + sum.y + sum.z;
}

/// x ← L⁻¹ x. `t` holds one panel's rows, and `solved` its own.
void forward(const FloatFactor::Data& l, float* x, float* t, float* solved) {
  const PanelLayout& layout = *l.layout;
  for (const Panel& panel : layout.panels) {
    float* own = x + panel.firstColumn;
    int zeros = 0;
    while (zeros < panel.columns && own[zeros] == 0) ++zeros;
    if (zeros == panel.columns) continue;
    for (int row = 0; row < panel.columns; row += kFloats)
      store(flushed(rowsTimes(&l.values[panel.valueOf(row)], std::min(panel.columns, row + kFloats), own)),
            solved + row);
    for (int row = panel.columns / kFloats * kFloats; row < panel.rows; row += kFloats)
      store(rowsTimes(&l.values[panel.valueOf(row)], panel.columns, solved), t + row);
    for (int j = 0; j < panel.columns; j += 3) std::memcpy(own + j, solved + j, 3 * sizeof(float));
    const int* below = &layout.rows[panel.firstRow] + panel.columns / 3;
    for (int row = panel.columns; row < panel.rows; row += 3, ++below) {
      x[*below] -= t[row];
      x[*below + 1] -= t[row + 1];
      x[*below + 2] -= t[row + 2];
    }
  }
}

/// x ← L⁻ᵀ x. `t` holds one panel's lower rows, and `rest` its own.
void backward(const FloatFactor::Data& l, float* x, float* t, float* rest) {
  const PanelLayout& layout = *l.layout;
  const float* values = l.values.get();
  Pack3<float> sums[PanelLayout::kWidest / 3];
  for (auto panel = layout.panels.rbegin(); panel != layout.panels.rend(); ++panel) {
    float* own = x + panel->firstColumn;
    const int vertices = panel->columns / 3, first = panel->columns / kFloats * kFloats;
    store(splat<float>(0), t + first);
    store(splat<float>(0), rest + first);
    const int* below = &layout.rows[panel->firstRow] + vertices;
    for (int row = panel->columns; row < panel->rows; row += 3, ++below)
      std::memcpy(t + row, x + *below, 3 * sizeof(float));
    for (int v = 0; v < vertices; ++v) sums[v] = {splat<float>(0), splat<float>(0), splat<float>(0)};
    for (int row = (panel->rows - 1) / kFloats * kFloats; row >= first; row -= kFloats) {
      const float* at = values + panel->valueOf(row);
      const auto known = load(t + row);
      for (int v = vertices - 1; v >= 0; --v) {
        prefetchColumns(at + 3 * v * kStrip - kAhead);
        sums[v] = timesPlus(loadColumns(at + 3 * v * kStrip), known, sums[v]);
      }
    }
    for (int v = 0; v < vertices; ++v) {
      rest[3 * v] = own[3 * v] - total<float>(sums[v].x);
      rest[3 * v + 1] = own[3 * v + 1] - total<float>(sums[v].y);
      rest[3 * v + 2] = own[3 * v + 2] - total<float>(sums[v].z);
    }
    for (int j = panel->columns - 3; j >= 0; j -= 3) {
      Pack3<float> sum{splat<float>(0), splat<float>(0), splat<float>(0)};
      for (int row = j / kFloats * kFloats; row < panel->columns; row += kFloats) {
        const float* at = values + panel->valueOf(row) + j * kStrip;
        prefetchColumns(at - kAhead);
        sum = timesPlus(loadColumns(at), flushed(load(rest + row)), sum);
      }
      own[j] = total<float>(sum.x);
      own[j + 1] = total<float>(sum.y);
      own[j + 2] = total<float>(sum.z);
    }
  }
}

void solveHere(const FloatFactor::Data& l, float* x) {
  const auto rows = zeroedFloats(l.layout->mostRows + PanelLayout::kWidest);
  alignas(64) float own[PanelLayout::kWidest + kStrip] = {};
  forward(l, x, rows.get(), own);
  backward(l, x, rows.get(), own);
}

/// The product of the first `columns` of a panel's three rows from `row` on with x, which has kStrip entries
/// in each row, for one pack of those.
HWY_INLINE Pack3<float> vertexTimes(const float* values, const Panel& panel, int row, int columns,
                                    const float* x) {
  const float *a = values + panel.valueOf(row), *b = values + panel.valueOf(row + 1),
              *c = values + panel.valueOf(row + 2);
  Pack3<float> sum{splat<float>(0), splat<float>(0), splat<float>(0)};
  for (int j = 0; j < columns * kStrip; j += kStrip)
    sum = timesPlus({splat<float>(a[j]), splat<float>(b[j]), splat<float>(c[j])}, load(x + j), sum);
  return sum;
}

/// As forward(), with one vector in each lane.
void solveLowerHere(const FloatFactor::Data& l, const std::vector<SparseVector>& sparse,
                    LowerSolves& solved) {
  static_assert(LowerSolves::kMost <= kStrip);
  const PanelLayout& layout = *l.layout;
  const auto x = zeroedFloats(3 * layout.positions.size() * kStrip);
  std::vector<char> reached(layout.positions.size());
  for (size_t k = 0; k < sparse.size(); ++k) {
    for (const auto& [entry, value] : sparse[k]) {
      const size_t vertex = layout.vertexAt[l.pattern->positionOf(entry) / 3];
      x[(3 * vertex + entry % 3) * kStrip + k] += static_cast<float>(value);
      reached[vertex] = 1;
    }
  }
  for (const Panel& panel : layout.panels) {
    const auto first = reached.begin() + panel.firstColumn / 3;
    if (std::count(first, first + panel.columns / 3, 1) == 0) continue;
    float* own = &x[static_cast<size_t>(panel.firstColumn) * kStrip];
    for (size_t lane = 0; lane < sparse.size(); lane += kFloats) {
      for (int row = panel.columns - 3; row >= 0; row -= 3) {
        const Pack3<float> sum = vertexTimes(l.values.get(), panel, row, row + 3, own + lane);
        storeColumns({flushed(sum.x), flushed(sum.y), flushed(sum.z)}, own + row * kStrip + lane);
      }
      for (int row = panel.columns; row < panel.rows; row += 3) {
        const size_t below = layout.rows[panel.firstRow + row / 3];
        float* at = &x[below * kStrip + lane];
        storeColumns(timesPlus(vertexTimes(l.values.get(), panel, row, panel.columns, own + lane),
                               splat<float>(-1), loadColumns(at)),
                     at);
        reached[below / 3] = 1;
      }
    }
    for (int row = 0; row < panel.columns; ++row) {
      solved.rows.push_back(panel.firstColumn + row);
      solved.values.insert(solved.values.end(), own + row * kStrip, own + row * kStrip + sparse.size());
    }
  }
}

void factorHere(const std::vector<float>& values, FloatFactor::Data& l, PanelQueue& queue) {
  PanelFactor(values, l, queue).run();
}

}  // namespace elastune::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastune {

HWY_EXPORT(solveHere);
HWY_EXPORT(solveLowerHere);
HWY_EXPORT(factorHere);

FloatFactor::FloatFactor(const SparsePattern& pattern, std::shared_ptr<const PanelLayout> layout)
    : data_{&pattern, std::move(layout)} {
  const size_t bytes = (data_.layout->values * sizeof(float) / kHugePage + 1) * kHugePage;
  data_.values.reset(static_cast<float*>(::operator new(bytes, std::align_val_t{kHugePage})));
  preferHugePages(data_.values.get(), bytes);
}

std::optional<FloatFactor> FloatFactor::factor(const SparsePattern& pattern, const std::vector<float>& values,
                                               const FixedMask& fixed, int threads) {
  const std::shared_ptr<const PanelLayout> layout = pattern.panelsWithout(fixed);
  requireMemoryForFactor(sizeof(float) * static_cast<double>(layout->values));
  FloatFactor result(pattern, layout);
  double logSum = 0;
  for (const PanelLayout::Panel& panel : layout->panels)
    logSum += std::log(values[pattern.firstValue(layout->positions[panel.firstColumn / 3])]);
  result.data_.unit = std::exp(logSum / 2 / static_cast<double>(layout->panels.size()));
  PanelQueue queue(layout->panels.size());
  constexpr double kFlopsPerThread = 5e7;  // for less, waking a thread costs more than it saves
  threads = std::clamp(static_cast<int>(pattern.factorFlops() / kFlopsPerThread), 1, threads);
  parallelFor(threads, threads, [&](int) { HWY_DYNAMIC_DISPATCH(factorHere)(values, result.data_, queue); });
  if (queue.failed) return std::nullopt;
  return result;
}

FloatFactor::FloatFactor(std::unique_ptr<Cholesky> exact)
    : FloatFactor(exact->pattern(), exact->pattern().panels()) {
  double logSum = 0;
  for (int s = 0; s < exact->supernodeCount(); ++s) logSum += std::log(exact->supernode(s).values[0]);
  data_.unit = std::exp(logSum / exact->supernodeCount());

  const double inverseUnit = 1 / data_.unit;
  const auto rounded = [](double value) {
    return std::abs(value) < kLeastEntry ? 0 : static_cast<float>(value);
  };
  auto panel = data_.layout->panels.begin();
  char* unreleased = reinterpret_cast<char*>(exact->supernode(0).values.data());
  for (int s = 0; s < exact->supernodeCount(); ++s) {
    const Cholesky::Supernode node = exact->supernode(s);
    for (int first = 0; first < node.columns; first += panel++->columns) {
      const auto l = Eigen::MatrixXd::Map(node.values.data(), std::ssize(node.rows), node.columns)
                         .block(first, first, panel->rows, panel->columns);
      const Eigen::MatrixXd inverse = l.topRows(panel->columns)
                                          .triangularView<Eigen::Lower>()
                                          .solve(Eigen::MatrixXd::Identity(panel->columns, panel->columns));
      const auto at = [&](int row, int column) {
        return row < panel->columns ? inverse(row, column) * data_.unit : l(row, column) * inverseUnit;
      };
      float* out = &data_.values[panel->firstValue];
      for (int strip = 0; strip < panel->rows; strip += PanelLayout::kStrip) {
        for (int j = 0; j < panel->columns; ++j) {
          for (int row = strip; row < strip + PanelLayout::kStrip; ++row)
            *out++ = row >= j && row < panel->rows ? rounded(at(row, j)) : 0;
        }
      }
    }
    unreleased = releasePages(unreleased, reinterpret_cast<char*>(node.values.data() + node.values.size()));
  }
}

void FloatFactor::solve(Field& x) const {
  const double size = maxAbs(x);
  if (size == 0) return;
  const std::vector<int>&order = data_.pattern->order(), &positions = data_.layout->positions;
  std::vector<float> permuted(3 * positions.size());
  const double in = 1 / size;
  for (size_t i = 0; i < positions.size(); ++i) {
    const double* from = &x[size_t{3} * order[positions[i]]];
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) permuted[3 * i + axis] = static_cast<float>(from[axis] * in);
  }
  HWY_DYNAMIC_DISPATCH(solveHere)(data_, permuted.data());
  const double out = size / (data_.unit * data_.unit);
  for (size_t i = 0; i < positions.size(); ++i) {
    double* to = &x[size_t{3} * order[positions[i]]];
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) to[axis] = permuted[3 * i + axis] * out;
  }
}

LowerSolves FloatFactor::solveLower(const std::vector<SparseVector>& sparse) const {
  LowerSolves solved;
  HWY_DYNAMIC_DISPATCH(solveLowerHere)(data_, sparse, solved);
  scale(solved.values, 1 / data_.unit);
  return solved;
}

}  // namespace elastune
#endif
