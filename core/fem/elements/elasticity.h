#pragma once

#include "core/fem/elements/element_kernel.h"
#include "core/material/material.h"

namespace elastune {

/// Per zone, its tapes in a body of this material, with first or with first and second derivatives. Each
/// point keeps as much of the volume term as its element bears without locking, and the rest goes to the
/// patch.
std::vector<ElementTapes> makeElementTapes(const Material& material, const Discretization& discretization,
                                           bool secondDerivatives);

/// Three columns.
using Rotation = std::array<std::array<float, 3>, 3>;

Rotation meanRotation(const RotationSum& sum);

/// The elastic energy of one body, and its gradient.
class Elasticity {
 public:
  Elasticity(const Discretization& discretization, const Material& material, int threads);

  void setMaterial(const Material& material);
  const Material& material() const { return material_; }
  /// Pa: the largest E in the body.
  double largestModulus() const { return discretization_->largestModulus(material_.lame().youngsModulus()); }
  const Discretization& discretization() const { return *discretization_; }
  int threads() const { return threads_; }

  /// Sets `gradient` (N) to ∂E/∂u. With `rotations`, also finds each node's mean rotation.
  ElementSums evaluate(const Field& displacement, Precision precision, Field& gradient,
                       std::vector<Rotation>* rotations = nullptr, const Viscosity& viscosity = {});
  /// In the layout that Viscosity takes.
  Field strainsAt(const Field& displacement);

  /// J: how far rounding alone may move the energy of a state with these sums.
  double energyNoise(const ElementSums& sums, Precision precision) const;
  /// False if the formula cancels so many digits that float is of no use.
  bool suitsFloat() const { return suitsFloat_; }
  /// Pa: about the largest tangent stiffness anywhere in a state with these sums.
  double peakStiffness(const ElementSums& sums) const;

 private:
  void averageRotations(std::vector<Rotation>& rotations);

  const Discretization* discretization_;
  Material material_;
  int threads_;
  std::vector<ElementTapes> tapes_;  ///< per zone
  double energyRoundoff_ = 0;        ///< Pa
  bool suitsFloat_ = true;
  Field slotGradient_;
  std::vector<ElementSums> groupSums_;
  std::vector<RotationSum> patchRotations_;
  std::vector<RotationSum> nodeRotations_;
};

/// Per point of a patch, the signed SVD of its deformation gradient.
std::vector<SignedSvd> decomposePoints(const Patch& patch, const PatchShape& shape,
                                       const Field& displacement);

}  // namespace elastune
