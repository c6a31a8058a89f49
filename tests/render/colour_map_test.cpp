#include "render/colour_map.h"

#include <doctest/doctest.h>

namespace elastune {
namespace {

double luma(Colour c) { return 0.2126 * c.r + 0.7152 * c.g + 0.0722 * c.b; }

TEST_CASE("the colour maps can be read by lightness and the blue-yellow axis alone") {
  for (int step = 0; step < 16; ++step) {
    const double low = step / 16.0, high = (step + 1) / 16.0;
    CHECK(luma(sequentialColour(high)) > luma(sequentialColour(low)) + 3);
    CHECK((luma(divergingColour(high)) > luma(divergingColour(low))) == (step < 8));
    CHECK((divergingColour(low).b > divergingColour(low).r) == (step < 8));
  }
}

TEST_CASE("values off the scale take the colour of its end") {
  CHECK(sequentialColour(7) == sequentialColour(1));
  CHECK(sequentialColour(-1) == sequentialColour(0));
  CHECK(divergingColour(std::nan("")) == divergingColour(0));
}

}  // namespace
}  // namespace elastune
