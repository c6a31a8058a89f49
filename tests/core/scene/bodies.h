#pragma once

#include "core/scene/batch.h"
#include "core/scene/body_pair.h"
#include "core/scene/models.h"

namespace elastune::test {

/// The vertices in the plane at `position` along `axis`.
inline Selection plane(int axis, double position) {
  Box box{{-1e9, -1e9, -1e9}, {1e9, 1e9, 1e9}};
  box.low[axis] = box.high[axis] = position;
  return box;
}

/// A box held at x = 0, without gravity, with a probe in the middle of its free end.
inline Scene clampedBox(const BoxSpec& box, std::vector<MaterialSpec> materials) {
  Scene scene{box};
  scene.gravity = {};
  scene.pins = {{plane(0, 0)}};
  scene.probes = {{box.size.x, box.size.y / 2, box.size.z / 2}};
  scene.materials = std::move(materials);
  return scene;
}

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
