#include "core/fem/contact/overlap_search.h"

#include <doctest/doctest.h>

#include <random>

#include "core/mesh/cells/conforming.h"

namespace elastune {
namespace {

TEST_CASE("a search that remembers finds the deepest point of every site, as the body and a ball move") {
  const Model model({}, quadraticBricks({{1, 0.4, 1}, {3, 2, 3}}));
  const ContactSurface surface(model, std::vector<ContactSurface::Axes>(model.surface.vertices.size()));
  OverlapSearch search(surface);
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit(-1, 1);
  Field displacement(3 * model.nodes().size());
  Vec3 centre{0.5, 0.65, 0.5};
  size_t found = 0;
  for (int step = 0; step < 60; ++step) {
    const double stride = std::pow(10, -3 + unit(random));
    for (double& entry : displacement) entry += stride * unit(random);
    centre += Vec3{5 * stride * unit(random), -stride, 5 * stride * unit(random)};
    const Obstacle obstacle =
        step % 20 == 19 ? Obstacle{Plane{{0, 0.39, 0}, {0, -1, 0}}} : Obstacle{Sphere{centre, 0.25}};
    std::vector<std::pair<int, int>> expected, got;
    for (int s = 0; s < std::ssize(surface.sites()); ++s) {
      std::pair deepest{0.0, -1};
      for (int point = surface.sites()[s].first; point < surface.sites()[s].end; ++point)
        deepest = std::min(deepest, {obstacle.gapAt(surface.positionOf(point, displacement)), point});
      if (deepest.second >= 0) expected.emplace_back(s, deepest.second);
    }
    for (const Overlap& overlap : search.overlaps(obstacle, displacement, 2, Field(surface.sites().size())))
      got.emplace_back(overlap.site, overlap.point);
    CHECK(got == expected);
    found += obstacle.radius() > 0 ? got.size() : 0;
  }
  CHECK(found > 50);
}

}  // namespace
}  // namespace elastune
