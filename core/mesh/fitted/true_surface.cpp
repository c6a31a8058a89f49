#include "core/mesh/fitted/true_surface.h"

#include <unordered_map>

namespace elastune {
namespace {

std::vector<Vec3> normalsOf(const Surface& surface) {
  std::vector<Vec3> normals;
  normals.reserve(surface.triangles.size());
  for (const Triangle& t : surface.triangles) normals.push_back(normalized(areaOf(surface.vertices, t)));
  return normals;
}

}  // namespace

TrueSurface::TrueSurface(Surface surface, bool rough)
    : surface_(std::move(surface)),
      diagonal_(boundsOf(surface_.vertices).diagonal()),
      normals_(normalsOf(surface_)),
      creases_(rough ? std::vector<Edge>() : findCreases()),
      triangleTree_(surface_.vertices, surface_.triangles),
      creaseTree_(surface_.vertices, creases_) {}

std::vector<Edge> TrueSurface::findCreases() {
  std::vector<Edge> creases;
  std::unordered_map<Edge, int, EdgeHash> first;
  for (int t = 0; t < std::ssize(normals_); ++t) {
    const Triangle& own = surface_.triangles[t];
    for (int k = 0; k < 3; ++k) {
      const int a = own.at(k), b = own.at((k + 1) % 3);
      const auto [entry, isNew] = first.try_emplace(edgeOf(a, b), t);
      const Vec3& other = normals_[entry->second];
      if (isNew) continue;
      constexpr double kFlatSine = 0.02;
      const double turn =
          dot(cross(normals_[t], other), normalized(surface_.vertices[b] - surface_.vertices[a]));
      hollow_ = hollow_ || turn < -kFlatSine;
      if (dot(other, normals_[t]) > kCreaseCosine) continue;
      creases.push_back(entry->first);
      notches_.push_back(turn < 0);
    }
  }
  return creases;
}

std::optional<Vec3> TrueSurface::nearest(const Vec3& point, const Vec3& normal, double reach) const {
  constexpr double kLeastCosine = 0.5;
  const auto hit =
      triangleTree_.nearest(point, reach, [&](int t) { return dot(normals_[t], normal) > kLeastCosine; });
  return hit ? std::optional(hit->point) : std::nullopt;
}

std::optional<Vec3> TrueSurface::nearestOnCrease(const Vec3& point, double reach) const {
  const auto hit = creaseTree_.nearest(point, reach);
  return hit ? std::optional(hit->point) : std::nullopt;
}

double TrueSurface::distanceTo(const Vec3& point) const {
  const auto hit = triangleTree_.nearest(point);
  return hit ? norm(hit->point - point) : Box::kFar;
}

bool TrueSurface::hasNotchNear(const Vec3& point, double reach) const {
  return creaseTree_.nearest(point, reach, [&](int crease) -> bool { return notches_[crease]; }).has_value();
}

}  // namespace elastune
