#pragma once

#include <doctest/doctest.h>

#include "core/scene/models/box_scene.h"
#include "core/scene/models/builtin_models.h"
#include "core/scene/models/shapes.h"
#include "core/sim/live/ensemble.h"
#include "core/sim/open/open.h"
#include "core/sim/studies.h"

namespace elastune::test {

using ModelPointer = std::shared_ptr<const Model>;

/// The scene's cells in a shape that no file holds.
inline ModelPointer modelOf(Shape shape, Scene scene) {
  scene.mesh = FileMesh();
  return makeModel(std::make_shared<const Shape>(std::move(shape)), meshingOf(scene));
}

/// The scene's first material, on its own model unless another is given.
inline Run runOf(const Scene& scene, const ModelPointer& model = {}) {
  return {std::make_shared<const Problem>(scene, model ? model : loadModel(scene)),
          Material(scene.materials[0])};
}

inline BodyState settle(const Scene& scene, const ModelPointer& model = {}) {
  return runOf(scene, model).settle();
}

inline BodyState swing(const Scene& scene, int steps, const ModelPointer& model = {}) {
  Run run = runOf(scene, model);
  return runSteps(run, steps).last;
}

/// The probes at rest and after each step, all of which must converge.
inline std::vector<std::vector<Vec3>> probesOver(const Scene& scene, int steps) {
  Run run = runOf(scene);
  std::vector<std::vector<Vec3>> history;
  CHECK(runSteps(run, steps, [&](int, bool) { history.push_back(run.state().probes); }).last.converged);
  return history;
}

/// Makes this the scene's only load.
inline void setLoad(Scene& scene, Load::Action action) { scene.loads = {{0, std::move(action)}}; }

inline void run(Ensemble& bodies, int steps) {
  for (int i = 0; i < steps; ++i) bodies.step();
}

inline double distance(const BodyState& a, const BodyState& b) {
  return maxDifference(toField(a.displacement), toField(b.displacement));
}

}  // namespace elastune::test
