#pragma once

#include "core/mesh/cells/conforming.h"
#include "core/model/model.h"
#include "core/scene/scene.h"

namespace elastune {

/// All of a scene that decides its cells. The same Meshing always gives the same cells, so a scene gives the
/// same numbers however it was reached.
struct Meshing {
  MeshSource source;
  Element element = Element::Quadratic;
  int nodes = 0;
  std::vector<Pin> pins;  ///< that the cells are fitted to; none where the cells do not follow pins
  bool sharpGroups =
      false;  ///< a group of the mesh file differs from the rest, so its border must stay sharp
  /// Those that differ so much from the rest that cells must bend at their borders. Each is just much stiffer
  /// or much softer here, so that a slider changes no cell.
  std::vector<Region> regions;
  /// Walls may put the body under a pressure of several times E, at which cut cells would crumple.
  bool confined = false;
  BrickPlanes planes;  ///< of a box, along the axes where a region or a pin ends between its even ones
  bool operator==(const Meshing&) const = default;
};

Meshing meshingOf(const Scene& scene);

/// The shape that is to be meshed. It first refuses a box whose cells would not fit into memory. Throws
/// InputError or Cancelled.
std::shared_ptr<const Shape> loadShapeFor(const Meshing& meshing, Progress* progress = nullptr);

/// Cuts the shape of `meshing.source` into cells. With quadratic ones, a box gets bricks, and a volume mesh
/// keeps its own tets if they are neither too many nor too few. Anything else is cut from a lattice, whose
/// cells are split where the lowest vibrations, under the pins, show the most error. Where cut cells stay
/// far off, or regions need it, the cells are fitted tets if few enough of those serve. Throws InputError,
/// also if memory is short, or Cancelled.
std::shared_ptr<const Model> makeModel(const std::shared_ptr<const Shape>& shape, Meshing meshing,
                                       Progress* progress = nullptr);

/// The same for a mesh file's default cells, but if those are too many for real time, it sets
/// `meshing.nodes`.
std::shared_ptr<const Model> makeRealTimeModel(const std::shared_ptr<const Shape>& shape, Meshing& meshing,
                                               Progress* progress = nullptr);

/// A scene, with the model that its Meshing gives.
struct MeshedScene {
  Scene scene;
  std::shared_ptr<const Model> model;
};

/// The scene's shape and cells.
std::shared_ptr<const Model> loadModel(const Scene& scene, Progress* progress = nullptr);

/// What a resolution counts: the nodes of quadratic cells, or else tets.
size_t resolutionOf(const Model& model);
/// The resolution that is asked for; 0 for the model's own.
int requestedResolution(const Meshing& meshing);
/// The same body and element at about this resolution.
Meshing withResolution(Meshing meshing, int resolution);
/// A resolution that should keep up with real time, for a model that runs at this share of it. Nothing if it
/// is fast enough, or too small to gain from one.
std::optional<int> coarserResolution(const Model& model, double speed);

}  // namespace elastune
