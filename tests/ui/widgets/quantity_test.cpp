#include "ui/widgets/quantity.h"

#include <doctest/doctest.h>

#include "ui/viewport/readouts.h"
#include "ui/widgets/theme.h"

namespace elastune {
namespace {

TEST_CASE("sliders span their range, in order") {
  for (const Quantity& quantity :
       {stiffnessQuantity(4e5), stiffnessQuantity(2e11), poissonQuantity(), alphaQuantity()}) {
    CHECK(quantity.valueAt(0) == quantity.low);
    CHECK(quantity.valueAt(1) == quantity.high);
    for (int step = 1; step < 20; ++step) {
      CHECK(std::abs(quantity.positionOf(quantity.valueAt(step / 20.0)) - step / 20.0) < 0.01);
    }
  }
  CHECK(alphaQuantity().valueAt(0.5) == 1);
}

TEST_CASE("typed values take units and commas, and are kept in range") {
  const Quantity stiffness = stiffnessQuantity(1e5);
  CHECK(stiffness.parse("2 MPa", 1e5) == 2e6);
  CHECK(stiffness.parse("250", 1e5) == 250e3);
  CHECK(stiffness.parse("1,5", 2e6) == 1.5e6);
  CHECK(stiffness.parse("2e5", 3e5) == 2e5);
  CHECK(pressureQuantity(1e4).parse("-20000", 3e3) == -2e4);
  CHECK(stiffness.parse("200000", 3e5) == 2e5);
  CHECK(stiffness.parse("-3", 1e5) == stiffness.typedLow);
  CHECK(poissonQuantity().parse(" 0.7 ", 0.3) == 0.499);
  for (const char* bad : {"", "soft", "nan", "3 kg", "%s"}) CHECK_FALSE(stiffness.parse(bad, 1e5));
}

TEST_CASE("the layout scales with the screen, and always fits") {
  CHECK(scaleForScreen(1, 720) == 1);
  CHECK(scaleForScreen(1, 2160) == 2.25F);
  CHECK(scaleForScreen(2, 1600) == 2);
  CHECK(scaleToFit(2.25F, 3840, 2160) == 2.25F);
  CHECK(scaleToFit(2, 1280, 720) == 1.125F);
}

TEST_CASE("readouts follow the drag, then the held load, then the moved pin") {
  Scene scene;
  scene.pins = {{}, {.move = {1, 0, 0}}};
  BodyState body{.reactions = {{-9, 0, 0}, {7, 0, 0}}, .maxDisplacement = 1, .volumeRatio = 1.025};
  CHECK(bodyReadouts(scene, body, 1)[0].value == "7 N");
  CHECK(bodyReadouts(scene, body, 1)[2].value == "+2.5 %");
  body.loads = {{{}, {0, 0.02, 0}, {3000, 4000, 0}}};
  CHECK(bodyReadouts(scene, body, 1)[0].value == "5 kN");
  CHECK(bodyReadouts(scene, body, 1)[1].value == "20 mm");
  body.drag = {{}, {}, {0, 0, 2}};
  CHECK(bodyReadouts(scene, body, 1)[0].value == "2 N");
}

TEST_CASE("slow time and every degraded state are put into words") {
  const Snapshot slow{.speed = 0.42};
  CHECK(paceText(&slow, false) == "Running at 0.4× real time");
  const Snapshot chosen{.speed = 0.125, .aimedSpeed = 0.125},
      quick{.speed = 0.5, .aimedSpeed = 0.5, .tooQuick = true};
  CHECK(paceText(&chosen, false) == "Slow motion at 1/8 speed");
  CHECK(paceText(&quick, false) == "Too quick to see: slowed to 1/2");
  CHECK(bodyWarnings({}).empty());
  CHECK(bodyWarnings({.inverted = 2, .converged = false, .overloaded = true, .collapsed = true}).size() == 4);
}

}  // namespace
}  // namespace elastune
