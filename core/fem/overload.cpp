#include "core/fem/overload.h"

#include <cmath>

namespace elastune {

OverloadTest::OverloadTest(const Material& material, const Discretization& discretization)
    : crushedLimit_(0.02 * discretization.volume) {
  // The force of a pull with the sides held, on a geometric ladder of stretches. Single tets may pass a peak
  // while their neighbours hold, so only a stretch well beyond it counts.
  constexpr double kMargin = 3;
  double strongest = 0;
  double peak = 1;
  for (int rung = 1; rung <= 60; ++rung) {
    const double stretch = std::pow(1.1, rung);
    const double force = material.evaluate({stretch, 1, 1}).stress[0];
    if (!(force <= strongest)) {
      strongest = force;
      peak = stretch;
    }
  }
  tearingStretch_ = kMargin * peak;
}

bool OverloadTest::gaveWay(const ElementSums& sums, const Loads& loads) const {
  if (sums.crushedVolume <= crushedLimit_ && sums.maxStretch <= tearingStretch_) return false;
  Field freeForce = loads.force;
  loads.clearFixed(freeForce);
  return maxAbs(freeForce) > 0;
}

}  // namespace elastune
