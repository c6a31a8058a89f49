#pragma once

#include "core/mesh/fitted/borders.h"
#include "core/model/model.h"
#include "core/sim/converged/convergence.h"

namespace elastune {

/// Curved tets that fit one scene: its surface, and the borders of its regions, pins and forces. They are
/// halved where a solve shows errors.
///
/// Flat borders are cut once. Round ones are cut anew in a copy for each model, and so get truer as it gets
/// finer.
class FittedMesher {
 public:
  /// The scene and `first` must outlive it.
  FittedMesher(const Scene& scene, std::shared_ptr<const Shape> shape, const FirstTets& first);

  std::shared_ptr<const Model> model(CellBasis basis);
  /// m³, per cell of the last model; see missingVolumes().
  const std::vector<double>& missingVolumes() const { return missing_; }

  /// Splits cells of the last model, the worst first, until their errors should add up to `goal` or their
  /// number has grown by the factor `growth`. Those that are marked get half their size in any case.
  void refine(const Findings& findings, double goal, double growth);

 private:
  void fit(const Selection& selection, const std::vector<Sphere>& except);
  /// With a `margin`, a share of each radius, that puts the border's nodes on one side.
  void fitSpheres(std::vector<Sphere> spheres, double margin);
  /// Makes the edges shorter than `length` wherever the distance to something may be below `reach`.
  void resolve(const std::function<double(const Vec3&)>& distance, double reach, double length);
  void resolveBall(const Obstacle& ball);

  const Scene& scene_;
  std::shared_ptr<const Shape> shape_;
  const FirstTets& first_;
  CurvedTets mesh_;
  std::vector<AxisPlane> planes_;
  std::vector<CurvedBorder> borders_;
  std::shared_ptr<const Model> model_;      ///< the last
  std::vector<CurvedTets::Descent> cells_;  ///< its own, from `mesh_`
  std::vector<double> missing_;
};

}  // namespace elastune
