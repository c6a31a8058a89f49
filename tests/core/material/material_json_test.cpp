#include "core/material/material_json.h"

#include <nlohmann/json.hpp>

#include "core/material/family.h"
#include "tests/refusal.h"

namespace elastune {
namespace {

TEST_CASE("the short form and JSON state the same material") {
  const MaterialSpec expected = {
      .family = "ogden",
      .youngsModulus = 2e5,
      .poissonRatio = 0.3,
      .alpha = 2,
      .alphaVolume = 0.5,
      .volume = "hencky",
      .shape = {{"weights", std::vector{1.0, -0.1}}, {"exponents", std::vector{2.0, -2.0}}},
      .normalize = false};
  CHECK(parseMaterial("ogden, E = 200 kPa,nu=.3,alpha=2,alpha_volume=0.5,volume=hencky,normalize=false,"
                      "weights=[1, -0.1],exponents=[2,-2]") == expected);
  CHECK(parseMaterial(R"( {"family": "ogden", "E": "0.2MPa", "nu": 0.3, "alpha": 2, "alpha_volume": 0.5,
      "volume": "hencky", "normalize": false, "shape": {"weights": [1, -0.1], "exponents": [2, -2]}})") ==
        expected);
  CHECK(parseMaterial(formatJson(toJson(expected))) == expected);
}

TEST_CASE("the short form gives each shape key its type") {
  CHECK(parseMaterial("seth-hill,m=3").shape == ShapeParameters{{"m", 3.0}});
  CHECK(parseMaterial("hill,f=sinh(x - 1)").shape == ShapeParameters{{"f", "sinh(x - 1)"}});
  CHECK(parseMaterial("ogden,weights=1,exponents=3").shape.at("exponents") == ShapeValue(std::vector{3.0}));
  CHECK(parseMaterial("E=1e6,family=stvk") == MaterialSpec{.family = "stvk", .youngsModulus = 1e6});
}

TEST_CASE("every family reads back exactly") {
  for (const Family& family : families()) {
    CAPTURE(family.name);
    MaterialSpec spec = {.family = family.name, .youngsModulus = 1e6 / 3, .poissonRatio = 0.1 + 0.2};
    for (const ShapeKey& key : family.shape) spec.shape[key.key] = key.byDefault;
    CHECK(parseMaterial(formatJson(toJson(spec))) == spec);
  }
}

TEST_CASE("a bad material is refused with its field") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"neohookean", "family: 'neohookean' is unknown. Did you mean 'neo-hookean'?"},
      {"", "family: '' is unknown"},
      {"E=1", "family: is missing"},
      {"stvk,E=0", "E: must be greater than 0"},
      {"stvk,E=-2kPa", "E: must be a positive number"},
      {"stvk,E=2kg", "E: must be a positive number"},
      {"stvk,E=nan", "E: must be a positive number"},
      {"stvk,E=1e308GPa", "E: must be a positive number"},
      {"stvk,nu=0.5", "nu: must be above -1 and below 0.5, not 0.5"},
      {"stvk,nu=-1", "nu: must be above -1"},
      {"stvk,nu=0,45", "'45' is not KEY=VALUE"},
      {"stvk,nu=0.1,nu=0.2", "nu: is given twice"},
      {"stvk,alpha=0", "alpha: must be greater than 0"},
      {"stvk,alpha_volume=", "alpha_volume: must be a number"},
      {"stvk,alhpa=2", "alhpa: unknown key. Did you mean 'alpha'?"},
      {"stvk,volume=henky", "volume: 'henky' is unknown. Did you mean 'hencky'?"},
      {"stvk,normalize=no", "normalize: must be true or false"},
      {"ogden,weights=[1,x]", "shape.weights[1]: must be a number"},
      {"hill,f=sinh(", "shape.f"},
      {R"({"family": "stvk", "nu": "0.3"})", "nu: must be a number, not \"0.3\""},
      {R"({"family": "stvk", "shape": {"m": 2}})", "shape.m: unknown key"},
      {R"({"family": "hill", "shape": {"f": 2}})", "shape.f: must be text"},
      {R"({"family": "stvk")", "not valid JSON"},
  };
  for (const auto& bad : cases) test::checkRefusal([&] { parseMaterial(bad.first); }, bad.second);
}

}  // namespace
}  // namespace elastune
