#pragma once

#include "core/sim/live/snapshot.h"
#include "ui/widgets/plot_data.h"

namespace elastune {

/// Force against displacement of both bodies during the present drag or drop, or else the last one.
/// Displacements count from where the tool took hold. For a twist it is torque against angle.
class DragTrace {
 public:
  static constexpr size_t kMaxPoints = 2000;  ///< a longer drag is thinned out

  /// Call in every frame. Another drag, drop or model starts afresh.
  void record(const Snapshot* snapshot, bool dragging);
  void clear() { points_ = {}; }

  /// Whether a grip has moved: a mere click leaves nothing to show.
  bool hasData() const { return points_[0].size() > 1; }
  Plot plot() const;
  std::string csv() const;

 private:
  std::array<std::vector<PlotPoint>, 2> points_;  ///< m and N, or degrees and N m; as many for A as for B
  std::array<Vec3, 2> grabbedAt_;
  std::shared_ptr<const Model> model_;
  std::uint64_t serial_ = 0;  ///< of the last snapshot seen
  double time_ = 0;           ///< s, of that snapshot
  Tool tool_ = Tool::Pull;
  bool grabbed_ = false;  ///< the present drag has set `grabbedAt_`
  bool inDrop_ = false;   ///< in that snapshot
  bool falling_ = false;  ///< a drop has begun, and no drag has cut in
};

}  // namespace elastune
