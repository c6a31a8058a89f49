#include "core/scene/edit/load_editing.h"

#include <algorithm>

namespace elastune {

bool isToolLoad(const Load& load) { return load.as<Force>() == nullptr && load.as<Pressure>() == nullptr; }

Scene withoutLoad(Scene scene, int id) {
  std::erase_if(scene.loads, [&](const Load& load) { return load.id == id; });
  return scene;
}

Scene withoutToolLoads(Scene scene) {
  std::erase_if(scene.loads, [](const Load& load) { return isToolLoad(load) && load.drives(); });
  return scene;
}

double groundHeight(const Model& model, const PinMarks& pins) {
  const Box body = boundsOf(model.surface.vertices);
  return body.low.y - (pins.bounds.high.y < body.centre().y ? 0 : 0.25 * body.diagonal());
}

Drop dropFor(const Scene& scene, const Model& model) {
  constexpr double kOfDiagonal = 1.0 / 6;
  constexpr int kSteps = 64;
  const Floor floor = scene.floor.value_or(Floor{groundHeight(model, markPins(model, scene.pins))});
  const double step = kOfDiagonal * boundsOf(model.surface.vertices).diagonal() / kSteps;
  const std::vector<Obstacle> obstacles = loadsOf<Obstacle>(scene);
  const auto blocks = [&](double height) {
    return std::ranges::any_of(obstacles, [&](const Obstacle& obstacle) {
      return !obstacle.pushes() && std::ranges::any_of(model.surface.vertices, [&](const Vec3& vertex) {
        return obstacle.gapAt(vertex + Vec3{0, height, 0}) < 0;
      });
    });
  };
  int steps = 1;
  while (steps < kSteps && !blocks((steps + 1) * step)) ++steps;
  return {steps * step, floor};
}

Scene dropped(Scene scene, const Drop& drop) {
  std::erase_if(scene.loads,
                [](const Load& load) { return load.drives() && load.as<Pressure>() == nullptr; });
  scene.drop = drop.height;
  if (!scene.floor) scene.floor = drop.floor;
  if (scene.gravity == Vec3{}) scene.gravity = Scene().gravity;
  return scene;
}

}  // namespace elastune
