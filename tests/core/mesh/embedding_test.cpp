#include "core/mesh/embedding.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <numbers>
#include <random>

#include "core/base/error.h"
#include "core/base/thread_limit.h"
#include "core/mesh/cells/conforming.h"
#include "core/mesh/implicit_shape.h"
#include "core/mesh/surface_repair.h"
#include "core/mesh/winding_number.h"
#include "core/model/model.h"
#include "tests/support.h"

using namespace elastune;

namespace {

constexpr int kTets = 3000;

Surface ball(double radius = 0.5) {
  return polygonize({.primitives = {{.balls = {{{0, 1, 0}, radius}}}}, .spacing = radius / 12});
}

Surface block(const Vec3& low, const Vec3& size) {
  Surface surface = shapeOfTets(makeBoxMesh({.size = size})).surface;
  for (Vec3& vertex : surface.vertices) vertex += low;
  return surface;
}

Surface joined(std::initializer_list<Surface> parts) {
  Surface surface;
  for (const Surface& part : parts) append(surface, part);
  return surface;
}

Surface insideOut(Surface surface) {
  for (Triangle& triangle : surface.triangles) std::swap(triangle[0], triangle[1]);
  return surface;
}

Surface tilted(Surface surface) {
  for (Vec3& p : surface.vertices) {
    p = {0.8 * p.x - 0.6 * p.y, 0.6 * p.x + 0.8 * p.y, p.z};
    p = {p.x, 0.96 * p.y - 0.28 * p.z, 0.28 * p.y + 0.96 * p.z};
  }
  return surface;
}

Model embedded(Surface surface, int tets = kTets, Progress* progress = nullptr) {
  const auto shape = std::make_shared<const Shape>(shapeOfSurface(std::move(surface)));
  const auto [lattice, tetOfVertex] = embedSurface(shape->surface, tets, progress);
  return {shape, {linearTets(lattice).mesh, shape->surface, tetOfVertex}};
}

int partCount(const Model& model) {
  const std::vector<int> parts = connectedParts(linearTetsOf(*model.mesh));
  return 1 + *std::max_element(parts.begin(), parts.end());
}

void checkEmbedding(const Surface& surface, double volume, int parts = 1) {
  const Model model = embedded(surface, kTets);
  CHECK(materialVolume(model) / volume == test::approx(1).scale(0).epsilon(0.02));
  CHECK(partCount(model) == parts);
}

}  // namespace

TEST_CASE("a sculpted ball is closed, faces outward and lies on the sphere") {
  Surface surface = ball();
  for (const Vec3& vertex : surface.vertices) CHECK(norm(vertex - Vec3{0, 1, 0}) == test::approx(0.5));
  const SurfaceTopology topology = orientSurface(surface);
  CHECK(topology.closed);
  CHECK(topology.turned == 0);
  CHECK(enclosedVolume(surface) == test::approx(std::numbers::pi / 6).scale(0).epsilon(0.01));
}

TEST_CASE("the winding number is 1 inside and 0 outside") {
  const WindingNumber winding(ball());
  for (const double x : {0.0, 0.3, 0.49}) CHECK(std::abs(winding.at({x, 1, 0}) - 1) < 0.1);
  for (const double x : {0.51, 0.8, 5.0}) CHECK(std::abs(winding.at({x, 1, 0})) < 0.1);
}

TEST_CASE("an embedded ball has the size asked for, its own volume, and every vertex inside a tet") {
  const Model model = embedded(ball(), kTets);
  const TetMesh lattice = linearTetsOf(*model.mesh);
  CHECK(model.shape->notes.empty());
  CHECK(static_cast<double>(lattice.tets.size()) == test::approx(kTets).epsilon(0.15));
  CHECK(materialVolume(model) / enclosedVolume(model.surface) == test::approx(1).scale(0).epsilon(0.01));
  for (size_t t = 0; t < lattice.tets.size(); ++t) {
    REQUIRE(tetVolume(model.nodes(), lattice.tets[t]) > 0);
    REQUIRE((lattice.fill[t] > 0.01 && lattice.fill[t] <= 1));
  }
  // Displacing every tet vertex by its own position doubles every surface position.
  const std::vector<Vec3> doubled = deformSurface(model, model.nodes());
  for (size_t v = 0; v < doubled.size(); ++v) {
    REQUIRE(norm(doubled[v] - 2 * model.surface.vertices[v]) < 1e-12);
    for (const double weight : model.attachments.weights(v)) REQUIRE(weight > -1e-9);
  }
}

TEST_CASE("damaged surfaces embed like the clean one") {
  Surface surface = ball();
  const double volume = enclosedVolume(surface);
  std::mt19937 random(1);
  SUBCASE("inside out") { surface = insideOut(surface); }
  SUBCASE("half of the triangles flipped") {
    for (Triangle& triangle : surface.triangles) {
      if (random() % 2 == 0) std::swap(triangle[0], triangle[1]);
    }
  }
  SUBCASE("a tenth of the triangles missing") {
    std::erase_if(surface.triangles, [&](const Triangle&) { return random() % 10 == 0; });
  }
  SUBCASE("one large hole") {
    std::erase_if(surface.triangles, [&](const Triangle& t) { return surface.vertices[t[0]].y > 1.46; });
  }
  SUBCASE("no two triangles joined") {
    Surface soup;
    for (const auto& [a, b, c] : surface.triangles) {
      Surface one{{surface.vertices[a], surface.vertices[b], surface.vertices[c]}, {{0, 1, 2}}};
      for (Vec3& vertex : one.vertices) vertex.x += 1e-6 * static_cast<double>(random() % 100);
      append(soup, one);
    }
    surface = soup;
  }
  SUBCASE("every triangle twice") { surface = joined({surface, surface}); }
  SUBCASE("a speck inside") { append(surface, block({0.013, 1.017, 0.011}, {1e-3, 1e-3, 1e-3})); }
  checkEmbedding(surface, volume);
}

TEST_CASE("parts that intersect or touch become one body, counted once") {
  const Surface cube = block({}, {1, 1, 1});
  const Surface shifted = block({0.5, 0.5, 0.5}, {1, 1, 1});
  checkEmbedding(joined({cube, shifted}), 1.875);
  checkEmbedding(joined({cube, insideOut(shifted)}), 1.875);
  checkEmbedding(joined({cube, block({1, 0, 0}, {1, 1, 1})}), 2);
}

TEST_CASE("a cavity stays empty") {
  const Surface hollow = joined({ball(), insideOut(ball(0.35))});
  checkEmbedding(hollow, enclosedVolume(hollow));
  checkEmbedding(insideOut(hollow), enclosedVolume(hollow));
}

TEST_CASE("a plate thinner than a cell keeps its volume") {
  checkEmbedding(block({}, {1, 0.002, 1}), 0.002);
  checkEmbedding(tilted(block({}, {1, 0.01, 1})), 0.01);
}

TEST_CASE("a hair between two blocks keeps them connected") {
  const Surface left = block({}, {1, 1, 1});
  const Surface right = block({3, 0, 0}, {1, 1, 1});
  checkEmbedding(tilted(joined({left, right})), 2, 2);
  checkEmbedding(tilted(joined({left, right, block({0.5, 0.4, 0.4}, {3, 0.002, 0.002})})), 2, 1);
}

TEST_CASE("a gap far narrower than a cell is not welded") {
  const Surface pair = joined({block({}, {0.53, 1, 1}), block({0.531, 0, 0}, {0.469, 1, 1})});
  checkEmbedding(pair, 0.999, 2);
  checkEmbedding(tilted(pair), 0.999, 2);
}

TEST_CASE("the prongs of a fork move independently") {
  const Model model = embedded(joined({block({}, {0.3, 0.3, 0.3}), block({0.02, 0.1, 0.02}, {0.1, 1, 0.2}),
                                       block({0.125, 0.1, 0.02}, {0.1, 1, 0.2})}),
                               kTets);
  CHECK(partCount(model) == 1);
  std::vector<int> prongOf(model.nodes().size());
  for (size_t v = 0; v < model.surface.vertices.size(); ++v) {
    if (model.surface.vertices[v].y < 1) continue;
    for (const int corner : model.attachments.columns(v))
      prongOf[corner] |= model.surface.vertices[v].x < 0.122 ? 1 : 2;
  }
  CHECK(std::count(prongOf.begin(), prongOf.end(), 3) == 0);
}

TEST_CASE("the embedding does not depend on the number of threads") {
  Surface open = ball();
  open.triangles.resize(open.triangles.size() - 200);
  setThreadLimit(1);
  const TetMesh one = tetsOf(shapeOfSurface(open), kTets);
  setThreadLimit(3);
  const TetMesh three = tetsOf(shapeOfSurface(open), kTets);
  setThreadLimit(0);
  CHECK(one.tets == three.tets);
  CHECK(one.fill == three.fill);
}

TEST_CASE("embedding refuses what has no volume, and can be cancelled") {
  CHECK_THROWS_AS(embedded({}), InputError);
  CHECK_THROWS_AS(embedded({{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}}), InputError);
  CHECK_THROWS_AS(embedded({{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}}, {{0, 1, 2}}}), InputError);
  CHECK_THROWS_AS(embedded({{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 3}}}), InputError);
  CHECK_THROWS_AS(embedded({{{0, 0, 0}, {1, 0, 0}, {0, std::nan(""), 0}}, {{0, 1, 2}}}), InputError);
  CHECK_THROWS_AS(embedSurface(ball(), 0), InputError);
  Progress progress;
  progress.cancel();
  CHECK_THROWS_AS(embedded(ball(), kTets, &progress), Cancelled);
}
