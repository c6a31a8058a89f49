#pragma once

#include <map>

#include "core/fem/elements/cell_fields.h"
#include "core/sim/problem.h"

namespace elastune {

/// It refers to the problem's model.
FieldEvaluator evaluatorOf(const Problem& problem);

/// Where an obstacle presses on a body.
struct ContactPatch {
  double area = 0;          ///< m², as deformed
  double peakPressure = 0;  ///< Pa
};

struct ContactPressure {
  std::vector<double> onSurface;        ///< Pa, per surface vertex; 0 where nothing touches
  std::map<int, ContactPatch> patches;  ///< by the id of each obstacle's Load, the floor's and the drag's too
};

/// The pressure is the stress across the surface where that lies on an obstacle. The forces of single touches
/// would not do, as they scatter from point to point.
ContactPressure contactPressure(const Model& model, const FieldEvaluator& evaluator, const CellFields& fields,
                                const BodyState& state);

/// Each is 0 at rest: the largest stretch less 1, von Mises's stress, J − 1, and the contact pressure.
enum class SurfaceField { Stretch, Stress, Volume, Pressure };
using SurfaceFields = std::array<std::vector<double>, 4>;

/// Per surface vertex.
std::vector<double> surfaceField(SurfaceField field, const Model& model, const FieldEvaluator& evaluator,
                                 const CellFields& fields, const BodyState& state);

}  // namespace elastune
