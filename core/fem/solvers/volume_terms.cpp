#include "core/fem/solvers/volume_terms.h"

namespace elastune {

Field VolumeTerms::lack(const Iterate& at) const {
  Field lack(at.pressures.size());
  for (size_t p = 0; p < lack.size(); ++p) {
    const auto& [strain, pressure, modulus] = at.volumes[p];
    // The matrix's modulus may be that of another state or material.
    const bool comparable = modulus > 0 && held_.moduli[p] > 0;
    lack[p] = (comparable ? held_.moduli[p] / modulus : 1) * (pressure - at.pressures[p]);
  }
  return lack;
}

Field VolumeTerms::strainsOf(Field update) const {
  preconditioner_.turn(update, true);
  Field strains;
  strains.reserve(mesh_.patches.size());
  for (const Patch& patch : mesh_.patches) {
    double sum = 0;
    for (size_t n = 0; n < patch.nodes.size(); ++n)
      sum += dot(vectorAt(update, patch.nodes[n]), vectorAt(held_.slopes, patch.firstNode + n));
    strains.push_back(sum);
  }
  return strains;
}

void VolumeTerms::addForces(const Field& pressures, Field& gradient) const {
  Field forces(gradient.size());
  for (size_t p = 0; p < pressures.size(); ++p) {
    const Patch& patch = mesh_.patches[p];
    const double push = patch.volume * pressures[p];
    const double* slope = &held_.slopes[3 * patch.firstNode];
    for (const size_t node : patch.nodes) {
      forces[3 * node] += push * slope[0];
      forces[3 * node + 1] += push * slope[1];
      forces[3 * node + 2] += push * slope[2];
      slope += 3;
    }
  }
  preconditioner_.turn(forces, false);
  addScaled(gradient, 1, forces);
}

}  // namespace elastune
