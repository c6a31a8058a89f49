#include "core/io/volume/clean_mesh.h"
#include "tests/support.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <utility>

#include "core/base/error.h"
#include "core/mesh/box_mesh.h"

using namespace elastune;

namespace {

RawMesh renumbered(RawMesh raw, std::mt19937& random) {
  const std::vector<Vec3> points = raw.vertices;
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), random);
  for (size_t v = 0; v < points.size(); ++v) raw.vertices[order[v]] = points[v];
  for (RawCell& cell : raw.cells) {
    for (int& corner : raw.cornersOf(cell)) corner = order[corner];
  }
  return raw;
}

/// Hexahedra along x with a section of 1 by `thickness`, which turns by `twist` from each to the next. The
/// bar is two cells thick and six units long.
RawMesh twistedBar(double thickness, double twist) {
  RawMesh raw;
  for (int x = 0; x <= 6; ++x) {
    for (const double z : {-0.5, 0.0, 0.5}) {
      for (const double y : {-0.5, 0.5})
        raw.vertices.push_back(rotated({1.0 * x, y, z * thickness}, {1, 0, 0}, x * twist));
    }
  }
  for (int p = 0; p < 36; p += 2) {
    if (p % 6 < 4)
      raw.cells.push_back({CellShape::Hexahedron, {p, p + 6, p + 7, p + 1, p + 2, p + 8, p + 9, p + 3}});
  }
  return raw;
}

/// Each cell with its own copies of its corners, moved by up to `noise`.
RawMesh unmerged(RawMesh raw, double noise) {
  const std::vector<Vec3> points = std::exchange(raw.vertices, {});
  for (RawCell& cell : raw.cells) {
    for (int& corner : raw.cornersOf(cell)) {
      raw.vertices.push_back(points[corner] + Vec3{1, -1, 1} * noise * std::sin(raw.vertices.size()));
      corner = static_cast<int>(raw.vertices.size()) - 1;
    }
  }
  return raw;
}

/// One closed surface without holes, and so no crack: V − E + F = 2.
bool isLikeABall(const Shape& model) {
  return 2 * model.surface.vertices.size() == model.surface.triangles.size() + 4;
}

}  // namespace

TEST_CASE("hexahedra, wedges and pyramids split conformingly however their vertices are numbered") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 50; ++trial) {
    // Three unit cubes in a row: a hexahedron, six pyramids around a centre, and two wedges.
    std::vector<Vec3> points = makeBoxMesh({{3, 1, 1}, {3, 1, 1}}).vertices;
    points.push_back({1.5, 0.5, 0.5});
    std::vector<RawCell> cells{{CellShape::Hexahedron, {0, 4, 6, 2, 1, 5, 7, 3}},
                               {CellShape::Wedge, {8, 12, 14, 9, 13, 15}},
                               {CellShape::Wedge, {8, 14, 10, 9, 15, 11}}};
    for (const auto& [a, b, c, d] :
         {Tet{4, 6, 7, 5}, {8, 9, 11, 10}, {4, 5, 9, 8}, {6, 10, 11, 7}, {4, 8, 10, 6}, {5, 7, 11, 9}}) {
      cells.push_back({CellShape::Pyramid, {a, b, c, d, 16}});
    }
    const Shape model = cleanMesh(renumbered({.vertices = points, .cells = cells}, random), "row");
    CHECK(totalVolume(model.tets) == test::approx(3));
    CHECK(model.surface.triangles.size() == 28);
    CHECK(model.notes == std::vector<std::string>{"Hexahedra, wedges and pyramids split into tets: 9."});
  }
}

TEST_CASE("a thin twisted bar has its volume however it is numbered, and its vertices come first") {
  constexpr double kThickness = 0.02;
  constexpr double kTwist = 15 * kDegree;
  // Between two sections the area is that of (1 − s) I + s R, whose mean determinant is (2 + cos θ) / 3.
  const double volume = 6 * kThickness * (2 + std::cos(kTwist)) / 3;
  std::mt19937 random(5);
  for (int trial = 0; trial < 100; ++trial) {
    RawMesh raw = twistedBar(kThickness, kTwist);
    if (trial % 2 == 1) {  // two wedges for each hexahedron, with the warped faces as their quads
      for (const RawCell& cell : std::exchange(raw.cells, {})) {
        const auto& [a, b, c, d, e, f, g, h] = cell.corners;
        raw.cells.push_back({CellShape::Wedge, {a, d, h, b, c, g}});
        raw.cells.push_back({CellShape::Wedge, {a, h, e, b, g, f}});
      }
    }
    raw = renumbered(raw, random);
    const Shape model = cleanMesh(raw, "bar");
    CHECK(totalVolume(model.tets) == test::approx(volume).epsilon(1e-9));
    CHECK(isLikeABall(model));
    CHECK(std::equal(raw.vertices.begin(), raw.vertices.end(), model.tets.vertices.begin()));
  }
}

TEST_CASE("a flat pyramid on a warped base has its volume") {
  std::mt19937 random(7);
  const RawMesh raw{.vertices = {{-1, -1, 0.3}, {1, -1, -0.3}, {1, 1, 0.3}, {-1, 1, -0.3}, {0, 0, 0.03}},
                    .cells = {{CellShape::Pyramid, {0, 1, 2, 3, 4}}}};
  for (int trial = 0; trial < 10; ++trial)
    CHECK(totalVolume(cleanMesh(renumbered(raw, random), "a").tets) == test::approx(0.04));
}

TEST_CASE("cells that a fan splits well get no new vertex") {
  const RawMesh raw = twistedBar(1, 2 * kDegree);
  const Shape model = cleanMesh(raw, "bar");
  CHECK(model.tets.vertices == raw.vertices);
  CHECK(model.tets.tets.size() == 6 * raw.cells.size());
}

TEST_CASE("a node set takes the centres of its faces, and a repeated cell counts once") {
  RawMesh raw{.vertices = {{0, 0, 0},
                           {1, 0, 0.2},
                           {1, 1, 0},
                           {0, 1, 0.2},
                           {0, 0, 0.01},
                           {1, 0, 0.21},
                           {1, 1, 0.01},
                           {0, 1, 0.21}},
              .groups = {{.name = "bottom", .vertices = {0, 1, 2, 3}}}};
  raw.cells.assign(2, {CellShape::Hexahedron, {0, 1, 2, 3, 5, 6, 7, 4}});
  std::rotate(raw.vertices.begin() + 4, raw.vertices.begin() + 7, raw.vertices.end());
  const Shape model = cleanMesh(raw, "a");
  CHECK(totalVolume(model.tets) == test::approx(0.01));
  CHECK(model.groups.front().points.size() == 5);
}

TEST_CASE("cells that share no points are welded, and other loose parts are only reported") {
  const RawMesh bar = twistedBar(1, 0);
  for (const double noise : {0.0, 1e-6}) {
    const Shape model = cleanMesh(unmerged(bar, noise), "a");
    CHECK(model.tets.vertices.size() == bar.vertices.size());
    CHECK(isLikeABall(model));
    CHECK(model.notes.front().ends_with("welded: 54."));
  }
  const auto checkStaysApart = [](const RawMesh& raw, const std::string& parts) {
    const Shape model = cleanMesh(raw, "a");
    CHECK(model.tets.vertices == raw.vertices);
    CHECK(model.notes.back() == "Loose parts, which share no vertex and move on their own: " + parts + ".");
  };
  RawMesh instances = unmerged(bar, 0);
  instances.hasSeparateParts = true;
  checkStaysApart(instances, "12");

  RawMesh alongAnEdge = bar;
  alongAnEdge.cells = {bar.cells[0], bar.cells[3]};
  checkStaysApart(unmerged(alongAnEdge, 0), "2");

  RawMesh cracked = bar;
  cracked.vertices.insert(cracked.vertices.end(), bar.vertices.begin(), bar.vertices.begin() + 12);
  cracked.vertices.erase(cracked.vertices.begin(), cracked.vertices.begin() + 6);
  for (size_t c = 0; c < cracked.cells.size(); ++c) {
    for (int& corner : cracked.cells[c].corners) corner += c < 2 ? 36 : -6;
  }
  checkStaysApart(cracked, "2");
}

TEST_CASE("each repair is made and noted, and the vertices keep their order") {
  constexpr auto kTet = CellShape::Tetrahedron;
  const Shape model =
      cleanMesh({.vertices = {{0, 0, 0}, {9, 9, 9}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 0}},
                 .cells = {{kTet, {0, 3, 2, 4}}, {kTet, {0, 2, 3, 4}}, {kTet, {0, 2, 3, 5}}, {}}},
                "untidy");
  CHECK(model.tets.vertices == std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
  CHECK(totalVolume(model.tets) == test::approx(1.0 / 6));
  CHECK(model.notes == std::vector<std::string>{"Flipped tets reoriented: 1.", "Degenerate tets dropped: 1.",
                                                "Repeated tets dropped: 1.",
                                                "Points, lines and faces dropped: 1.",
                                                "Unused vertices dropped: 2."});
}

TEST_CASE("a mesh of points and lines alone is refused") {
  CHECK_THROWS_WITH_AS(cleanMesh({.cells = {{}}}, "shell.msh"),
                       doctest::Contains("shell.msh: the file has no volume"), InputError);
}
