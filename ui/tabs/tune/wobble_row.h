#pragma once

#include "core/base/json.h"
#include "ui/context.h"
#include "ui/document/background_job.h"

namespace elastune {

/// The lowest frequency of the body, which can be typed over to set E. It is found in the background.
class WobbleRow {
 public:
  explicit WobbleRow(const std::function<void()>& wake) : sides_{Side(wake), Side(wake)} {}

  /// Takes up finished work. Call every frame.
  void update(Document& document);
  /// One field while the sides are linked, and else one for each.
  void show(Context& ui);
  /// Hz, per side; null while it is not known.
  Json stateReport() const;

 private:
  /// All that a frequency depends on. E is a stand-in if the frequency just follows its root.
  struct Subject {
    std::shared_ptr<const Model> model;
    Scene scene;
    MaterialSpec material;
    bool operator==(const Subject&) const = default;
  };
  struct Side {
    explicit Side(const std::function<void()>& wake) : measuring(wake), tuning(wake) {}
    Subject subject;
    std::optional<double> measured;  ///< Hz, of the subject
    std::optional<double> hertz;     ///< of the side as it is
    bool rough = false;              ///< the refining for that stopped short
    BackgroundJob<std::pair<double, bool>> measuring;
    BackgroundJob<std::pair<MaterialSpec, std::string>> tuning;  ///< and what stopped the refining
    MaterialSpec beingTuned;
    Scene tunedFor;
  };

  void measure(const Document& document, int side);
  void field(Context& ui, int side, float width);

  std::array<Side, kSides> sides_;
};

}  // namespace elastune
