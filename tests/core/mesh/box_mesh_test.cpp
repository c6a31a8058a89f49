#include "core/mesh/box_mesh.h"
#include "tests/support.h"

#include <doctest/doctest.h>

#include "core/base/error.h"
#include "core/mesh/surface_repair.h"
#include "core/model/model.h"

using namespace elastune;

TEST_CASE("a box mesh fills its box with positive tets that meet face to face") {
  for (const Split split : {Split::Diagonal, Split::Mirrored}) {
    const TetMesh mesh = makeBoxMesh({{2, 1, 3}, {4, 3, 2}, split});
    REQUIRE(mesh.tets.size() == 6 * 24);
    for (const Tet& tet : mesh.tets) CHECK(tetVolume(mesh.vertices, tet) == test::approx(6.0 / 144));
    CHECK(boundaryFaces(mesh).size() == 4 * (4 * 3 + 3 * 2 + 2 * 4));
    CHECK(mesh.vertices[(2 * 4 + 3) * 3 + 1] == Vec3{1, 1, 1.5});

    CHECK(enclosedVolume(shapeOfTets(mesh).surface) == test::approx(6));
  }
}

TEST_CASE("every mirrored cell of a 2 x 2 x 2 box has its diagonal at the centre") {
  const TetMesh mesh = makeBoxMesh({{2, 2, 2}, {2, 2, 2}});
  for (const Tet& tet : mesh.tets) CHECK(mesh.vertices[tet[3]] == Vec3{1, 1, 1});
}

TEST_CASE("impossible boxes are refused") {
  CHECK_THROWS_AS(makeBoxMesh({{1, 0, 1}, {1, 1, 1}}), InputError);
  CHECK_THROWS_AS(makeBoxMesh({{1, 1, 1}, {1, 0, 1}}), InputError);
  CHECK_THROWS_AS(makeBoxMesh({{1, 1, 1}, {2000, 2000, 2000}}), InputError);
}

TEST_CASE("face neighbours point back at each other") {
  const auto neighbours = faceNeighbours(makeBoxMesh({{1, 1, 1}, {2, 3, 2}}));
  for (int t = 0; t < static_cast<int>(neighbours.size()); ++t) {
    for (const int other : neighbours[t]) {
      if (other < 0) continue;
      int back = 0;
      for (const int candidate : neighbours[other]) back += candidate == t ? 1 : 0;
      CHECK(back == 1);
    }
  }
}
