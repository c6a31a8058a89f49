#include "core/material/fit/fit.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <random>

#include "core/material/family.h"
#include "tests/refusal.h"
#include "tests/support.h"

namespace elastune {
namespace {

Measurement measured(const MaterialSpec& spec, LoadCase test, StretchRange range, int count = 15) {
  Measurement measurement{test, spacedStretches(range, count)};
  for (const CurvePoint& point : loadCurve(Material(spec), test, measurement.stretch))
    measurement.stress.push_back(point.stress);
  return measurement;
}

std::vector<Measurement> threeTests(const MaterialSpec& spec) {
  return {measured(spec, LoadCase::Uniaxial, {0.6, 1.8}), measured(spec, LoadCase::Equibiaxial, {0.8, 1.25}),
          measured(spec, LoadCase::PureShear, {1, 1.45})};
}

Fit fitOwnFamily(const std::vector<Measurement>& measurements, const MaterialSpec& spec) {
  return fitFamilies(measurements, {spec.poissonRatio, {spec.family}}).front();
}

double pooledError(const MaterialSpec& spec, const std::vector<Measurement>& measurements) {
  double sum = 0, count = 0;
  for (const Measurement& m : measurements) {
    const double largest = std::max(std::ranges::max(m.stress), -std::ranges::min(m.stress));
    const std::vector<CurvePoint> curve = loadCurve(Material(spec), m.test, m.stretch);
    for (size_t i = 0; i < curve.size(); ++i, ++count)
      sum += std::pow((curve[i].stress - m.stress[i]) / largest, 2);
  }
  return std::sqrt(sum / count);
}

Measurement treloar(LoadCase test, const std::string& name) {
  const auto path = test::publicData("curves/treloar1944/" + name + "_steinmann.csv");
  std::ifstream file(path);
  std::string header;
  std::getline(file, header);
  Measurement measurement{test};
  char comma = 0;
  for (double stretch = 0, stress = 0; file >> stretch >> comma >> stress;) {
    measurement.stretch.push_back(stretch);
    measurement.stress.push_back(1e6 * stress);
  }
  return measurement;
}

const MaterialSpec kRubber{
    .family = "neo-hookean", .youngsModulus = 3e5, .poissonRatio = 0.499, .alpha = 1.7};

TEST_CASE("a fit recovers a material of every family from its curves") {
  for (const Family& family : families()) {
    CAPTURE(family.name);
    const MaterialSpec spec{.family = family.name, .youngsModulus = 2e5, .poissonRatio = 0.499, .alpha = 0.8};
    const Fit fit = fitOwnFamily(threeTests(spec), spec);
    CHECK(fit.rmsError < 1e-4);
    CHECK(fit.material.youngsModulus == test::approx(2e5).epsilon(1e-3));
    CHECK(fit.material.poissonRatio == 0.499);
  }
}

TEST_CASE("a fit recovers alpha together with a shape parameter") {
  const MaterialSpec spec{.family = "mooney-rivlin", .alpha = 1.4, .shape = {{"c2_fraction", 0.35}}};
  const MaterialSpec found = fitOwnFamily(threeTests(spec), spec).material;
  CHECK(found.alpha == test::approx(1.4));
  CHECK(std::get<double>(found.shape.at("c2_fraction")) == test::approx(0.35));
}

TEST_CASE("a fit adds no parameter that it does not need") {
  const std::vector<Measurement> measurements = threeTests(kRubber);
  const MaterialSpec ogden = fitFamilies(measurements, {.families = {"ogden"}}).front().material;
  CHECK(ogden.alpha == 1);
  CHECK(fitFamilies(measurements, {.families = {"hencky"}}).front().material.alpha == 1);
  const MaterialSpec oneTerm{.family = "ogden",
                             .shape = {{"weights", std::vector{-1.0}}, {"exponents", std::vector{-4.5}}}};
  const ShapeParameters shape = fitOwnFamily(threeTests(oneTerm), oneTerm).material.shape;
  const auto& exponents = std::get<std::vector<double>>(shape.at("exponents"));
  REQUIRE(exponents.size() == 1);
  CHECK(exponents[0] == test::approx(-4.5));
}

TEST_CASE("the error of a fit to a long noisy curve counts every point") {
  Measurement measurement = measured(kRubber, LoadCase::Uniaxial, {0.8, 3}, 3000);
  std::mt19937 random(1);
  for (double& stress : measurement.stress) stress += std::normal_distribution(0.0, 1e4)(random);
  const Fit fit = fitOwnFamily({measurement}, kRubber);
  CHECK(fit.rmsError == test::approx(pooledError(fit.material, {measurement})).epsilon(1e-10));
  // The fit weighs small strains more than this error does, so it need not be the least.
  CHECK(fit.rmsError == test::approx(pooledError(kRubber, {measurement})).epsilon(0.005));
  CHECK(fit.material.alpha == test::approx(1.7).epsilon(0.005));
}

TEST_CASE("a fit is flagged if it is unstable in or near the measured range") {
  const MaterialSpec hencky{.family = "hencky", .poissonRatio = 0.499};
  const auto instabilityUpTo = [](const MaterialSpec& spec, double stretch) {
    return fitOwnFamily({measured(spec, LoadCase::Uniaxial, {1, stretch})}, spec).instability;
  };
  CHECK(instabilityUpTo(kRubber, 3) == "");
  CHECK(instabilityUpTo(hencky, 2) == "");
  CHECK(instabilityUpTo(hencky, 2.6) == "force peaks at uniaxial stretch 2.72");
}

TEST_CASE("the best fit to a noisy pull predicts spreading and compression") {
  const MaterialSpec silicone{"yeoh", 1e5, 0.499, 1, {}, "", {{"c20_ratio", 0.05}, {"c30_ratio", 0.002}}};
  Measurement pull = measured(silicone, LoadCase::Uniaxial, {1, 5}, 40);
  std::mt19937 random(2);
  for (double& stress : pull.stress) stress *= std::normal_distribution(1.0, 0.01)(random);
  for (const std::vector<std::string>& offered :
       {std::vector<std::string>{"ogden"}, {"neo-hookean", "sts", "gent"}}) {
    const MaterialSpec best = fitFamilies({pull}, {.families = offered}).front().material;
    CAPTURE(best.family);
    for (const auto& [test, stretch] : {std::pair{LoadCase::Equibiaxial, 2.5}, {LoadCase::Uniaxial, 0.4}}) {
      const double ratio = measured(best, test, {1, stretch}, 2).stress[1] /
                           measured(silicone, test, {1, stretch}, 2).stress[1];
      CHECK(ratio > 0.5);
      CHECK(ratio < 2);
    }
  }
}

TEST_CASE("a test counts the same however many points it has") {
  MaterialSpec stiffer = kRubber;
  stiffer.youngsModulus *= 2;
  const auto modulusWith = [&](int points) {
    return fitOwnFamily({measured(kRubber, LoadCase::Uniaxial, {1, 1.3}, 40),
                         measured(stiffer, LoadCase::PureShear, {1, 1.3}, points)},
                        {.family = "hencky", .poissonRatio = 0.499})
        .material.youngsModulus;
  };
  CHECK(modulusWith(2000) == test::approx(modulusWith(40)).epsilon(0.01));
}

TEST_CASE("Treloar's pull predicts his other tests" * doctest::test_suite(test::kPublicData)) {
  const Material best(fitFamilies({treloar(LoadCase::Uniaxial, "uniaxial")}, {}).front().material);
  for (const Measurement& other :
       {treloar(LoadCase::Equibiaxial, "equibiaxial"), treloar(LoadCase::PureShear, "pure_shear")}) {
    const std::vector<CurvePoint> curve = loadCurve(best, other.test, other.stretch);
    for (size_t i = 0; i < curve.size(); ++i) {
      if (other.stretch[i] > 1.05)
        CHECK(std::abs(std::log(curve[i].stress / other.stress[i])) < std::log(1.5));
    }
  }
}

TEST_CASE("Treloar's three tests are fitted within 1.5%, with the slope at rest" *
          doctest::test_suite(test::kPublicData)) {
  const auto uniaxial = treloar(LoadCase::Uniaxial, "uniaxial"),
             equibiaxial = treloar(LoadCase::Equibiaxial, "equibiaxial"),
             shear = treloar(LoadCase::PureShear, "pure_shear");
  const std::vector<Measurement> measurements = {uniaxial, equibiaxial, shear};
  Progress progress;
  const std::vector<Fit> fits = fitFamilies(measurements, {}, &progress);
  CHECK(progress.fraction() == 1);
  REQUIRE(fits.size() == families().size());
  CHECK(fits[0].rmsError < 0.015);
  // His pull has 0.23 MPa at stretch 1.24, where a Neo-Hookean rubber has 0.197 E.
  CHECK(fits[0].material.youngsModulus == test::approx(1.17e6).epsilon(0.05));
  CHECK(fits[0].instability == "");
  for (const Fit& fit : fits) {
    CHECK(fit.rmsError == test::approx(pooledError(fit.material, measurements)).epsilon(1e-9));
    // Even a family that misses the curve as a whole keeps near the slope at rest.
    if (fit.material.family == "neo-hookean") CHECK(fit.material.youngsModulus > 0.8 * 1.17e6);
  }
}

TEST_CASE("a fit can be cancelled") {
  Progress progress;
  progress.cancel();
  CHECK_THROWS_AS(fitFamilies(threeTests(kRubber), {}, &progress), Cancelled);
}

TEST_CASE("a fit refuses unusable measurements and options") {
  const auto check = [](const Measurement& measurement, const FitOptions& options, const char* message) {
    test::checkRefusal([&] { fitFamilies({measurement}, options); }, message);
  };
  const Measurement good{LoadCase::Uniaxial, {1.1, 1.2}, {1, 2}};
  test::checkRefusal([] { fitFamilies({}, {}); }, "no measurement");
  check({LoadCase::PureShear, {1, 1.1}, {0, 1}}, {}, "pure-shear measurement needs at least two points");
  check({LoadCase::Uniaxial, {0, 0.1}, {0, 1}}, {}, "stretch of 0");
  check({LoadCase::Uniaxial, {0.9, 0.8}, {1, 2}}, {}, "wrong sign");
  check({LoadCase::Uniaxial, {1.1, 1.2}, {0, 0}}, {}, "no stress");
  check({LoadCase::Uniaxial, {1.1, 1.2}, {1, NAN}}, {}, "Check its unit");
  check({LoadCase::Uniaxial, {1.1, 1.2}, {1}}, {}, "one stress for each stretch");
  check(good, {.poissonRatio = 0.5}, "nu must be");
  check(good, {.families = {"ogdn"}}, "Did you mean 'ogden'");
  CHECK(fitFamilies({good}, {.families = {"ogden", "ogden"}}).size() == 1);
}

}  // namespace
}  // namespace elastune
