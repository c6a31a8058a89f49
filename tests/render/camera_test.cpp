#include "render/camera.h"
#include "tests/support.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "core/mesh/box_mesh.h"
#include "core/model/model.h"
#include "render/picking.h"

namespace elastune {
namespace {

using elastune::test::approx;

const Camera kCamera{{0.3, -0.2, 0.1}, 4, 0.7, 0.4};

TEST_CASE("rays, projection and the matrix agree") {
  const Ray ray = kCamera.rayThrough({0.4, -0.7});
  const Vec3 point = ray.origin + 3.5 * ray.direction;
  CHECK(kCamera.project(point)->x == approx(0.4));
  CHECK(kCamera.project(point)->y == approx(-0.7));
  CHECK_FALSE(kCamera.project(ray.origin - ray.direction));

  for (const double aspect : {0.5, 2.0}) {
    const auto matrix = kCamera.viewProjection(aspect, 1);
    const auto clip = [&](int row) {
      return matrix[row] * point.x + matrix[4 + row] * point.y + matrix[8 + row] * point.z + matrix[12 + row];
    };
    CHECK(clip(0) / clip(3) == approx(aspect > 1 ? 0.2 : 0.4));
    CHECK(clip(1) / clip(3) == approx(aspect > 1 ? -0.7 : -0.35));
    CHECK(std::abs(clip(2) / clip(3)) < 1);
  }
}

TEST_CASE("a dragged point stays under the cursor") {
  const Vec3 anchor{1, 0.2, -0.4};
  const Vec3 shift = kCamera.shiftAt(anchor, {0.25, 0.1});
  CHECK(std::abs(dot(shift, kCamera.back())) < 1e-12);
  CHECK(kCamera.project(anchor + shift)->x == approx(kCamera.project(anchor)->x + 0.25));
  CHECK(kCamera.project(anchor + shift)->y == approx(kCamera.project(anchor)->y + 0.1));
}

TEST_CASE("framing fills most of the view at any scale") {
  for (const double scale : {0.01, 1.0, 100.0}) {
    const std::vector<Vec3> points = makeBoxMesh({scale * Vec3{3, 1, 2}}).vertices;
    Camera camera;
    camera.frame(points);
    double furthest = 0;
    for (const Vec3& point : points) {
      furthest = std::max({furthest, std::abs(camera.project(point)->x), std::abs(camera.project(point)->y)});
    }
    CHECK(furthest > 0.6);
    CHECK(furthest < 0.9);
  }
}

TEST_CASE("picking finds the nearest deformed point, and where it rests") {
  const Surface surface = shapeOfTets(makeBoxMesh({})).surface;
  std::vector<Vec3> stretched = surface.vertices;
  for (Vec3& vertex : stretched) vertex.x *= 4;
  const std::optional<Hit> hit = pickSurface(surface, stretched, {{3, 0.4, 5}, {0, 0, -1}});
  REQUIRE(hit);
  CHECK(norm(hit->position - Vec3{3, 0.4, 1}) < 1e-12);
  CHECK(norm(hit->rest - Vec3{0.75, 0.4, 1}) < 1e-12);
  CHECK(pickSurface(surface, stretched, {{4.01, 1, 5}, {0, 0, -1}}, 0.01).value().rest.x == 1);
  CHECK_FALSE(pickSurface(surface, stretched, {{4.1, 0.4, 5}, {0, 0, -1}}));
  CHECK_FALSE(pickSurface(surface, stretched, {{3, 0.4, 5}, {0, 0, 1}}));
}

}  // namespace
}  // namespace elastune
