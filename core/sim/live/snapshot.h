#pragma once

#include <cstdint>

#include "core/scene/pin_marks.h"
#include "core/sim/body_state.h"

namespace elastune {

struct ExactBody;

/// All bodies at one simulated time under the same loads. Never changed once published.
struct Snapshot {
  std::uint64_t serial = 0;  ///< rises with every snapshot
  std::shared_ptr<const Model> model;
  std::shared_ptr<const PinMarks> pinned;
  std::vector<BodyState> bodies;  ///< per material of the scene
  double time = 0;                ///< s, simulated
  bool midStep = false;           ///< that lies between two of the scene's time steps
  double speed = 1;               ///< simulated seconds per real second
  double aimedSpeed = 1;          ///< what that would be if the machine kept up
  bool tooQuick = false;          ///< the aim is lower than the user's, since the eye could not follow
  bool preparing = false;         ///< the first factorization is under way and the bodies are still at rest
  bool asleep = false;            ///< nothing moves; no snapshot follows until an input changes
  std::string error;              ///< why the latest scene is not running; the last good one does, if it can

  /// Per body at rest, its converged equilibrium. While it is empty, `bodies` are a preview.
  std::vector<std::shared_ptr<const ExactBody>> exact;
  bool refining = false;  ///< those are being found
  std::string unrefined;  ///< why they cannot be

  /// Sets `exact`. `bodies` take its forces and measures, and keep their displacements and extremes on
  /// `model`.
  void setExact(std::vector<std::shared_ptr<const ExactBody>> converged);
  /// m: the vertices of a body's surface, as it is shown.
  std::vector<Vec3> surfaceOf(size_t body) const;
};

}  // namespace elastune
