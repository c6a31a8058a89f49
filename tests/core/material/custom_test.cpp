#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "core/base/text.h"
#include "core/material/custom_energy.h"
#include "core/material/energy.h"
#include "core/material/material.h"
#include "core/material/material_json.h"
#include "core/material/own_parameters.h"
#include "tests/support.h"

using namespace elastune;
using elastune::test::approx;

namespace {

constexpr const char* kSmith = "m/2*(I1-3) - m/2*log(I1+1) + l/2*(J-1-3*m/(4*l))^2";

Material custom(const std::string& formula, const std::string& more) {
  return Material(parseMaterial("custom,energy=" + formula + (more.empty() ? "" : "," + more)));
}

std::map<std::string, double> constantsOf(const Material& material) {
  std::map<std::string, double> constants;
  for (const Parameter& parameter : material.parameters()) constants[parameter.name] = parameter.value;
  return constants;
}

void checkSame(const Material& a, const Material& b) {
  for (const Stretches& s : {Stretches{1.7, 0.8, 0.6}, Stretches{0.7, 1.3, 1.2}}) {
    CHECK(a.evaluate(s).energy == approx(b.evaluate(s).energy).epsilon(1e-9));
  }
}

}  // namespace

TEST_CASE("a formula without E and nu stands as typed, at any alpha") {
  for (const std::string alpha : {"1", "2.5"}) {
    const Material material = custom(kSmith, "m=4000,l=9000,alpha=" + alpha);
    CHECK(material.lame().mu == approx(3000).epsilon(1e-12));
    CHECK(material.lame().lambda == approx(6500).epsilon(1e-12));
    CHECK(material.notes().empty());
    CHECK(parseMaterial(toJson(material.spec()).dump()) == material.spec());
  }
  const double j = 1.5 * 0.9 * 0.8;
  const double expected =
      2000 * (3.7 - 3) - 2000 * std::log(4.7 / 4) + 4500 * (std::pow(j - 4.0 / 3, 2) - 1.0 / 9);
  CHECK(custom(kSmith, "m=4000,l=9000").evaluate({1.5, 0.9, 0.8}).energy == approx(expected).epsilon(1e-12));
}

TEST_CASE("a typed family is that family, with its volume part and its shared volume strain") {
  const std::string settings = "m=1,l=1,E=2e5,nu=0.49,alpha=1.5,alpha_volume=0.7";
  for (const auto& [family, formula] : {std::pair{"neo-hookean", "m/2*(I1-3) - m*log(J) + l/2*log(J)^2"},
                                        {"corotational", "m*sum((s-1)^2) + l/2*(s1+s2+s3-3)^2"},
                                        {"stvk", "m/4*sum((s^2-1)^2) + l/8*(I1-3)^2"}}) {
    const Material typed = custom(formula, settings);
    checkSame(typed, Material({family, 2e5, 0.49, 1.5, 0.7}));
    checkSame(custom(formula, settings + ",volume=arap"), Material({family, 2e5, 0.49, 1.5, 0.7, "arap"}));
    CHECK(typed.compiled().shareableModulus == approx(49));
  }
}

TEST_CASE("normalization solves for two parameters, or changes all the least") {
  for (const double nu : {0.0, 0.3, 0.499}) {
    const auto [lambda, mu] = Lame::fromYoung(2e9, nu);
    auto solved = constantsOf(custom(kSmith, "m=1,l=2,E=2e9,nu=" + formatExact(nu)));
    CHECK(solved["m"] == approx(4 * mu / 3).epsilon(1e-10));
    CHECK(solved["l"] == approx(lambda + 5 * mu / 6).epsilon(1e-10));
  }
  // μ = a + b, from 4 to 9: the least relative change shares the 5 as 1² to 3².
  const std::string twoTerms = "a*sum((s-1)^2) + b*sum(log(s)^2) + l/2*(J-1)^2";
  auto least = constantsOf(custom(twoTerms, "a=1,b=3,l=5,E=22.5,nu=0.25"));
  CHECK(least["a"] == approx(1.5));
  CHECK(least["b"] == approx(7.5));
  auto chosen = constantsOf(custom(twoTerms, "a=1,b=3,l=5,E=22.5,nu=0.25,solve=[a,l]"));
  CHECK(chosen["a"] == approx(6));
  CHECK(chosen["b"] == 3);
  // A target in other units leaves an exponent nearly alone.
  auto power = constantsOf(custom("m/p*(sum(s^p)-3) - m*log(J) + l/2*(J-1)^2", "m=1,p=3,l=5,E=1e6,nu=0.4"));
  CHECK(power["p"] == approx(3).epsilon(0.01));
}

TEST_CASE("a formula that cannot reach the target or use patches says so") {
  const Material scaled = custom("k*sum((s-1)^2)", "k=3,E=1e5,nu=0.45");
  checkSame(scaled, Material({"arap", 1e5, 0.45}));
  CHECK(join(scaled.notes(), "").find("cannot reach") != std::string::npos);
  const Material tangled = custom("exp(sum((s-1)^2) + 20*(J-1)^2)", "");
  CHECK(tangled.lame().lambda == approx(40));
  CHECK(join(tangled.notes(), "").find("stiffens falsely") != std::string::npos);
}

TEST_CASE("an unusable formula is refused by its cause, and a rest stress can be cancelled") {
  for (const auto& entry : {std::pair{"I1 +* 2", "position 5"},
                            {"(s1-1)^2", "not symmetric"},
                            {"I1", "stressed at rest"},
                            {"(J-1)^2", "no stiffness"},
                            {"0", "no stiffness"},
                            {"I1/J^(2/3)", "change of volume"},
                            {"log(I1-3)", "not finite"},
                            {"k*(I1-3)", "'k' has no value"}}) {
    CHECK_THROWS_WITH_AS(custom(entry.first, ""), doctest::Contains(entry.second), InputError);
  }
  checkSame(custom("m/2*I1", "m=5,cancel_rest_stress=true"), Material({"neo-hookean", 10, 0}));
}

TEST_CASE("every family's own parameters lead back to its true E and nu") {
  for (const Family& family : families()) {
    const Material original({family.name, 3e5, 0.42, 1.3});
    checkSame(Material(withOwnParameters({family.name, 1, 0, 1.3}, constantsOf(original))), original);
  }
  const auto [lambda, mu] = Lame::fromYoung(1e5, 0.2);
  CHECK(withOwnParameters({"stable-neo-hookean"}, {{"mu", mu}, {"lambda", lambda}}).poissonRatio ==
        approx(-0.25));
  CHECK(Material(withOwnParameters({"mooney-rivlin"}, {{"C1", 3}, {"C2", 1}, {"K", 100}})).lame().mu ==
        approx(8));
  CHECK(Material(withOwnParameters({"ogden"}, {{"mu1", -3}, {"alpha1", -4}, {"lambda", 1}})).lame().mu ==
        approx(6));
  CHECK_THROWS_WITH_AS(withOwnParameters({"stvk"}, {{"mu", 1}}), doctest::Contains("'lambda' is missing"),
                       InputError);
}
