#include <algorithm>
#include <cstdio>

#include "bench/bench.h"
#include "core/fem/elements/elasticity.h"
#include "core/material/curves/load_curves.h"
#include "core/material/family.h"
#include "core/mesh/box_mesh.h"

namespace elastune::bench {

void benchmarkElements() {
  const Discretization beam(*loadModel({BoxSpec{{1, 0.25, 0.25}, {28, 7, 7}}}));
  Field twisted(beam.dofs());
  for (size_t v = 0; v < beam.nodes.size(); ++v) {
    const auto [x, y, z] = beam.nodes[v];
    addAt(twisted, v,
          {0.3 * x, y * std::cos(2 * x) - z * std::sin(2 * x) - y,
           y * std::sin(2 * x) + z * std::cos(2 * x) - z});
  }
  Field gradient;

  double fastest = 1e9;
  // The least of many alternating runs, so that a noisy machine spoils neither side.
  const auto ratio = [&](const MaterialSpec& spec, const MaterialSpec& base, Precision precision) {
    Elasticity other(beam, Material(spec), 1), baseline(beam, Material(base), 1);
    std::array<double, 2> least{1e9, 1e9};
    for (int run = 0; run < 120; ++run) {
      Elasticity& timed = run % 4 < 2 ? baseline : other;
      least[run % 4 / 2] =
          std::min(least[run % 4 / 2], milliseconds([&] { timed.evaluate(twisted, precision, gradient); }));
    }
    fastest = std::min(fastest, least[0]);
    return least[1] / least[0];
  };
  std::puts("\nOne evaluation of a brick, over corotational's at alpha = 1");
  std::puts(
      "family                alpha = 1       2     1.7   1.7, volume 0.6   1.7 in double   drawn / undrawn");
  for (const Family& family : families()) {
    const auto at = [&](double alpha, double volumeAlpha, Precision precision = Precision::Float) {
      return ratio({family.name, 1e5, 0.45, alpha, volumeAlpha}, {"corotational"}, precision);
    };
    MaterialSpec drawn{family.name};
    for (const CurvePoint& point : loadCurve(Material(drawn), LoadCase::Uniaxial, std::array{0.8, 1.2, 1.5}))
      drawn.through.push_back({point.stretch, 1.1 * point.stress / drawn.youngsModulus});
    std::printf("%-22s %8.2f %7.2f %7.2f %17.2f %15.2f %17.2f\n", family.name.c_str(), at(1, 1), at(2, 2),
                at(1.7, 1.7), at(1.7, 0.6), at(1.7, 1.7, Precision::Double),
                ratio(drawn, {family.name}, Precision::Float));
  }
  std::printf("corotational takes %.1f ns a brick in float\n",
              1e6 * fastest / static_cast<double>(beam.patches.size()));
}

}  // namespace elastune::bench
