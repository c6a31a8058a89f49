#include "render/props.h"

#include <algorithm>
#include <numbers>

namespace elastune {
namespace {

struct Ring {
  Vec3 centre;
  Vec3 axis;  ///< of unit length
  double radius = 0;
};

/// The closed surface through these rings. It faces outward where it runs along their axes.
Surface tubeThrough(const std::vector<Ring>& rings, int sides) {
  Surface surface;
  Vec3 u = perpendicularTo(rings.front().axis);
  for (const auto& [centre, axis, radius] : rings) {
    u = normalized(u - dot(u, axis) * axis);
    const int first = static_cast<int>(surface.vertices.size());
    for (int side = 0; side < sides; ++side) {
      const double angle = 2 * std::numbers::pi * side / sides;
      surface.vertices.push_back(centre + radius * rotated(u, axis, angle));
      if (first == 0) continue;
      const int here = first + side, next = first + (side + 1) % sides;
      surface.triangles.push_back({here - sides, next - sides, next});
      surface.triangles.push_back({here - sides, next, here});
    }
  }
  // An open surface would be lit on both sides, whose normals cancel along its outline.
  const int last = static_cast<int>(surface.vertices.size()) - sides;
  for (int side = 1; side + 1 < sides; ++side) {
    surface.triangles.push_back({0, side + 1, side});
    surface.triangles.push_back({last, last + side, last + side + 1});
  }
  return surface;
}

}  // namespace

Surface arrowSurface(const Arrow& arrow) {
  constexpr int kSides = 16;
  const Vec3 last = arrow.via.empty() ? arrow.from : arrow.via.back(), axis = normalized(arrow.to - last);
  const double radius = std::min(arrow.radius, norm(arrow.to - last) / (arrow.via.empty() ? 10 : 7.1));
  const Vec3 first = arrow.via.empty() ? axis : normalized(arrow.via.front() - arrow.from);
  std::vector<Ring> rings = {{arrow.from, first, 0.01 * radius}, {arrow.from, first, radius}};
  for (const Vec3& bend : arrow.via) rings.push_back({bend, normalized(bend - rings.back().centre), radius});
  const Vec3 neck = arrow.to - 7 * radius * axis;
  rings.insert(rings.end(),
               {{neck, axis, radius}, {neck, axis, 2.9 * radius}, {arrow.to, axis, 0.01 * radius}});
  return tubeThrough(rings, kSides);
}

Surface propSurface(const Prop& prop) {
  constexpr int kSides = 48, kBallRings = 24;
  constexpr double kThickness = 0.035;  // of a plate's radius
  const auto& [centre, radius, normal, colour] = prop;
  if (normal != Vec3{}) {
    const Vec3 back = centre - kThickness * radius * normal;
    return tubeThrough({{back, normal, 1e-4 * radius},
                        {back, normal, radius},
                        {centre, normal, radius},
                        {centre, normal, 1e-4 * radius}},
                       kSides);
  }
  std::vector<Ring> rings;
  for (int ring = 0; ring <= kBallRings; ++ring) {
    const double angle = std::numbers::pi * std::clamp(1.0 * ring / kBallRings, 1e-3, 1 - 1e-3);
    rings.push_back({centre - Vec3{0, radius * std::cos(angle), 0}, {0, 1, 0}, radius * std::sin(angle)});
  }
  return tubeThrough(rings, kSides);
}

}  // namespace elastune
