#include <doctest/doctest.h>

#include "core/mesh/box_mesh.h"
#include "core/model/model.h"
#include "render/picture.h"
#include "tests/support.h"

namespace elastune {
namespace {

ShadedMesh shade(const Surface& surface, const Vec3& eye) {
  return ShadedSurface(surface).pose(surface.vertices, std::vector<Colour>(surface.vertices.size()), eye);
}

TEST_CASE("a box keeps its sharp edges, and only its visible faces are drawn") {
  const ShadedMesh mesh = shade(shapeOfTets(makeBoxMesh({{1, 1, 1}, {2, 2, 2}})).surface, {0.5, 0.5, 9});
  CHECK(mesh.vertices.size() == 6 * 9);
  CHECK(mesh.triangles.size() == 3 * 8);
  CHECK(mesh.outline.size() == 2 * 8);
  for (const unsigned index : mesh.triangles)
    CHECK(mesh.vertices[index].normal == std::array<float, 3>{0, 0, 1});
}

TEST_CASE("a gentle fold is smooth, and an open surface is lit on the side that is seen") {
  const Surface roof{{{0, 0, 0}, {0, 1, 0}, {-1, 0, -0.2}, {1, 0, -0.2}}, {{0, 1, 2}, {1, 0, 3}}};
  for (const double side : {1.0, -1.0}) {
    const ShadedMesh mesh = shade(roof, {0, 0, 9 * side});
    CHECK(mesh.vertices.size() == 4);
    CHECK(mesh.triangles.size() == 6);
    CHECK(mesh.vertices[0].normal[2] == test::approx(side));
  }
}

TEST_CASE("the shadow lies under the body, and fades as that rises") {
  const Surface surface = shapeOfTets(makeBoxMesh({})).surface;
  const auto shadowAt = [&](double height) {
    return contactShadow({{0.5, -height, 0.5}, 2}, surface.vertices, surface.triangles);
  };
  constexpr int kMiddle = ContactShadow::kSize * (ContactShadow::kSize + 1) / 2;
  CHECK(shadowAt(0).darkness[kMiddle] > 2 * shadowAt(1).darkness[kMiddle]);
  CHECK(shadowAt(1).darkness[kMiddle] > 0);
  CHECK(shadowAt(0).darkness.front() == 0);
  CHECK(shadowAt(0).darkness[ContactShadow::kSize / 2] <= 2);
}

}  // namespace
}  // namespace elastune
