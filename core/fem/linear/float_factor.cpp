#include "core/fem/linear/float_factor.h"

#include <hwy/cache_control.h>

#include <algorithm>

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

/// Flushes tiny entries to 0: L decays with distance, and subnormal floats are slow on many processors.
HWY_INLINE float flushed(float x) { return std::abs(x) < 1e-18F ? 0 : x; }

HWY_INLINE Pack3<float> loadColumns(const float* at) {
  return {load(at), load(at + kStrip), load(at + 2 * kStrip)};
}
HWY_INLINE void prefetchColumns(const float* at) {
  for (int k = 0; k < 3; ++k) hwy::Prefetch(at + k * kStrip);
}

/// x ← L⁻¹ x. `t` holds one panel's rows.
void forward(const FloatFactor::Data& l, float* x, float* t) {
  const PanelLayout& layout = l.pattern->panels();
  for (const Panel& panel : layout.panels) {
    float* own = x + panel.firstColumn;
    float largest = 0;
#pragma omp simd reduction(max : largest)
    for (int j = 0; j < panel.columns; ++j) largest = std::max(largest, std::abs(own[j]));
    if (largest == 0) continue;
    const int ownRows = (panel.columns + kStrip - 1) / kStrip * kStrip;
    std::fill_n(t, PanelLayout::kWidest, 0);
    for (int j = 0; j < panel.columns; j += 3) {
      const auto& d = l.diagonal[(panel.firstColumn + j) / 3];
      const float a = own[j] = flushed((own[j] - t[j]) * d[0]);
      const float b = own[j + 1] = flushed((own[j + 1] - t[j + 1] - d[1] * a) * d[2]);
      const float c = own[j + 2] = flushed((own[j + 2] - t[j + 2] - d[3] * a - d[4] * b) * d[5]);
      const Pack3<float> solved{splat<float>(a), splat<float>(b), splat<float>(c)};
      for (int row = (j + 3) / kFloats * kFloats; row < ownRows; row += kFloats)
        store(load(t + row) + dot(loadColumns(&l.values[panel.valueOf(row) + j * kStrip]), solved), t + row);
    }
    for (int row = ownRows; row < panel.rows; row += kFloats) {
      const float* at = &l.values[panel.valueOf(row)];
      Pack3<float> sum{splat<float>(0), splat<float>(0), splat<float>(0)};
      for (int j = 0; j < panel.columns; j += 3, at += 3 * kStrip) {
        prefetchColumns(at + kAhead);
        const Pack3<float> entries = loadColumns(at);
        sum = {hn::MulAdd(entries.x, splat<float>(own[j]), sum.x),
               hn::MulAdd(entries.y, splat<float>(own[j + 1]), sum.y),
               hn::MulAdd(entries.z, splat<float>(own[j + 2]), sum.z)};
      }
      store(sum.x + sum.y + sum.z, t + row);
    }
    const int* below = &layout.rows[panel.firstRow] + panel.columns / 3;
    for (int row = panel.columns; row < panel.rows; row += 3, ++below) {
      x[*below] -= t[row];
      x[*below + 1] -= t[row + 1];
      x[*below + 2] -= t[row + 2];
    }
  }
}

/// x ← L⁻ᵀ x
void backward(const FloatFactor::Data& l, float* x, float* t) {
  const PanelLayout& layout = l.pattern->panels();
  Pack3<float> sums[PanelLayout::kWidest / 3];
  for (auto panel = layout.panels.rbegin(); panel != layout.panels.rend(); ++panel) {
    float* own = x + panel->firstColumn;
    const int ownRows = (panel->columns + kStrip - 1) / kStrip * kStrip, vertices = panel->columns / 3;
    const int* below = &layout.rows[panel->firstRow] + vertices;
    for (int row = panel->columns; row < panel->rows; row += 3, ++below) std::copy_n(x + *below, 3, t + row);
    for (int v = 0; v < vertices; ++v) sums[v] = {splat<float>(0), splat<float>(0), splat<float>(0)};
    for (int row = (panel->rows - 1) / kFloats * kFloats; row >= ownRows; row -= kFloats) {
      const float* at = &l.values[panel->valueOf(row)];
      const auto known = load(t + row);
      for (int v = vertices - 1; v >= 0; --v) {
        prefetchColumns(at + 3 * v * kStrip - kAhead);
        sums[v] = timesPlus(loadColumns(at + 3 * v * kStrip), known, sums[v]);
      }
    }
    for (int j = panel->columns - 3; j >= 0; j -= 3) {
      Pack3<float> sum = sums[j / 3];
      for (int row = ownRows - kFloats; row >= (j + 3) / kFloats * kFloats; row -= kFloats)
        sum = timesPlus(loadColumns(&l.values[panel->valueOf(row) + j * kStrip]), load(t + row), sum);
      const auto& d = l.diagonal[(panel->firstColumn + j) / 3];
      const float c = t[j + 2] = own[j + 2] = flushed((own[j + 2] - total<float>(sum.z)) * d[5]);
      const float b = t[j + 1] = own[j + 1] = flushed((own[j + 1] - total<float>(sum.y) - d[4] * c) * d[2]);
      t[j] = own[j] = flushed((own[j] - total<float>(sum.x) - d[1] * b - d[3] * c) * d[0]);
    }
  }
}

void solveHere(const FloatFactor::Data& l, float* x, bool bothHalves) {
  const auto rows = zeroedFloats(l.pattern->panels().mostRows + PanelLayout::kWidest);
  forward(l, x, rows.get());
  if (bothHalves) backward(l, x, rows.get());
}

void factorHere(const std::vector<float>& values, FloatFactor::Data& l, PanelQueue& queue) {
  PanelFactor(values, l, queue).run();
}

}  // namespace elastune::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastune {

HWY_EXPORT(solveHere);
HWY_EXPORT(factorHere);

FloatFactor::FloatFactor(const SparsePattern& pattern) : data_{&pattern} {
  const size_t bytes = (pattern.panels().values * sizeof(float) / kHugePage + 1) * kHugePage;
  data_.diagonal.resize(pattern.order().size());
  data_.values.reset(static_cast<float*>(::operator new(bytes, std::align_val_t{kHugePage})));
  preferHugePages(data_.values.get(), bytes);
}

std::optional<FloatFactor> FloatFactor::factor(const SparsePattern& pattern, const std::vector<float>& values,
                                               int threads) {
  requireMemoryForFactor(sizeof(float) * static_cast<double>(pattern.panels().values));
  FloatFactor result(pattern);
  double logSum = 0;
  for (const PanelLayout::Panel& panel : pattern.panels().panels)
    logSum += std::log(values[pattern.firstValue(panel.firstColumn / 3)]);
  result.data_.unit = std::exp(logSum / 2 / static_cast<double>(pattern.panels().panels.size()));
  PanelQueue queue(pattern.panels().panels.size());
  constexpr double kFlopsPerThread = 5e7;  // for less, waking a thread costs more than it saves
  threads = std::clamp(static_cast<int>(pattern.factorFlops() / kFlopsPerThread), 1, threads);
  parallelFor(threads, threads, [&](int) { HWY_DYNAMIC_DISPATCH(factorHere)(values, result.data_, queue); });
  if (queue.failed) return std::nullopt;
  return result;
}

FloatFactor::FloatFactor(std::unique_ptr<Cholesky> exact) : FloatFactor(exact->pattern()) {
  double logSum = 0;
  for (int s = 0; s < exact->supernodeCount(); ++s) logSum += std::log(exact->supernode(s).values[0]);
  data_.unit = std::exp(logSum / exact->supernodeCount());

  const double inverseUnit = 1 / data_.unit;
  const auto rounded = [](double value) {
    return std::abs(value) < kLeastEntry ? 0 : static_cast<float>(value);
  };
  auto panel = data_.pattern->panels().panels.begin();
  char* unreleased = reinterpret_cast<char*>(exact->supernode(0).values.data());
  for (int s = 0; s < exact->supernodeCount(); ++s) {
    const Cholesky::Supernode node = exact->supernode(s);
    for (int first = 0; first < node.columns; first += panel++->columns) {
      const auto at = [&](int row, int column) {
        return node.values[(first + column) * node.rows.size() + first + row] * inverseUnit;
      };
      for (int j = 0; j < panel->columns; j += 3) {
        data_.diagonal[(panel->firstColumn + j) / 3] = {
            rounded(1 / at(j, j)), rounded(at(j + 1, j)),     rounded(1 / at(j + 1, j + 1)),
            rounded(at(j + 2, j)), rounded(at(j + 2, j + 1)), rounded(1 / at(j + 2, j + 2))};
      }
      float* out = &data_.values[panel->firstValue];
      for (int strip = 0; strip < panel->rows; strip += PanelLayout::kStrip) {
        for (int j = 0; j < panel->columns; ++j) {
          for (int row = strip; row < strip + PanelLayout::kStrip; ++row)
            *out++ = row >= j / 3 * 3 + 3 && row < panel->rows ? rounded(at(row, j)) : 0;
        }
      }
    }
    unreleased = releasePages(unreleased, reinterpret_cast<char*>(node.values.data() + node.values.size()));
  }
}

void FloatFactor::solve(Field& x) const {
  const double size = maxAbs(x);
  if (size == 0) return;
  const std::vector<int>& order = data_.pattern->order();
  std::vector<float> permuted(x.size());
  const double in = 1 / size;
  for (size_t i = 0; i < order.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis)
      permuted[3 * i + axis] = static_cast<float>(x[3 * order[i] + axis] * in);
  }
  HWY_DYNAMIC_DISPATCH(solveHere)(data_, permuted.data(), true);
  const double out = size / (data_.unit * data_.unit);
  for (size_t i = 0; i < order.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) x[3 * order[i] + axis] = permuted[3 * i + axis] * out;
  }
}

std::vector<Field> FloatFactor::solveLower(const std::vector<SparseVector>& sparse) const {
  std::vector<Field> solved;
  std::vector<float> x;
  for (const SparseVector& vector : sparse) {
    x.assign(3 * data_.pattern->order().size(), 0);
    for (const auto& [entry, value] : vector) x[data_.pattern->positionOf(entry)] = static_cast<float>(value);
    HWY_DYNAMIC_DISPATCH(solveHere)(data_, x.data(), false);
    scale(solved.emplace_back(x.begin(), x.end()), 1 / data_.unit);
  }
  return solved;
}

}  // namespace elastune
#endif
