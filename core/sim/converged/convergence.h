#pragma once

#include "core/model/model.h"
#include "core/sim/converged/first_tets.h"

namespace elastune {

/// A number that is reported.
struct Figure {
  double value = 0;
  double scale = 0;  ///< that its error is a share of
};

/// What a solve on one mesh shows of that mesh.
struct Findings {
  std::vector<Figure> figures;
  std::vector<double> errors;              ///< per cell, its estimated share of their relative error
  std::vector<double> energyShares;        ///< per cell
  std::vector<std::vector<Vec3>> motions;  ///< per node, that the cells are to follow
  double peak = 0;                         ///< Pa: the largest stress
  std::vector<int> marked;                 ///< cells that are too large for the peak of stress in them
  std::vector<int>
      tooLarge;  ///< cells that a ball may pass through, so that the result is no start for another
  std::vector<std::string> notes;  ///< on values that have no limit, or are not refined
};

/// Solves on a model, and keeps the result. If there is none, it gives nothing, and keeps the last that there
/// was.
using Study = std::function<std::optional<Findings>(const std::shared_ptr<const Model>&)>;

struct Convergence {
  std::shared_ptr<const Model> model;  ///< of the result that the study has kept
  std::optional<double> error;         ///< relative; none without a tolerance or a result
  std::string limit;                   ///< what stopped it short of the tolerance; empty if nothing did
  std::vector<std::string> notes;      ///< sentences on what `error` does not cover
};

/// Repeats studies of one scene on ever finer meshes, until they are within its tolerance.
///
/// The scene's own mesh serves if its cells show little error. Otherwise tets are fitted to the scene and
/// graded. The error is then the larger of what the cells show and what the last refining changed, taken to
/// its limit.
class Converger {
 public:
  /// `own` is the scene's model. If that is null, it is made if it is needed. With the basis Tet, every mesh
  /// is one that other programs can take: of whole quadratic cells.
  Converger(Scene scene, std::shared_ptr<const Shape> shape, std::shared_ptr<const Model> own = {},
            CellBasis basis = CellBasis::CubicTet)
      : scene_(std::move(scene)), shape_(std::move(shape)), basis_(basis), own_(std::move(own)) {}

  const Scene& scene() const { return scene_; }
  /// Throws InputError or Cancelled.
  const std::shared_ptr<const Model>& ownModel(Progress* progress = nullptr);
  bool isOwn(const std::shared_ptr<const Model>& model) const { return model == own_; }
  /// Whether the scene asks for it.
  bool refines() const { return scene_.tolerance && scene_.element == Element::Quadratic; }
  /// Multiplies its tolerance, if it has one.
  void scaleTolerance(double factor) {
    scene_.tolerance = scene_.tolerance ? std::optional(factor * *scene_.tolerance) : std::nullopt;
  }
  const TrueSurface& trueSurface();

  /// Throws InputError if the study does so on the scene's own mesh, and Cancelled.
  Convergence run(const Study& study, Progress* progress = nullptr);

 private:
  /// Whether the errors of its cells can be believed.
  bool showsItsErrors(const Model& model) const;
  /// Goes on from `best`, which it replaces with each finer result. Throws InputError or std::bad_alloc.
  void refine(const Study& study, const std::optional<Findings>& own, Convergence& best, Progress* progress);

  Scene scene_;
  std::shared_ptr<const Shape> shape_;
  CellBasis basis_;
  // These are made on first use.
  std::shared_ptr<const Model> own_;
  std::optional<FirstTets> first_;
  std::optional<TrueSurface> surface_;
};

}  // namespace elastune
