// Surfaces are cleaned and coarsened, and tets are curved, cut and halved, without changing the solid.
#include <doctest/doctest.h>

#include <random>

#include "core/mesh/box_mesh.h"
#include "core/mesh/fitted/clean_surface.h"
#include "core/mesh/fitted/coarse_surface.h"
#include "core/mesh/fitted/fitted_body.h"
#include "core/mesh/fitted/snapping.h"
#include "core/mesh/surface_repair.h"
#include "core/model/shape.h"
#include "tests/support.h"

namespace elastune::test {
namespace {

constexpr double kUnitBall = 4 * std::numbers::pi / 3;

Surface boxSurface(const Vec3& low, const Vec3& size, int cells = 1) {
  Surface surface = shapeOfTets(makeBoxMesh({size, {cells, cells, cells}})).surface;
  for (Vec3& vertex : surface.vertices) vertex += low;
  return weldedSurface(surface);
}

Surface unitBall() {
  Surface surface = boxSurface({-1, -1, -1}, {2, 2, 2}, 24);
  for (Vec3& vertex : surface.vertices) vertex = normalized(vertex);
  return surface;
}

/// A cube's tets, pushed out until their boundary follows the ball.
CurvedTets tetsInBall(const TrueSurface& ball) {
  TetMesh tets = makeBoxMesh({{2, 2, 2}, {4, 4, 4}});
  for (Vec3& p : tets.vertices) {
    p -= Vec3{1, 1, 1};
    p = std::max({std::abs(p.x), std::abs(p.y), std::abs(p.z)}) * normalized(p);
  }
  CurvedTets mesh(tets);
  snapToSurface(mesh, ball, {});
  return mesh;
}

double volumeWhere(const CurvedTets& mesh, const std::function<bool(const Vec3&)>& holds) {
  double volume = 0;
  for (const Cell& cell : fittedBody(mesh, CellBasis::CubicTet).mesh.cells)
    volume += holds(cell.positionOf(kTetMiddle)) ? cell.volume() : 0;
  return volume;
}

double wholeVolume(const CurvedTets& mesh) {
  return volumeWhere(mesh, [](const Vec3&) { return true; });
}

}  // namespace

TEST_CASE("curved tets fill a ball, and stay so through any splits") {
  CurvedTets mesh = tetsInBall(TrueSurface(unitBall()));
  const double volume = wholeVolume(mesh);
  CHECK(volume == approx(kUnitBall).epsilon(0.01));
  std::minstd_rand random(5);
  for (int i = 0; i < 40; ++i) {
    const int tet = static_cast<int>(random() % mesh.tets().size());
    mesh.bisect(tet);
    mesh.split(mesh.tets()[tet][0], mesh.tets()[tet][1], 0.02);
  }
  CHECK(wholeVolume(mesh) == approx(volume).epsilon(1e-12));
  const MeshedBody body = fittedBody(mesh, CellBasis::CubicTet);
  CHECK(enclosedVolume(body.surface) == approx(volume).epsilon(0.005));
  // Each cell finds its own points again, and reproduces a linear field there.
  double worst = 0;
  ShapeValues shape;
  for (const Cell& cell : body.mesh.cells) {
    for (const MaterialPoint& point : cell.points) {
      cell.evaluate(point.position, shape);
      Vec3 position, slopeOfX;
      for (size_t n = 0; n < cell.nodes.size(); ++n) {
        position += shape.values[n] * body.mesh.nodes[cell.nodes[n]];
        slopeOfX += body.mesh.nodes[cell.nodes[n]].x * shape.gradients[n];
      }
      worst = std::max({worst, norm(position - point.position), norm(slopeOfX - Vec3{1, 0, 0})});
    }
  }
  CHECK(worst < 1e-8);
}

TEST_CASE("cuts give a thin layer and a ball their volumes, and thinning keeps those") {
  std::vector<size_t> counts;
  for (const bool thins : {false, true}) {
    CAPTURE(thins);
    CurvedTets mesh(makeBoxMesh({{1, 1, 1}, {6, 6, 6}}));
    const Box layer{{0.1, 0.403, -1}, {0.9, 0.404, 0.7}};
    CHECK(cutAlong(mesh, layer, thins).size() == 5);
    CHECK(volumeWhere(mesh, [&](const Vec3& p) { return layer.nearest(p) == p; }) ==
          approx(0.8 * 0.001 * 0.7).epsilon(1e-9));
    CHECK(wholeVolume(mesh) == approx(1).epsilon(1e-12));
    counts.push_back(mesh.tets().size());

    CurvedTets other(makeBoxMesh({{1, 1, 1}, {6, 6, 6}}));
    const Vec3 centre{0.47, 0.52, 0.5};
    const auto isInside = [&](const Vec3& p) { return norm(p - centre) < 0.3; };
    const auto holds = [&](const std::vector<Vec3>& points) {
      std::vector<bool> inside;
      std::ranges::transform(points, std::back_inserter(inside), isInside);
      return inside;
    };
    cutAlong(other, {holds, [&](const Vec3& p) { return centre + 0.3 * normalized(p - centre); }}, thins);
    CHECK(volumeWhere(other, isInside) == approx(0.027 * kUnitBall).epsilon(0.02));
    CHECK(wholeVolume(other) == approx(1).epsilon(1e-12));
  }
  CHECK(counts[1] < 0.7 * static_cast<double>(counts[0]));
}

TEST_CASE("a coarse surface keeps a box's corners, and follows a ball") {
  const Surface box = coarseSurface(TrueSurface(boxSurface({}, {1, 2, 3}, 20)), 0, 1);
  CHECK(box.triangles.size() < 600);
  CHECK(enclosedVolume(box) == approx(6).epsilon(1e-12));
  const Surface ball = coarseSurface(TrueSurface(unitBall()), 0, 1);
  CHECK(ball.triangles.size() < 700);
  CHECK(enclosedVolume(ball) == approx(kUnitBall).epsilon(0.07));
  CHECK(cleanSurface(ball).value().triangles.size() == ball.triangles.size());
}

TEST_CASE("a hole is capped, overlapping parts are joined, and a cavity stays") {
  Surface open = boxSurface({}, {1, 1, 1}, 2);
  std::erase_if(open.triangles, [&](const Triangle& t) { return centroidOf(open.vertices, t).y == 1; });
  CHECK(enclosedVolume(cleanSurface(open).value()) == approx(1));

  Surface crossed = boxSurface({}, {3, 1, 1}), cavity = boxSurface({0.2, 0.2, 0.2}, {0.5, 0.5, 0.5});
  append(crossed, boxSurface({1, -1, 0}, {1, 3, 1}));
  for (Triangle& t : cavity.triangles) std::swap(t[0], t[1]);
  append(crossed, cavity);
  const TrueSurface joined(cleanSurface(crossed).value());
  CHECK(enclosedVolume(joined.surface()) == approx(5 - 0.125));
  CHECK(joined.hasNotchNear({1, 1, 0.5}, 0.01));
  CHECK(!joined.hasNotchNear({3, 1, 0.5}, 0.01));
}

TEST_CASE("a soup of triangles is wrapped") {
  Surface soup = boxSurface({}, {1, 1, 1}, 3);
  for (Triangle& t : soup.triangles) {
    const Vec3 middle = centroidOf(soup.vertices, t);
    for (int& corner : t) {
      soup.vertices.push_back(soup.vertices[corner] + 0.01 * (middle - soup.vertices[corner]));
      corner = static_cast<int>(soup.vertices.size()) - 1;
    }
  }
  CHECK(!cleanSurface(weldedSurface(soup)));
  const Surface wrap = wrapSurface(soup).surface;
  CHECK(enclosedVolume(wrap) == approx(1).epsilon(0.01));
  CHECK(cleanSurface(wrap).value().triangles.size() == wrap.triangles.size());
}

TEST_CASE("a wrap is made finer for a thin plate, and says what it loses of a foil") {
  const auto lossWith = [](double thickness) {
    Surface surface = boxSurface({}, {1, 1, 1}, 3);
    append(surface, boxSurface({0.9, 0.5, 0}, {1.1, thickness, 1}, 11));
    return wrapSurface(surface).lost;
  };
  CHECK(lossWith(0.02) < 0.03);
  CHECK(lossWith(1e-4) == approx(0.25).epsilon(0.1));
}

}  // namespace elastune::test
