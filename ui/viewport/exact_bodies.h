#pragma once

#include "core/sim/converged/exact_body.h"
#include "core/sim/live/snapshot.h"
#include "ui/document/background_job.h"
#include "ui/document/document.h"

namespace elastune {

/// Finds the converged equilibria of bodies that have come to rest, in the background and on spare cores
/// only.
class ExactBodies {
 public:
  explicit ExactBodies(std::function<void()> wake) : job_(std::move(wake)) {}

  /// What to show in place of the simulation's snapshot. `isCurrent` says that it has the document's scene,
  /// and that no gesture is under way.
  std::shared_ptr<const Snapshot> update(const Document& document, std::shared_ptr<const Snapshot> live,
                                         bool isCurrent);

 private:
  using Bodies = std::vector<std::shared_ptr<const ExactBody>>;

  void start(const Document& document);

  std::shared_ptr<const Snapshot> live_, shown_;  ///< null unless the bodies are at rest
  bool wantsPeak_ = false;
  BackgroundJob<Bodies> job_;
};

/// The scene as the window's bodies have it at rest: without weight if nothing holds or carries them.
Scene sceneAtRest(const Document& document);

}  // namespace elastune
