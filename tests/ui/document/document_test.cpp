#include "ui/document/document.h"

#include <doctest/doctest.h>

#include <thread>
#include "core/material/custom_energy.h"

#include "ui/document/loader.h"

namespace elastune {
namespace {

bool finishLoading(Loader& loader, Document& document) {
  while (loader.pending()) {
    if (loader.openIn(document)) return true;
    std::this_thread::yield();
  }
  return false;
}

TEST_CASE("linked sides share E and ν, and nothing else") {
  Document document;
  document.setMaterial(1, {.family = "stvk", .youngsModulus = 3e6, .poissonRatio = 0.2, .alpha = 2});
  CHECK(document.spec(0) == MaterialSpec{.youngsModulus = 3e6, .poissonRatio = 0.2});
  CHECK(document.sidesMatch());

  document.setLinked(false);
  document.setMaterial(0, {.youngsModulus = 5e4});
  CHECK(document.spec(1).youngsModulus == 3e6);
  CHECK_FALSE(document.sidesMatch());

  document.setLinked(true);
  CHECK(document.spec(1) == MaterialSpec{.family = "stvk", .youngsModulus = 5e4, .alpha = 2});
  CHECK(document.sidesMatch());
}

TEST_CASE("an unusable material is refused, and the last good one stays") {
  Document document;
  const Scene before = document.scene();
  CHECK_FALSE(document.setMaterial(1, {.family = "hill", .youngsModulus = 7e3, .shape = {{"f", "x +"}}}));
  CHECK(document.scene() == before);
  CHECK(document.notice.text.starts_with("Material B: "));
  CHECK(document.setFamily(1, "hill"));
  CHECK(document.notice.text.empty());
}

TEST_CASE("another family drops the old one's shape parameters") {
  Document document;
  REQUIRE(document.setMaterial(0, {.family = "seth-hill", .alpha = 2, .shape = {{"m", 3.0}}}));
  CHECK(document.setFamily(0, "arap"));
  CHECK(document.spec(0) == MaterialSpec{.family = "arap", .alpha = 2});
}

TEST_CASE("what was set for a family survives trying others") {
  const MaterialSpec gent{.family = "gent", .shape = {{"jm", 20.0}}, .range = StretchRange{0.6, 3}};
  MaterialSpec custom{.family = "custom", .custom = exampleEnergy(Lame::fromYoung(1e5, 0.45))};
  custom.custom.energy += " + 1000*(I1 - 3)^3";
  for (const MaterialSpec& spec : {gent, custom}) {
    Document document;
    REQUIRE(document.setMaterial(0, spec));
    CHECK(document.setFamily(0, "arap"));
    CHECK(document.setMaterial(0, {.family = "seth-hill", .shape = {{"m", 3.0}}}));  // as a preset does
    CHECK(document.setFamily(0, spec.family));
    CHECK(document.spec(0) == spec);
    CHECK(document.setFamily(1, "seth-hill"));
    CHECK(document.spec(1).shape.empty());
    document.swapSides();
    CHECK(document.setFamily(1, "seth-hill"));
    CHECK(document.spec(1).shape == ShapeParameters{{"m", 3.0}});
  }
}

TEST_CASE("a drawn curve outlasts a family that cannot follow it") {
  const MaterialSpec drawn{.family = "neo-hookean", .through = {{1.5, 0.4}, {4, 3}}};
  int refusals = 0;
  for (const Family& family : families()) {
    Document document;
    REQUIRE(document.setMaterial(0, drawn));
    CHECK(document.setFamily(0, family.name));
    refusals += document.spec(0).through.empty() ? 1 : 0;
    CHECK(document.setFamily(0, drawn.family));
    CHECK(document.spec(0) == drawn);
  }
  CHECK(refusals > 0);
}

TEST_CASE("an edit ends a refusal, but no notice that came after it") {
  Document document;
  Loader loader({});
  loader.openBuiltin({"cube", "Cube"});
  REQUIRE(finishLoading(loader, document));
  document.refuse("no");
  document.setScene(document.scene());
  CHECK(document.notice.text.empty());
  document.refuse("no");
  document.notice = {"a load failed", true};
  document.setScene(document.scene());
  CHECK(document.notice.text == "a load failed");
}

TEST_CASE("the last request wins, and a failed load leaves the scene as it was") {
  Document document;
  Loader loader({});
  loader.openBuiltin({"cube", "Cube"});
  loader.openBuiltin({"beam", "Beam"});
  REQUIRE(finishLoading(loader, document));
  CHECK(document.title() == "Beam");

  loader.openFile("no such mesh.msh");
  CHECK_FALSE(finishLoading(loader, document));
  CHECK(document.scene() == builtinScene("beam"));
  CHECK(document.notice.text.find("no such mesh.msh") != std::string::npos);
}

}  // namespace
}  // namespace elastune
