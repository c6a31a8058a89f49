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
  /// Throws InputError.
  Ensemble(const Scene& scene, std::shared_ptr<const Model> model);

  /// The scene must have as many materials as the constructor's. Throws InputError and then changes nothing.
  void setScene(const Scene& scene);
  void setDrag(const std::optional<Drag>& drag);
  void reset();
  /// One of the scene's time steps.
  void step() { step(scene().timeStep); }
  /// A step of this many seconds. A body that needs over `mostIterations` for it stops short, and the others
  /// then wait for it in the next steps.
  void step(double duration, int mostIterations = Stepping().mostIterations);

  const Scene& scene() const { return problem_->scene(); }
  /// At time(), but for those that wait.
  const std::vector<BodyState>& bodies() const { return shown_; }
  double time() const { return time_; }

  /// s: the longest step that no body needs to divide now.
  double longestPart() const;
  /// Whether further steps would change nothing, until an input does.
  bool settled() const;

 private:
  /// Per body; none for one that waits.
  using Inputs = std::vector<std::optional<LiveBody::Input>>;

  void resolveDrag();
  /// With the drag, if any, on its way to the cursor.
  LiveBody::Input inputFor(size_t body, double duration, int mostIterations);
  /// The input under which a body gets the force that the leader's step under `led` took.
  LiveBody::Input following(size_t body, LiveBody::Input led) const;
  /// Steps the leader, and the others through the step before.
  void lead(double duration, int mostIterations);
  void stepBodies(const Inputs& inputs, size_t worker = 0);

  std::shared_ptr<const Model> model_;
  std::shared_ptr<const Problem> problem_;
  std::vector<Material> materials_;
  std::deque<LiveBody> bodies_;
  std::vector<BodyState> shown_;
  double time_ = 0;
  std::vector<double> ahead_;  ///< s, per body: how far it is past time_

  std::optional<Drag> drag_;
  std::optional<ResolvedLoad> dragLoad_;  ///< none if the drag does nothing
  CursorPath cursor_;                     ///< of the drag
  Vec3 dragStart_;                        ///< the tool's displacement on the grabbed body as it took hold
  /// Per body, where the tool is sent. It trails the cursor in two stages, so that its velocity never jumps.
  std::vector<std::array<Vec3, 2>> targets_;
  std::vector<std::array<Vec3, 2>> lastTargets_;  ///< before the step under way
  size_t leader_ = 0;
  double ledDuration_ = 0;  ///< s: of the leader's last step
  Inputs behind_;  ///< the step that the leader has taken and the others have not; empty if there is none
  std::deque<PartnerThread> partners_;
};

}  // namespace elastune
