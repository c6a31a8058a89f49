#include "core/mesh/sliver_tree.h"

#include <doctest/doctest.h>

#include <random>
#include <set>

#include "bench/sliver_rods.h"
#include "core/mesh/embedding.h"
#include "core/mesh/lattice_pieces.h"
#include "core/model/model.h"
#include "tests/support.h"

using namespace elastune;

TEST_CASE("bundles of slivers give the winding number of their triangles") {
  Surface surface = bench::sliverRods(2, 100, 4);
  SUBCASE("closed") {}
  SUBCASE("with holes") { surface = bench::withHoles(surface, 7); }
  SUBCASE("caps cut from one corner, into triangles without a short side") {
    for (Triangle& triangle : surface.triangles) {
      if (triangle[0] % 202 < 2) triangle[0] += 2;
    }
  }
  std::vector<TriangleCorners> triangles;
  triangles.reserve(surface.triangles.size());
  for (const auto& [a, b, c] : surface.triangles)
    triangles.push_back({surface.vertices[a], surface.vertices[b], surface.vertices[c]});
  const SliverTree tree(triangles);
  std::mt19937 random(1);
  const auto between = [&](double low, double high) {
    return low + (high - low) * 0x1p-32 * static_cast<double>(random());
  };
  double coarse = 0, fine = 0;
  for (int sample = 0; sample < 400; ++sample) {
    const Vec3 point{between(-0.5, 1.5), between(-0.5, 1.5), between(-0.2, 4.2)};
    double exact = 0;
    for (const TriangleCorners& triangle : triangles) exact += solidAngle(triangle, point);
    coarse = std::max(coarse, std::abs(tree.solidAngleAt(point, 2) - exact));
    fine = std::max(fine, std::abs(tree.solidAngleAt(point, 5) - exact));
  }
  // Half the doubt that WindingNumber allows each pass.
  CHECK(coarse / (4 * std::numbers::pi) < 0.1);
  CHECK(fine / (4 * std::numbers::pi) < 0.02);
}

TEST_CASE("rods of slivers keep their volume and stay apart") {
  Surface surface = bench::sliverRods(2, 120, 5);
  const double volume = enclosedVolume(surface);
  SUBCASE("closed") {}
  SUBCASE("slanting") { surface = bench::slanted(surface); }
  const TetMesh lattice = tetsOf(shapeOfSurface(surface), 3000);
  CHECK(totalVolume(lattice) / volume == test::approx(1).scale(0).epsilon(0.02));
  CHECK(std::ranges::max(connectedParts(lattice)) == 3);
}

TEST_CASE("a rod with slivers missing keeps its volume") {
  const Surface rod = bench::slanted(bench::sliverRods(1, 400, 5));
  const TetMesh lattice = tetsOf(shapeOfSurface(bench::withHoles(rod, 20)), 3000);
  CHECK(totalVolume(lattice) / enclosedVolume(rod) == test::approx(1).scale(0).epsilon(0.02));
}

TEST_CASE("the count of occupied cells is that of the cells with a piece") {
  const Solid solid(bench::slanted(bench::withHoles(bench::sliverRods(2, 40, 5), 50)));
  const Lattice lattice = fitLattice(boundsOf(solid.surface.vertices), 0.2, 0.1);
  std::set<CellIndex> cells;
  for (const Piece& piece : cutIntoPieces(solid, lattice, 1, nullptr).pieces) cells.insert(piece.cell);
  CHECK(countOccupiedCells(solid, lattice, nullptr) == cells.size());
}
