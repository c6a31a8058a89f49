#pragma once

#include "core/scene/scene.h"

namespace elastune {

/// The vertices in the plane at `position` along `axis`.
inline Selection plane(int axis, double position) {
  Box box{{-1e9, -1e9, -1e9}, {1e9, 1e9, 1e9}};
  box.low[axis] = box.high[axis] = position;
  return box;
}

/// The scene that tests and benchmarks start from: a box held at x = 0, without gravity, with a probe in the
/// middle of its free end.
inline Scene clampedBox(const BoxSpec& box, std::vector<MaterialSpec> materials) {
  Scene scene{box};
  scene.gravity = {};
  scene.pins = {{plane(0, 0)}};
  scene.probes = {{box.size.x, box.size.y / 2, box.size.z / 2}};
  scene.materials = std::move(materials);
  return scene;
}

}  // namespace elastune
