#include "core/fem/contact/point_compliance.h"

#include <algorithm>
#include <utility>

namespace elastune {

const std::vector<Field>& PointCompliance::among(const std::shared_ptr<const Factorization>& factorization,
                                                 const SparseRows& weights,
                                                 const std::vector<Sides>& points) {
  constexpr size_t kSpareSlots = 400;  // a rolling or bouncing body comes back to many of its points
  constexpr size_t kBatch = 16;
  if (factorization_.lock() != factorization || solves_.size() > 2 * points.size() + kSpareSlots) clear();
  factorization_ = factorization;
  const std::vector<size_t> before = std::exchange(slots_, {});
  std::vector<Sides> missing;
  for (const Sides& point : points) {
    const auto [entry, isNew] = slotOf_.try_emplace(point, slotOf_.size());
    if (isNew) missing.push_back(point);
    slots_.push_back(entry->second);
  }
  for (size_t first = 0; first < missing.size(); first += kBatch)
    add(*factorization, weights, std::span(missing).subspan(first, std::min(kBatch, missing.size() - first)));
  fillColumns(std::ranges::mismatch(before, slots_).in1 - before.begin());
  return columns_;
}

void PointCompliance::fillColumns(size_t kept) {
  const size_t count = slots_.size();
  columns_.resize(3 * count);
  for (Field& column : columns_) column.resize(3 * count);
  for (size_t j = 0; j < count; ++j) {
    for (size_t i = j < kept ? kept : 0; i < count; ++i) {
      const auto [low, high] = std::minmax(slots_[i], slots_[j]);
      std::optional<Mat3>& block = solves_[high].blocks[low];
      if (!block) block = product(solves_[high], solves_[low]);
      const bool transposed = slots_[j] > slots_[i];
      for (int k = 0; k < 3; ++k) {
        for (int l = 0; l < 3; ++l)
          columns_[3 * j + k][3 * i + l] = transposed ? (*block)[l][k] : (*block)[k][l];
      }
    }
  }
}

void PointCompliance::add(const Factorization& factorization, const SparseRows& weights,
                          std::span<const Sides> points) {
  const FixedMask& fixed = factorization.key().supports->fixed;
  std::vector<SparseVector> units(3 * points.size());
  for (size_t i = 0; i < units.size(); ++i) {
    for (const auto& [row, sign] : {std::pair{points[i / 3].point, 1}, {points[i / 3].other, -1}}) {
      for (size_t n = 0; row >= 0 && n < weights.columns(row).size(); ++n) {
        const int entry = 3 * weights.columns(row)[n] + static_cast<int>(i % 3);
        if (fixed[entry] == 0) units[i].emplace_back(entry, sign * weights.weights(row)[n]);
      }
    }
  }
  const std::vector<Field> solved = factorization.solveLower(units);
  for (size_t p = 0; p < points.size(); ++p) {
    HalfSolve& solve = solves_.emplace_back();
    solve.blocks.resize(solves_.size());
    const auto columns = std::span(solved).subspan(3 * p, 3);
    for (size_t first = 0; first < fixed.size(); first += kChunk) {
      const size_t count = std::min<size_t>(kChunk, fixed.size() - first);
      const auto isZero = [&](const Field& column) {
        return std::ranges::all_of(std::span(column).subspan(first, count), [](double x) { return x == 0; });
      };
      if (std::ranges::all_of(columns, isZero)) continue;
      solve.chunks.push_back(static_cast<int>(first / kChunk));
      for (const Field& column : columns) {
        solve.values.insert(solve.values.end(), &column[first], &column[first] + count);
        solve.values.resize(solve.values.size() + kChunk - count);
      }
    }
  }
}

Mat3 PointCompliance::product(const HalfSolve& a, const HalfSolve& b) {
  std::vector<std::array<const double*, 2>> shared;
  shared.reserve(a.chunks.size());
  for (size_t i = 0, j = 0; i < a.chunks.size() && j < b.chunks.size();) {
    const int order = a.chunks[i] - b.chunks[j];
    if (order == 0) shared.push_back({&a.values[3 * kChunk * i], &b.values[3 * kChunk * j]});
    i += order <= 0 ? 1 : 0;
    j += order >= 0 ? 1 : 0;
  }
  return dotTriples(shared, kChunk);
}

}  // namespace elastune
