#pragma once

#include "core/fem/field.h"
#include "core/model/model.h"

namespace elastune {

/// All closed cavities of a body, under one pressure p. Their volume V has the energy −p V, so the load
/// follows the deformed wall.
class Cavity {
 public:
  /// `walls` must not be empty.
  Cavity(const Model& model, std::vector<Triangle> walls);

  struct Work {
    double energy = 0;       ///< J
    double volumeRatio = 1;  ///< V over the volume at rest
  };
  /// Adds the energy's gradient.
  Work addPressure(double pressure, const Field& displacement, Field& gradient) const;

  double volumeRatio(const Field& displacement) const {
    Field untouched;
    return addPressure(0, displacement, untouched).volumeRatio;
  }

  /// Past its pressure peak a wall would swell without end, so from here on the pressure falls as a gas's
  /// does.
  bool hasBurst(double volumeRatio) const { return volumeRatio > burstRatio_; }

 private:
  std::vector<Vec3> rest_;
  SparseRows attachments_;
  std::vector<Triangle> walls_;
  double restVolume_ = 0;  ///< m³
  double burstRatio_ = 0;
};

}  // namespace elastune
