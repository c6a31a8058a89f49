#pragma once

#include "core/scene/scene.h"

namespace elastune {

/// "y", "z", "x", "-y", "-z", "-x": the names in files, in the order of UpAxis.
std::vector<std::string> upAxisNames();

/// A point of a file after the shortest rotation that takes `up` to +y. For −y that is about x.
Vec3 turnedUp(const Vec3& point, UpAxis up);

/// The inverse of turnedUp.
Vec3 turnedBack(const Vec3& point, UpAxis up);

/// The quarter turns and the scaling that take one placement of a body to another. Lengths follow the scale,
/// and forces its square, so that they strain the body as before.
struct Placement {
  UpAxis from = UpAxis::Y, to = UpAxis::Y;
  double scale = 1;

  Vec3 turned(const Vec3& v) const { return turnedUp(turnedBack(v, from), to); }
  Vec3 length(const Vec3& v) const { return scale * turned(v); }
  Vec3 force(const Vec3& v) const { return scale * scale * turned(v); }

  void apply(Vec3& point) const { point = length(point); }
  void apply(Box& box) const { box = boundsOf({length(box.low), length(box.high)}); }
  void apply(Sphere& sphere) const { sphere = {length(sphere.centre), scale * sphere.radius}; }
  void apply(Grip& grip) const { grip = {length(grip.centre), scale * grip.radius}; }
  void apply(Selection& selection) const;
  void apply(Pin& pin) const;
  void apply(Region& region) const;
  void apply(Force& force) const;
  void apply(Pull& pull) const;
  void apply(Twist& twist) const;
  void apply(Obstacle& obstacle) const;
  template <class Item>
  void apply(std::vector<Item>& items) const {
    for (Item& item : items) apply(item);
  }
};

/// From a file's own frame into the scene's.
inline Placement placementOf(const FileMesh& file) { return {UpAxis::Y, file.up, file.scale}; }

}  // namespace elastune
