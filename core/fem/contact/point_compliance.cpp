#include "core/fem/contact/point_compliance.h"

#include <algorithm>
#include <utility>

namespace elastune {

const std::vector<Field>& PointCompliance::among(const std::shared_ptr<const Factorization>& factorization,
                                                 const SparseRows& weights,
                                                 const std::vector<Sides>& points) {
  constexpr size_t kSpareSlots = 400;  // a rolling or bouncing body comes back to many of its points
  constexpr size_t kBatch = LowerSolves::kMost / 3;
  if (factorization_.lock() != factorization || solves_.size() > 2 * points.size() + kSpareSlots) clear();
  factorization_ = factorization;
  const std::vector<size_t> before = std::exchange(slots_, {});
  // In order, so that the points of a batch lie close together and reach the same rows.
  std::vector<Sides> missing;
  std::ranges::copy_if(points, std::back_inserter(missing),
                       [&](const Sides& point) { return !slotOf_.contains(point); });
  std::ranges::sort(missing);
  missing.erase(std::unique(missing.begin(), missing.end()), missing.end());
  for (const Sides& point : missing) slotOf_.emplace(point, slotOf_.size());
  for (const Sides& point : points) slots_.push_back(slotOf_.at(point));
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
  const LowerSolves solved = factorization.solveLower(units);
  for (size_t p = 0; p < points.size(); ++p) {
    HalfSolve& solve = solves_.emplace_back();
    solve.blocks.resize(solves_.size());
    for (size_t i = 0; i < solved.rows.size(); ++i) {
      const Vec3 entries = vectorAt(solved.values, i * points.size() + p);
      if (entries == Vec3{}) continue;
      if (const int chunk = solved.rows[i] / kChunk; solve.chunks.empty() || solve.chunks.back() != chunk) {
        solve.chunks.push_back(chunk);
        solve.values.resize(solve.values.size() + size_t{3} * kChunk);
      }
      double* at = &solve.values[solve.values.size() - size_t{3} * kChunk + solved.rows[i] % kChunk];
      at[0] = entries.x;
      at[kChunk] = entries.y;
      at[size_t{2} * kChunk] = entries.z;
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
