#include "core/mesh/cells/cut_cells.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <utility>

#include "core/mesh/cells/conforming.h"
#include "core/mesh/cells/cubature.h"
#include "core/model/model.h"
#include "core/model/wireframe.h"
#include "tests/support.h"

namespace elastune {
namespace {

/// Two prongs of 1 × 0.1 × 0.1 m, 2 cm apart and sheared off the lattice.
Surface twoProngs() {
  Surface prongs;
  for (const double offset : {0.0, 0.12}) {
    Surface prong = shapeOfTets(makeBoxMesh({{1, 0.1, 0.1}, {20, 2, 2}})).surface;
    for (Vec3& p : prong.vertices) p = {p.x, p.y + offset + 0.3 * p.x, p.z + 0.2 * p.x};
    append(prongs, prong);
  }
  return prongs;
}

TEST_CASE("a fitted rule has few, positive points, and integrates as its samples do") {
  std::mt19937 random(2);
  std::uniform_real_distribution share(0.0, 1.0);
  std::vector<MaterialPoint> wedge;
  while (wedge.size() < 2000) {
    if (const Vec3 p{share(random), share(random), 0.05 * share(random)}; p.y < p.x)
      wedge.push_back({p, 1e-5});
  }
  const auto integral = [](const std::vector<MaterialPoint>& rule) {
    double sum = 0;
    for (const auto& [p, volume] : rule)
      sum += volume * (p.x * p.x * p.x * p.y + 400 * p.z * p.z * p.y * p.y);
    return sum;
  };
  const std::vector<MaterialPoint> rule = fitCubature(wedge);
  CHECK(rule.size() == kCubaturePoints);
  CHECK(std::ranges::min(rule, {}, &MaterialPoint::volume).volume > 0);
  CHECK(integral(rule) == test::approx(integral(wedge)).epsilon(0.01));
}

TEST_CASE("split cells keep the volume and every quadratic motion, and parts in one cell stay apart") {
  CutCells cells(twoProngs(), 40, 3, nullptr);
  for (int round = 0; round < 3; ++round) {
    const Model model({}, cells.body());
    CHECK(materialVolume(model) == test::approx(0.02).epsilon(0.02));
    const auto bent = [](const Vec3& p) { return Vec3{p.x * p.y, 1 - p.x * p.x, p.z}; };
    std::vector<Vec3> motion;
    for (const Vec3& node : model.nodes()) motion.push_back(bent(node));
    const std::vector<Vec3> moved = model.attachments * motion;
    std::vector<int> prongOfNode(motion.size(), -1);
    double miss = 0;
    bool shared = false;
    for (size_t v = 0; v < moved.size(); ++v) {
      miss = std::max(miss, norm(moved[v] - bent(model.surface.vertices[v])));
      const int prong = 2 * v < moved.size() ? 0 : 1;
      for (const int node : model.attachments.columns(v))
        shared = shared || std::exchange(prongOfNode[node], prong) == 1 - prong;
    }
    CHECK(miss < 1e-9);
    CHECK(!shared);
    std::vector<int> some(model.cells().size() / 3);
    std::iota(some.begin(), some.end(), 0);
    REQUIRE(cells.split(some, 3 * motion.size() / 2));
  }
}

TEST_CASE("a wireframe follows the cells of every kind of model") {
  const TetMesh tets = makeBoxMesh({{2, 1, 1}, {2, 1, 1}});
  for (const Model& model : {Model({}, linearTets(tets)), Model({}, quadraticTets(tets)),
                             Model({}, CutCells(twoProngs(), 40, 3, nullptr).body())}) {
    const Wireframe frame = wireframeOf(model);
    CHECK(frame.ends.size() > 20);
    const std::vector<Vec3> followed = frame.attachments * model.nodes();
    double miss = 0;
    for (const unsigned end : frame.ends)
      miss = std::max(miss, norm(followed.at(end) - frame.points.at(end)));
    CHECK(miss < 1e-9);
  }
}

}  // namespace
}  // namespace elastune
