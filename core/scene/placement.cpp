#include "core/scene/placement.h"

namespace elastune {

std::vector<std::string> upAxisNames() { return {"y", "z", "x", "-y", "-z", "-x"}; }

Vec3 turnedUp(const Vec3& point, UpAxis up) {
  const auto [x, y, z] = point;
  switch (up) {
    case UpAxis::Z:
      return {x, z, -y};
    case UpAxis::X:
      return {-y, x, z};
    case UpAxis::MinusY:
      return {x, -y, -z};
    case UpAxis::MinusZ:
      return {x, -z, y};
    case UpAxis::MinusX:
      return {y, -x, z};
    case UpAxis::Y:
      break;
  }
  return point;
}

// Four applications of turnedUp are the identity, so three are its inverse.
Vec3 turnedBack(const Vec3& point, UpAxis up) { return turnedUp(turnedUp(turnedUp(point, up), up), up); }

void Placement::apply(Selection& selection) const {
  if (auto* box = std::get_if<Box>(&selection)) apply(*box);
  if (auto* spheres = std::get_if<std::vector<Sphere>>(&selection)) apply(*spheres);
  if (auto* simplices = std::get_if<Simplices>(&selection)) apply(simplices->points);
}

void Placement::apply(Pin& pin) const {
  apply(pin.select);
  apply(pin.except);
  apply(pin.move);
  const Vec3 mask = turned({pin.axes[0] ? 1.0 : 0.0, pin.axes[1] ? 1.0 : 0.0, pin.axes[2] ? 1.0 : 0.0});
  pin.axes = {mask.x != 0, mask.y != 0, mask.z != 0};
  if (pin.turn) pin.turn = {turned(pin.turn->axis), length(pin.turn->centre), pin.turn->degrees};
}

void Placement::apply(Region& region) const {
  apply(region.select);
  apply(region.except);
}

void Placement::apply(Force& force) const {
  apply(force.select);
  force.total = this->force(force.total);
}

void Placement::apply(Pull& pull) const {
  apply(pull.grip);
  pull.value = pull.control == Control::Force ? force(pull.value) : length(pull.value);
}

void Placement::apply(Twist& twist) const {
  apply(twist.grip);
  twist.axis = turned(twist.axis);
  if (twist.control == Control::Force) twist.value *= std::pow(scale, 3);
}

void Placement::apply(Obstacle& obstacle) const {
  if (auto* plane = std::get_if<Plane>(&obstacle.shape))
    *plane = {length(plane->point), turned(plane->normal)};
  if (auto* ball = std::get_if<Sphere>(&obstacle.shape)) apply(*ball);
  if (obstacle.thrust) obstacle.thrust->force = force(obstacle.thrust->force);
  apply(obstacle.move);
}

}  // namespace elastune
