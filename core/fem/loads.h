#pragma once

#include <algorithm>
#include <memory>

#include "core/fem/cavity.h"
#include "core/fem/contact/contact_surface.h"
#include "core/fem/weighted_nodes.h"

namespace elastune {

/// Holds a grip's mean displacement (m), and leaves its shape to the material.
struct Handle {
  std::shared_ptr<const WeightedNodes> grip;
  Vec3 target;
};

/// Turns a grip about an axis by a held angle or a torque, and leaves its place and shape to the material.
struct Torsion {
  std::shared_ptr<const TurnGauge> gauge;
  bool holdsAngle = true;
  double value = 0;  ///< rad, or N m
  /// A slender grip would escape by tipping over until it lies along the axis. So, like a hand, the twist
  /// resists where the grip's width falls below this.
  double leastWidth = 0.85;
};

/// What it took to hold a handle or a twist through one time step.
struct HoldRecord {
  std::vector<double> ends;  ///< per part of the step, the share of it at which that part ends
  std::vector<Vec3> forces;  ///< per stage of each part: N, or N m × the axis
};

/// Applies what held another body. That differs between stages by far more than interpolating in time would
/// give, so the step is taken in the same parts, with the same force in each stage.
struct Replay {
  std::shared_ptr<const HoldRecord> record;
  std::shared_ptr<const WeightedNodes> grip;  ///< null for a torque, which is that of the last twist
  Vec3 atEnd;                                 ///< N; it is part of Loads::force
  Vec3 axis;                                  ///< of the twist
};

/// Holds one axis of the pinned material of one quadratic cell, where no node can stand for it. With d the
/// nodes' displacements along that axis, less the pin's, it has the energy E/2 dᵀ matrix d.
struct PinSpring {
  int pin = 0;
  int axis = 0;
  int cell = 0;
  std::vector<int> nodes;
  std::vector<double> matrix;  ///< m; nodes × nodes
  bool operator==(const PinSpring&) const = default;
};

/// What the pins hold, but not where.
struct Supports {
  FixedMask fixed;
  std::vector<PinSpring> springs;

  bool holdsNothing() const { return springs.empty() && std::ranges::none_of(fixed, std::identity()); }
  bool operator==(const Supports&) const = default;
};

/// Everything that acts on a body from outside.
struct Loads {
  Field force;  ///< N, weight included
  std::shared_ptr<const Supports> supports;
  Field prescribed;                   ///< m, for the fixed entries
  std::vector<double> springTargets;  ///< m, per node of each spring in turn
  std::optional<Replay> replay;
  std::vector<Handle> handles;
  std::vector<Torsion> twists;
  std::vector<Obstacle> obstacles;
  std::shared_ptr<const ContactSurface> surface;  ///< set if anything may touch it
  double pressure = 0;                            ///< Pa
  std::shared_ptr<const Cavity> cavity;           ///< set if there is pressure

  void clearFixed(Field& field) const {
    for (size_t i = 0; i < field.size(); ++i) field[i] = supports->fixed[i] != 0 ? 0 : field[i];
  }
  /// N
  Vec3 netForce() const {
    Vec3 net;
    for (size_t node = 0; node < force.size() / 3; ++node) net += vectorAt(force, node);
    return net;
  }
  /// Whether a force or a torque acts on anything that can move.
  bool hasForce() const {
    Field free = force;
    clearFixed(free);
    return maxAbs(free) > 0 ||
           std::ranges::any_of(twists, [](const Torsion& twist) { return !twist.holdsAngle; }) ||
           std::ranges::any_of(obstacles,
                               [](const Obstacle& obstacle) { return obstacle.thrust.has_value(); });
  }
  /// m: the farthest that a pin moves along an axis.
  double largestPinMove() const {
    return std::max(maxAbs(prescribed), springTargets.empty() ? 0 : maxAbs(springTargets));
  }
};

}  // namespace elastune
