#pragma once

#include "core/fem/elements/discretization.h"
#include "core/material/material.h"

namespace elastune {

/// The state of a deformed body, one value per point of each patch in turn.
struct CellFields {
  std::vector<double> stretch;       ///< the largest principal stretch
  std::vector<double> stress;        ///< Pa: von Mises, of the Cauchy stress σᵢ = sᵢ ∂ψ/∂sᵢ / J
  std::vector<double> volumeChange;  ///< J − 1
};

/// Measures fields on one mesh as the element sees them. A quadratic cell resists only its mean volume strain
/// in full, so its points share that strain's pressure and their mean volume change. Taken point by point,
/// both would be a checkerboard as ν nears 0.5.
class FieldEvaluator {
 public:
  explicit FieldEvaluator(const Model& model, const Zoning& zoning = {});

  /// `displacement` is in metres, per node. The values are finite for flat and inverted material too.
  CellFields measure(const Material& material, const std::vector<Vec3>& displacement) const;

  /// One of those fields per cell: the mean over its material.
  std::vector<double> perCell(const std::vector<double>& values) const { return cellMeans_ * values; }
  /// The same per surface vertex, smoothed over the material around it.
  std::vector<double> onSurface(const std::vector<double>& values) const {
    return attachments_ * (nodeMeans_ * values);
  }

 private:
  Discretization discretization_;
  std::vector<PatchShape> shapes_;  ///< per patch
  SparseRows cellMeans_, nodeMeans_, attachments_;
};

}  // namespace elastune
