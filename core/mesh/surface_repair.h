#pragma once

#include "core/mesh/surface.h"

namespace elastune {

/// The volume that a closed surface encloses; negative if it is inside out.
double enclosedVolume(const Surface& surface);

/// How triangles meet, once vertices in the same place count as one.
struct SurfaceTopology {
  /// Per triangle, the numbers of the edges from corner k to corner k + 1.
  std::vector<std::array<int, 3>> edges;
  std::vector<bool> onRim;  ///< per edge: its triangles do not traverse it equally often in both directions
  bool closed = true;       ///< no edge is on a rim
  int turned = 0;           ///< triangles that orientSurface reversed
};

/// Turns triangles so that neighbours agree and closed parts face outward; cavities keep facing inward.
/// The vertices are left as they are.
SurfaceTopology orientSurface(Surface& surface);

class WindingNumber;

/// How many closed parts of an oriented surface face outward and yet lie within another, as a cavity with
/// flipped faces does. Parts with a small share of the volume, such as eyes, do not count.
int countBuriedParts(const Surface& surface, const WindingNumber& winding);

/// The triangles of an oriented surface's cavities: its closed parts that face inward.
std::vector<Triangle> cavityWalls(const Surface& surface);

}  // namespace elastune
