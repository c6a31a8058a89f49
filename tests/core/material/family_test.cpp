#include <doctest/doctest.h>

#include <cmath>
#include <map>
#include <random>

#include "core/base/error.h"
#include "core/material/family.h"
#include "core/material/material.h"
#include "tests/support.h"

using namespace elastune;
using elastune::test::approx;

namespace {

void checkDerivatives(const Material& material, const Stretches& at) {
  constexpr double kStep = 1e-6;
  const Response centre = material.evaluate(at);
  for (int i = 0; i < 3; ++i) {
    Stretches above = at;
    Stretches below = at;
    above[i] += kStep;
    below[i] -= kStep;
    const Response high = material.evaluate(above);
    const Response low = material.evaluate(below);
    const double size = material.lame().mu + std::abs(centre.energy);
    CHECK((high.energy - low.energy) / (2 * kStep) == approx(centre.stress[i]).epsilon(1e-6).scale(size));
    for (int j = 0; j < 3; ++j) {
      CHECK((high.stress[j] - low.stress[j]) / (2 * kStep) ==
            approx(centre.hessian[i][j]).epsilon(1e-5).scale(size + std::abs(centre.stress[j])));
    }
  }
}

std::map<std::string, double> parametersOf(const MaterialSpec& spec) {
  std::map<std::string, double> named;
  const Material material(spec);
  for (const Parameter& parameter : material.parameters()) named[parameter.name] = parameter.value;
  return named;
}

}  // namespace

TEST_CASE("every family, at every alpha, is normalized, smooth and pushes back when crushed") {
  CHECK(families().size() >= 22);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> stretch(-0.5, 2.2);
  for (const Family& family : families()) {
    for (const double alpha : {0.25, 1.0, 2.5, 4.0}) {
      for (const double nu : {0.0, 0.3, 0.499}) {
        INFO(family.name, " alpha ", alpha, " nu ", nu);
        const Material material({family.name, 2e5, nu, alpha});
        CHECK(material.lame().youngsModulus() == approx(2e5).epsilon(1e-10));
        CHECK(std::abs(material.lame().poissonRatio() - nu) < 1e-10);
        const Response rest = material.evaluate({1, 1, 1});
        CHECK(std::abs(rest.energy) < 1e-8);
        CHECK(std::abs(rest.stress[0]) < 1e-8);
        for (int i = 0; i < 4; ++i)
          checkDerivatives(material, {stretch(random), stretch(random), stretch(random)});
        for (const double crushed : {0.19, 0.1, 0.0, -0.5, -3.0}) {
          const Response response = material.evaluate({1, 1, crushed});
          CHECK(std::isfinite(response.energy));
          CHECK(response.stress[2] < 0);
        }
        const double above = material.evaluate({1.3, 0.1, 0.2 + 1e-10}).stress[2];
        CHECK(material.evaluate({1.3, 0.1, 0.2 - 1e-10}).stress[2] == approx(above).epsilon(1e-4).scale(2e5));
      }
    }
  }
}

TEST_CASE("any family takes any volume part and volume alpha without changing E or nu") {
  for (const Family& family : families()) {
    for (const Family& lender : families()) {
      const Material mixed({family.name, 1e5, 0.4, 1.5, 0.5, lender.name});
      CHECK(mixed.lame().youngsModulus() == approx(1e5).epsilon(1e-10));
      CHECK(mixed.lame().poissonRatio() == approx(0.4).epsilon(1e-10));
    }
  }
}

TEST_CASE("the published parameters follow the paper's table, as corrected") {
  const auto [lambda, mu] = Lame::fromYoung(1e5, 0.3);
  for (const char* name :
       {"corotational", "stvk", "hencky", "seth-hill", "symmetric-seth-hill", "hill", "neo-hookean",
        "neo-hookean-ogden", "sts", "valanis-landel", "arap", "symmetric-arap"}) {
    CHECK(parametersOf({name, 1e5, 0.3})["lambda"] == approx(lambda));
    CHECK(parametersOf({name, 1e5, 0.3})["mu"] == approx(mu));
  }
  CHECK(parametersOf({"stable-neo-hookean", 1e5, 0.3})["lambda"] == approx(lambda + mu));
  CHECK(parametersOf({"peng-landel", 1e5, 0.3})["E"] == approx(3 * mu));
  auto ogden = parametersOf({"ogden", 1e5, 0.3});
  CHECK((ogden["mu1"] * ogden["alpha1"] + ogden["mu2"] * ogden["alpha2"] + ogden["mu3"] * ogden["alpha3"]) /
            2 ==
        approx(mu));
  auto mooney = parametersOf({"mooney-rivlin", 1e5, 0.3});
  CHECK(2 * (mooney["C1"] + mooney["C2"]) == approx(mu));
  CHECK(mooney["K"] == approx(lambda + 2 * mu / 3));
  // λ = g″ + h″ and μ = (f″ + g″) / 2, with f″ = 2 and g″ = 1 before scaling.
  auto xu = parametersOf({"valanis-landel-xu", 1e5, 0.3, 1, {}, "", {{"f", "(x-1)^2"}, {"g", "(x-1)^2/2"}}});
  CHECK(1.5 * xu["scale"] == approx(mu));
  CHECK(xu["scale"] + xu["lambda"] == approx(lambda));
}

TEST_CASE("without normalization the published formulas show their own E and nu") {
  const Lame stable = Material({"stable-neo-hookean", 1e5, 0.2, 1, {}, "", {}, false}).lame();
  CHECK(stable.poissonRatio() == approx(-0.25));
  CHECK(stable.youngsModulus() == approx(0.625e5));
  CHECK(std::abs(Material({"arap", 1e5, 0.2, 1, {}, "", {}, false}).lame().poissonRatio()) < 1e-12);
  CHECK(Material({"stvk", 1e5, 0.2, 1, {}, "", {}, false}).lame().poissonRatio() == approx(0.2));
}

TEST_CASE("families that are the same material agree") {
  const auto energy = [](const MaterialSpec& spec) {
    return Material(spec).evaluate({1.7, 0.8, 0.6}).energy;
  };
  CHECK(energy({"corotational", 1e5, 0.3, 2}) == approx(energy({"stvk", 1e5, 0.3})).epsilon(1e-12));
  CHECK(energy({"hencky", 1e5, 0.3, 3}) == approx(energy({"hencky", 1e5, 0.3})).epsilon(1e-12));
  CHECK(energy({"seth-hill", 1e5, 0.3, 1, {}, "", {{"m", 0.0}}}) == approx(energy({"hencky", 1e5, 0.3})));
  CHECK(energy({"ogden", 1e5, 0.3, 1e-4}) == approx(energy({"hencky", 1e5, 0.3})).epsilon(1e-3));
  CHECK(energy({"hill", 1e5, 0.3, 1, {}, "", {{"f", "7*(1 - x)"}}}) ==
        approx(energy({"corotational", 1e5, 0.3})));
  CHECK(energy({"valanis-landel-new", 1e5, 0.3, 1, {}, "", {{"f", "x^2/2"}, {"h", "log(x)^2 - log(x)"}}}) ==
        approx(energy({"neo-hookean", 1e5, 0.3})));
}

TEST_CASE("Yeoh, Gent and Arruda-Boyce follow their formulas in shear") {
  // At the stretches s, 1 / s and 1, the Kirchhoff stresses differ by 2 (s² − s⁻²) ∂ψ/∂I1.
  constexpr double kStretch = 2, kI1 = 5.25;
  const auto slopeOf = [&](const std::string& family, const ShapeParameters& shape) {
    const auto stress =
        Material({family, 2.6e5, 0.3, 1, {}, "", shape}).evaluate({kStretch, 1 / kStretch, 1}).stress;
    return (kStretch * stress[0] - stress[1] / kStretch) / (3.75 * 1e5);
  };
  const auto chains = [](double i1) {
    const double y = i1 / 4;
    return 0.5 + y / 10 + 11 * y * y / 350 + 19 * std::pow(y, 3) / 1750 + 519 * std::pow(y, 4) / 134750;
  };
  CHECK(slopeOf("yeoh", {{"c20_ratio", 0.1}, {"c30_ratio", 0.01}}) ==
        approx(1 + 0.2 * 2.25 + 0.03 * 2.25 * 2.25));
  CHECK(slopeOf("gent", {{"jm", 10.0}}) == approx(1 / (1 - 0.225)));
  CHECK(slopeOf("arruda-boyce", {{"locking_stretch", 2.0}}) == approx(chains(kI1) / chains(3)));
  CHECK(parametersOf({"arruda-boyce", 2.6e5, 0.3, 1, {}, "", {{"locking_stretch", 2.0}}})["mu"] ==
        approx(1e5 / (2 * chains(3))));
}

TEST_CASE("Gent goes on stiffening past its limit") {
  const Material gent({"gent", 1e5, 0.45, 1, {}, "", {{"jm", 2.0}}});
  double last = 0;
  for (int step = 1; step <= 300; ++step) {
    const double s = 1 + 0.01 * step, energy = gent.evaluate({s, 1 / s, 1}).energy;
    CHECK(energy > last);
    last = energy;
  }
  checkDerivatives(gent, {3, 0.5, 0.7});
}

TEST_CASE("a bad material is refused with the field's name") {
  const auto refuses = [](const MaterialSpec& spec, const char* part) {
    CHECK_THROWS_WITH_AS(static_cast<void>(Material(spec)), doctest::Contains(part), InputError);
  };
  refuses({"stvk", 0, 0.3}, "E must");
  refuses({"stvk", 1e5, 0.5}, "nu must");
  refuses({"stvk", 1e5, 0.3, 0}, "alpha must");
  refuses({"stvk", 1e5, 0.3, 1, -1}, "alpha_volume must");
  refuses({"neohookean"}, "Did you mean 'neo-hookean'");
  refuses({"stvk", 1e5, 0.3, 1, {}, "hencki"}, "volume: unknown family");
  refuses({"stvk", 1e5, 0.3, 1, {}, "", {{"m", 1.0}}}, "shape.m");
  refuses({"gent", 1e5, 0.3, 1, {}, "", {{"jm", 0.0}}}, "shape.jm must be from");
  refuses({"arruda-boyce", 1e5, 0.3, 1, {}, "", {{"locking_stretch", 0.5}}},
          "shape.locking_stretch must be from");
  refuses({"hill", 1e5, 0.3, 1, {}, "", {{"f", "x"}}}, "must be 0 at x = 1");
  refuses({"hill", 1e5, 0.3, 1, {}, "", {{"f", "(x-1)^2"}}}, "slope");
  refuses({"hill", 1e5, 0.3, 1, {}, "", {{"f", "(x-1"}}}, "shape.f: at position 1");
  refuses({"valanis-landel-new", 1e5, 0.3, 1, {}, "", {{"f", "x^2"}}}, "stressed at rest");
  refuses({"ogden", 1e5, 0.3, 1, {}, "", {{"weights", std::vector{1.0}}}}, "same number");
  refuses({"ogden", 1e5, 0.3, 1, {}, "", {{"weights", -1.0}, {"exponents", 2.0}}}, "no stiffness");
}
