#include "core/sim/converged/exact_body.h"

#include "core/sim/converged/transfer.h"

namespace elastune {

ExactBody exactBody(Converger& converger, const Material& material, Progress* progress,
                    const StaticAims& aims) {
  auto [convergence, problem, state] = convergedEquilibrium(converger, material, progress, aims);
  if (!problem) throw InputError("no equilibrium was found near the body as it lies");
  if (!converger.isOwn(convergence.model))
    convergence.model =
        std::make_shared<const Model>(withSurface(problem->model(), converger.ownModel(progress)->surface));
  const Model& drawn = *convergence.model;
  const FieldEvaluator evaluator(drawn, problem->sharedDiscretization(),
                                 problem->loads().solver.supports->fixed);
  ExactBody body{std::move(state), std::move(convergence)};
  body.surface = deformSurface(drawn, body.state.displacement);
  const CellFields fields = evaluator.measure(material, body.state.displacement);
  for (size_t field = 0; field < body.fields.size(); ++field)
    body.fields.at(field) =
        surfaceField(static_cast<SurfaceField>(field), drawn, evaluator, fields, body.state);
  return body;
}

}  // namespace elastune
