#pragma once

#include "core/sim/meshing/accuracy.h"
#include "ui/context.h"
#include "ui/document/background_job.h"

namespace elastune {

/// Says in a corner of the views how much too stiff the mesh is, and offers a better one. The estimate is
/// made in the background, on spare cores only, and again when the mesh, the pins or ν change.
class AccuracyBadge {
 public:
  explicit AccuracyBadge(std::function<void()> wake) : job_(std::move(wake)) {}

  void show(Context& ui, const Rect& views);
  /// What it says of the mesh; empty while that is not known.
  std::string text() const;

 private:
  /// All that the estimate depends on.
  struct Subject {
    std::shared_ptr<const Model> model;
    Scene scene;  ///< with nothing but the meshing and the pins
    double poissonRatio = 0;
    bool operator==(const Subject&) const = default;
  };

  struct Estimate {
    std::shared_ptr<const AccuracyEstimator> estimator;
    std::optional<double> error;  ///< none if nothing can move
  };

  void update(const Document& document);
  void start();
  void showButton(Context& ui);

  Subject subject_;
  Estimate estimate_;
  std::string failure_;
  bool asked_ = false;  ///< an estimate for `subject_` has been started
  BackgroundJob<Estimate> job_;
};

}  // namespace elastune
