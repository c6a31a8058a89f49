#pragma once

#include <deque>

#include "core/sim/live/drag.h"
#include "core/sim/live/live_body.h"
#include "core/sim/live/partner_thread.h"

namespace elastune {

/// A body for each of a scene's materials, stepped together on one model under the same loads. It knows
/// nothing of real time.
///
/// In a drag under Control::Force the grabbed body follows the cursor, and the others get the force that this
/// took. To keep all cores busy they run one step behind, and the grabbed one is shown one step late.
class Ensemble {
 public:
  /// With `background`, factorizations are made on a further thread. Throws InputError.
  Ensemble(const Scene& scene, std::shared_ptr<const Model> model, bool background);

  /// The scene must have as many materials as the constructor's. Throws InputError and then changes nothing.
  void setScene(const Scene& scene);
  void setDrag(const std::optional<Drag>& drag);
  void reset();
  void step();

  const Scene& scene() const { return problem_->scene(); }
  /// At time(), for all.
  const std::vector<BodyState>& bodies() const { return shown_; }
  double time() const { return time_; }

  /// Whether further steps would change nothing, until an input does.
  bool settled() const;

 private:
  /// Per body; none for one that waits.
  using Inputs = std::vector<std::optional<LiveBody::Input>>;

  void resolveDrag();
  /// With the drag, if any, on its way to the cursor.
  LiveBody::Input inputFor(size_t body);
  /// The input under which a body gets the force that the leader's step under `led` took.
  LiveBody::Input following(size_t body, LiveBody::Input led) const;
  /// Steps the leader, and the others through the step before.
  void lead();
  void stepBodies(const Inputs& inputs, size_t worker = 0);

  std::shared_ptr<const Model> model_;
  ProblemOptions options_;
  std::shared_ptr<const Problem> problem_;
  std::vector<Material> materials_;
  std::deque<LiveBody> bodies_;
  std::vector<BodyState> shown_;
  double time_ = 0;

  std::optional<Drag> drag_;
  std::optional<ResolvedLoad> dragLoad_;  ///< none if the drag does nothing
  Vec3 dragStart_;                        ///< the tool's displacement on the grabbed body as it took hold
  /// Per body, where the tool is sent. It trails the cursor in two stages, so that its velocity never jumps.
  std::vector<std::array<Vec3, 2>> targets_;
  size_t leader_ = 0;
  Inputs behind_;  ///< the step that the leader has taken and the others have not; empty if there is none
  std::deque<PartnerThread> partners_;
};

}  // namespace elastune
