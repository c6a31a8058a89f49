#pragma once

#include "core/scene/scene.h"
#include "core/sim/live/snapshot.h"

namespace elastune {

struct Readout {
  std::string title;
  std::string value;
};

/// The force, the displacement and the volume change of one body. The first two are those of the drag, or
/// else of the last held load, of a drop, or of the scene's pressure, moved pins or forces.
std::vector<Readout> bodyReadouts(const Scene& scene, const BodyState& body, double modelSize);

/// What a tool's load is fixed at. Empty for any other, and for an obstacle that stands still.
std::string loadText(const Load& load);

/// What is wrong with a body, in plain words, the gravest first.
std::vector<std::string> bodyWarnings(const BodyState& body);

/// "Paused", "Running at 0.4× real time" and the like.
std::string paceText(const Snapshot* snapshot, bool paused);
bool runsSlow(const Snapshot& snapshot);

/// "Preview" while the live mesh is shown, and then the error of the converged body.
Readout accuracyReadout(const Snapshot& snapshot, int side);
/// The sentences that explain it.
std::string accuracyDetail(const Snapshot& snapshot, int side);

}  // namespace elastune
