#include "core/fem/elements/cell_fields.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "core/material/family.h"
#include "core/mesh/cells/conforming.h"
#include "tests/support.h"

namespace elastune {
namespace {

using elastune::test::approx;

/// Stretched along the axes, then given a quarter turn about z.
std::vector<Vec3> stretchAndTurn(const Model& mesh, const Stretches& s) {
  std::vector<Vec3> displacement = mesh.nodes();
  for (Vec3& p : displacement) p = Vec3{-s[1] * p.y, s[0] * p.x, s[2] * p.z} - p;
  return displacement;
}

double largest(const std::vector<double>& values) {
  return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
}

TEST_CASE("a homogeneous deformation gives the material's own stress, for every family and element") {
  const BoxSpec box{{1, 2, 1}, {2, 2, 1}};
  const Stretches s{0.9, 1.3, 0.8};
  const double volumeRatio = s[0] * s[1] * s[2];
  for (const Model& mesh : {Model({}, quadraticBricks(box)), Model({}, linearTets(makeBoxMesh(box)))}) {
    const FieldEvaluator evaluator(mesh);
    for (const Family& family : families()) {
      CAPTURE(family.name);
      const Material material({family.name, 2e5, 0.48, 1.5});
      const Response response = material.evaluate(s);
      double squares = 0;
      for (int i = 0, j = 2; i < 3; j = i++)
        squares += std::pow((s[i] * response.stress[i] - s[j] * response.stress[j]) / volumeRatio, 2);
      const CellFields fields = evaluator.measure(material, stretchAndTurn(mesh, s));
      for (const double stress : evaluator.onSurface(fields.stress))
        CHECK(stress == approx(std::sqrt(squares / 2)).epsilon(1e-7));
      CHECK(fields.stretch.back() == approx(1.3));
      CHECK(fields.volumeChange.front() == approx(volumeRatio - 1));
    }
  }
}

TEST_CASE("a small uniaxial strain has a von Mises stress of E times the strain") {
  const Model mesh({}, quadraticBricks({}));
  const std::vector<Vec3> displacement = stretchAndTurn(mesh, {1 + 1e-5, 1 - 3e-6, 1 - 3e-6});
  const CellFields fields = FieldEvaluator(mesh).measure(Material({"stvk", 1e6, 0.3}), displacement);
  CHECK(fields.stress[0] == approx(10).epsilon(1e-3));
}

TEST_CASE("volume traded within a quadratic cell shows neither as stress nor as volume change") {
  // Stretching the top of a cell and squeezing its bottom keeps its volume.
  const auto bent = [](const Model& model) {
    std::vector<Vec3> displacement = model.nodes();
    for (Vec3& p : displacement) p = {0.002 * (p.x - 0.5) * (p.y - 0.5), 0, 0};
    return displacement;
  };
  const Material soft({"corotational", 1e5, 0.45}), rubber({"corotational", 1e5, 0.499});
  const Model brick({}, quadraticBricks({})), tets({}, linearTets(makeBoxMesh({})));
  const CellFields shared = FieldEvaluator(brick).measure(rubber, bent(brick));
  CHECK(largest(FieldEvaluator(tets).measure(rubber, bent(tets)).volumeChange) == approx(0.001));
  CHECK(largest(shared.volumeChange) < 1e-12);
  CHECK(largest(shared.stress) < 1.5 * largest(FieldEvaluator(brick).measure(soft, bent(brick)).stress));
}

TEST_CASE("flat and inverted cells have finite fields") {
  const Model mesh({}, quadraticBricks({}));
  for (const double thickness : {0.0, -0.5}) {
    const CellFields fields =
        FieldEvaluator(mesh).measure(Material({"hencky"}), stretchAndTurn(mesh, {1, 1, thickness}));
    CHECK(std::isfinite(fields.stress[0]));
    CHECK(fields.volumeChange[0] == approx(thickness - 1));
  }
}

}  // namespace
}  // namespace elastune
