#pragma once

#include <functional>

#include "core/sim/live/drag.h"

namespace elastune {

/// Runs an Ensemble in real time on worker threads. Every method returns at once and may be called from any
/// thread.
class Simulation {
 public:
  /// `onSnapshot` is called on a worker thread after each new snapshot, to wake the window.
  explicit Simulation(std::function<void()> onSnapshot = {});
  ~Simulation();
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  /// Takes effect in the next step. The bodies keep their motion unless `model` is another object, or their
  /// number changes.
  void setScene(const Scene& scene, std::shared_ptr<const Model> model);
  /// `nullopt` releases the drag.
  void setDrag(const std::optional<Drag>& drag);
  /// Releases the drag and sets the scene, which has it left in place, between the same two steps.
  void leaveDrag(const Scene& scene);
  void setPaused(bool paused);
  /// Simulated seconds per real second, above 0 and up to 1.
  void setSpeed(double speed);
  /// One time step while paused.
  void stepOnce();
  /// Back to the rest shape, at time 0.
  void reset();

  /// The latest snapshot; null until a scene has been set and taken up.
  std::shared_ptr<const Snapshot> snapshot() const;

 private:
  class Worker;
  std::unique_ptr<Worker> worker_;
};

}  // namespace elastune
