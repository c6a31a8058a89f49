#include "core/sim/meshing/fitted_model.h"

#include "core/mesh/subdivision.h"
#include "core/sim/converged/findings.h"
#include "core/sim/converged/fitted_mesher.h"
#include "core/sim/converged/transfer.h"

namespace elastune {
namespace {

/// One core steps a body with this many nodes at about real time. Fewer may not reach all borders.
constexpr double kMostFirstNodes = 4000;
constexpr double kLiveRoughness = 4e-3;  // of the diagonal
/// Cubic cells have about this many times the nodes of quadratic ones, and are worth it if they fit.
constexpr double kCubicNodes = 3.1;
constexpr double kFrequencyGoal = 0.03;
constexpr int kFittedModes = 4;

}  // namespace

Surface bendableSurface(const Shape& shape) {
  Surface surface = shape.surface;
  if (shape.hasTets()) subdivide(surface);
  splitLongEdges(surface);
  return surface;
}

std::shared_ptr<Model> fittedModel(const std::shared_ptr<const Shape>& shape, const Meshing& meshing,
                                   size_t nodes, Progress* progress) try {
  constexpr double kLeastGrowth = 1.15, kMostGrowth = 1.6;
  const auto nodesOf = [](const Model& model) { return static_cast<double>(model.nodes().size()); };
  const double wanted = static_cast<double>(nodes), most = std::max(wanted, kMostFirstNodes);
  const Scene scene{.mesh = meshing.source, .pins = meshing.pins, .regions = meshing.regions};
  const FirstTets first = firstTetsOf(scene, *shape, kLiveRoughness, progress);
  FittedMesher mesher(scene, shape, first);
  std::shared_ptr<const Model> model = mesher.model(CellBasis::Tet);
  if (nodesOf(*model) > most) return nullptr;
  // Each node on a wall is a touch, so a confined body keeps to few.
  const CellBasis basis = !meshing.confined && kCubicNodes * nodesOf(*model) < std::min(wanted, most)
                              ? CellBasis::CubicTet
                              : CellBasis::Tet;
  if (basis != CellBasis::Tet) model = mesher.model(basis);
  const Material material({"corotational", 1, 0.45});
  while (kLeastGrowth * nodesOf(*model) < wanted) {
    const Problem problem(scene, model);
    const std::vector<Mode> modes =
        lowestModes(problem.discretization(), material, *problem.loads().solver.supports, 1, kFittedModes,
                    progress, ModeSearch::Rough);
    if (modes.empty()) break;
    const Findings findings = examine(problem, material, modes);
    if (sumOf(findings.errors) < kFrequencyGoal) break;
    mesher.refine(findings, kFrequencyGoal / 2, std::min(wanted / nodesOf(*model), kMostGrowth));
    const std::shared_ptr<const Model> finer = mesher.model(basis);
    if (nodesOf(*finer) <= nodesOf(*model) || nodesOf(*finer) > kLeastGrowth * wanted) break;
    model = finer;
  }
  return std::make_shared<Model>(withSurface(*model, bendableSurface(*shape)));
} catch (const InputError&) {  // other cells serve, and the simulation says what is wrong with a pin
  return nullptr;
}

}  // namespace elastune
