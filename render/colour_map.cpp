#include "render/colour_map.h"

#include <algorithm>

namespace elastune {
namespace {

using Stops = std::array<Colour, 5>;

Colour along(const Stops& stops, double share) {
  const double place = 4 * (share > 0 ? std::min(share, 1.0) : 0);
  const int stop = std::min(static_cast<int>(place), 3);
  return mix(stops[stop], stops[stop + 1], place - stop);
}

}  // namespace

Colour sequentialColour(double share) {
  return along({{{78, 76, 172}, {48, 128, 190}, {44, 172, 160}, {142, 210, 98}, {254, 234, 70}}}, share);
}

Colour divergingColour(double share) {
  return along({{{36, 96, 200}, {126, 174, 230}, {228, 228, 226}, {242, 166, 100}, {200, 78, 16}}}, share);
}

}  // namespace elastune
