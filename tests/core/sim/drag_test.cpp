#include "core/sim/live/drag.h"

#include <doctest/doctest.h>

#include "tests/support.h"

namespace elastune {
namespace {

TEST_CASE("a cursor that is seen only every few steps moves evenly, and one seen at each step has no lag") {
  for (const int gap : {1, 3}) {
    CAPTURE(gap);
    CursorPath path;
    for (int step = 0; step < 12; ++step) {
      if (step % gap == 0) path.moveTo({step + 1.0, 0, 0}, step, 1);
      if (step >= gap) CHECK(path.at(step + 1).x == test::approx(step + 2 - gap));
    }
    CHECK(path.at(100).x == 13 - gap);
  }
}

TEST_CASE("a cursor's first move after a rest is not spread over that rest") {
  CursorPath path;
  path.moveTo({1, 0, 0}, 0, 1);
  path.moveTo({2, 0, 0}, 100, 1);
  CHECK(path.at(101).x == 2);
}

}  // namespace
}  // namespace elastune
