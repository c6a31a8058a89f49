#include "core/sim/live/pacer.h"

#include <doctest/doctest.h>

#include "tests/support.h"

using namespace elastune;

namespace {

constexpr double kPicture = 1.0 / 60;

/// Pictures that each take this long by the clock, of a motion that needs parts of this length.
void showPictures(Pacer& pacer, int count, double longestPart, double elapsed = kPicture) {
  for (int i = 0; i < count; ++i)
    pacer.record({kPicture, pacer.nextShare() * kPicture, elapsed, elapsed, longestPart});
}

}  // namespace

TEST_CASE("a lasting, quick motion is slowed for the eye, and an impact is not") {
  Pacer pacer;
  showPictures(pacer, 30, 1);
  showPictures(pacer, 4, kPicture / 128);
  CHECK(pacer.share() == 1);
  showPictures(pacer, 30, kPicture / 16);
  CHECK(pacer.share() == 0.25);
  CHECK(pacer.speed() == 0.25);
  CHECK(pacer.slowsForTheEye());
  pacer.setSpeed(1.0 / 8);
  CHECK(pacer.share() == 1.0 / 8);
  CHECK(!pacer.slowsForTheEye());
  pacer.setSpeed(1);
  showPictures(pacer, 1, kPicture);
  CHECK(pacer.share() == 1);
}

TEST_CASE("a slow machine shows in the speed, and gets fewer iterations a picture") {
  Pacer pacer;
  showPictures(pacer, 120, 1, 2 * kPicture);
  CHECK(pacer.speed() == test::approx(0.5).epsilon(0.01));
  const int before = pacer.mostIterations();
  pacer.record({kPicture, kPicture / 8, 0.2, 0.2, kPicture / 64});
  CHECK(pacer.mostIterations() < before);
  CHECK(pacer.midStep());
  CHECK(pacer.nextShare() == 7.0 / 8);
  showPictures(pacer, 1, 1);
  CHECK(!pacer.midStep());
}
