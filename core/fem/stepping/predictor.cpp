#include "core/fem/stepping/predictor.h"

#include <algorithm>

#include "core/fem/elements/element_kernel.h"

namespace elastune {

void Predictor::reset(const Field& displacement) {
  *this = {};
  known_.fill(displacement);
}

Field Predictor::drift(const Field& start, double begun, double end) {
  const double last = gaps_[1] > 0 ? gaps_[1] : end, older = gaps_[0] > 0 ? gaps_[0] : last;
  const std::array<const Field*, 3> at =
      begun > 0 ? std::array<const Field*, 3>{&known_[1], &known_[2], &start}
                : std::array<const Field*, 3>{known_.data(), &known_[1], &known_[2]};
  const std::array<double, 3> t =
      begun > 0 ? std::array{-last, 0.0, begun} : std::array{-last - older, -last, 0.0};
  // Newton's form of the parabola.
  const double ahead = end - t[2], curved = ahead * (end - t[1]) / (t[2] - t[0]);
  straight_ = *at[2];
  addScaled(straight_, -1, *at[1]);
  bend_ = *at[0];
  addScaled(bend_, -1, *at[1]);
  scale(bend_, curved / (t[1] - t[0]));
  addScaled(bend_, curved / (t[2] - t[1]), straight_);
  scale(straight_, ahead / (t[2] - t[1]));
  Field drift = straight_;
  addScaled(drift, trust_, bend_);
  return drift;
}

void Predictor::learn(Field change) {
  addScaled(change, -1, straight_);
  const double best = dot(change, bend_) / dot(bend_, bend_);
  if (std::isfinite(best)) trust_ = (trust_ + std::clamp(best, 0.0, 1.0)) / 2;
}

void Predictor::endStep(const Field& displacement, double duration) {
  std::ranges::rotate(known_, known_.begin() + 1);
  known_[2] = displacement;
  gaps_ = {gaps_[1], duration};
}

Field rigidDrift(const Discretization& mesh, const FixedMask& fixed, const Field& start, const Field& drift) {
  constexpr double kFixedWeight = 1e6;
  const size_t parts = std::ranges::max(mesh.parts) + 1;
  const auto weightOf = [&](size_t node) {
    return fixed[3 * node] + fixed[3 * node + 1] + fixed[3 * node + 2] > 1 ? kFixedWeight : 1;
  };
  const auto placeOf = [&](size_t node) { return mesh.nodes[node] + vectorAt(start, node); };
  std::vector<double> weights(parts);
  std::vector<Vec3> centres(parts), shifts(parts);
  for (size_t node = 0; node < mesh.nodes.size(); ++node) {
    const int part = mesh.parts[node];
    const double share = weightOf(node) / (weights[part] += weightOf(node));
    centres[part] += share * (placeOf(node) - centres[part]);
    shifts[part] += share * (vectorAt(drift, node) - shifts[part]);
  }
  std::vector<Mat3> moments(parts);
  for (size_t node = 0; node < mesh.nodes.size(); ++node) {
    const int part = mesh.parts[node];
    const Vec3 before = (placeOf(node) - centres[part]) / mesh.length,
               after = before + (vectorAt(drift, node) - shifts[part]) / mesh.length;
    for (int k = 0; k < 3; ++k) moments[part][k] += weightOf(node) * before[k] * after;
  }
  const std::vector<SignedSvd> turns = signedSvd(moments);
  Field rigid(drift.size());
  for (size_t node = 0; node < mesh.nodes.size(); ++node) {
    const int part = mesh.parts[node];
    const Vec3 arm = placeOf(node) - centres[part];
    addAt(rigid, node, shifts[part] + outOfFrame(turns[part].u, intoFrame(turns[part].v, arm)) - arm);
  }
  return rigid;
}

}  // namespace elastune
