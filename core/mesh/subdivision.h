#pragma once

#include <algorithm>
#include <map>

#include "core/mesh/surface.h"

namespace elastune {

/// Numbers the middles of edges, adding each to a list of points when it is first asked for.
class Midpoints {
 public:
  explicit Midpoints(std::vector<Vec3>& points) : points_(points) {}

  int between(int a, int b) {
    const auto [entry, isNew] = known_.try_emplace(std::minmax(a, b), static_cast<int>(points_.size()));
    if (isNew) points_.push_back(0.5 * (points_[a] + points_[b]));
    return entry->second;
  }

 private:
  std::vector<Vec3>& points_;
  std::map<std::pair<int, int>, int> known_;
};

/// Cuts every triangle into four, as often as can still be drawn in real time, but at most three times.
/// Returns how many triangles each has become; they follow one another.
int subdivide(Surface& surface);

/// If the surface has edges as long as a CAD program gives flat faces, halves all long edges until it can be
/// seen to bend.
void splitLongEdges(Surface& surface);

}  // namespace elastune
