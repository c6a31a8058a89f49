#pragma once

#include "core/scene/batch.h"
#include "core/scene/body_pair.h"
#include "core/scene/box_scene.h"
#include "core/scene/models.h"

namespace elastune::test {

inline Outcome settle(const Scene& scene) {
  return solveStatic(scene, *loadModel(scene.mesh), Material(scene.materials[0]));
}

inline Outcome swing(const Scene& scene, int steps) {
  return runSteps(scene, *loadModel(scene.mesh), Material(scene.materials[0]), steps);
}

inline void run(BodyPair& pair, int steps) {
  for (int i = 0; i < steps; ++i) pair.step();
}

inline double distance(const BodySnapshot& a, const BodySnapshot& b) {
  return maxDifference(toField(a.displacement), toField(b.displacement));
}

}  // namespace elastune::test
