#include "ui/viewport/field_colours.h"
#include "tests/support.h"

#include <doctest/doctest.h>

#include "ui/viewport/picture_builder.h"

namespace elastune {
namespace {

using elastune::test::approx;

struct StretchedCubes {
  StretchedCubes() {
    snapshot.model = loadModel({BoxSpec()});
    snapshot.bodies.resize(kSides);
    document.open(
        {{Scene{BoxSpec()}, snapshot.model}, std::make_shared<const DrawableModel>(snapshot.model)});
  }

  Picture show(double strainA, double strainB) {
    for (int side = 0; side < kSides; ++side) {
      std::vector<Vec3>& displacement = snapshot.bodies[side].displacement = snapshot.model->nodes();
      for (Vec3& u : displacement) u = {(side == 0 ? strainA : strainB) * u.x, 0, 0};
    }
    return builder.compose(document, &snapshot);
  }

  Document document;
  Snapshot snapshot;
  PictureBuilder builder;
  const ColourScale& scale = document.view.colourScale;
};

TEST_CASE_FIXTURE(StretchedCubes, "both bodies share a scale, which shrinks only once they have stopped") {
  document.view.colourBy = ColourBy::Stretch;
  const Picture picture = show(0.13, 0.33);
  CHECK(scale.text(scale.top) == "1.4");
  CHECK(picture.bodies[0].colours[0].withOpacity(1) == scale.colourOf(0.13));
  CHECK(picture.bodies[1].colours[0].withOpacity(1) == scale.colourOf(0.33));
  for (int frame = 0; frame < 2; ++frame) show(0.01, 0.015);
  CHECK(scale.top == approx(0.4));
  snapshot.asleep = true;
  show(0.01, 0.015);
  CHECK(scale.text(scale.top) == "1.02");
}

TEST_CASE_FIXTURE(StretchedCubes, "each field has a scale of its own, in its own unit") {
  document.view.colourBy = ColourBy::Volume;
  show(-0.3, 0.1);
  CHECK(scale.text(scale.valueAt(0)) == "−40 %");
  document.view.colourBy = ColourBy::Distance;
  show(0.1, 0.15);
  CHECK(scale.text(scale.top) == "60 mm");
  document.view.colourBy = ColourBy::Stress;
  show(0, 0);
  CHECK(scale.top > 0);
}

TEST_CASE_FIXTURE(StretchedCubes, "a ghost is the other body or the rest shape") {
  CHECK(show(0.1, 0.2).bodies[0].ghost.empty());
  document.view.ghost = Ghost::Other;
  const Picture picture = show(0.1, 0.2);
  CHECK(picture.bodies[0].ghost == picture.bodies[1].surface);
  CHECK(picture.bodies[1].ghost == picture.bodies[0].surface);
  document.view.ghost = Ghost::Rest;
  CHECK(show(0.1, 0.2).bodies[1].ghost == snapshot.model->surface.vertices);
}

}  // namespace
}  // namespace elastune
