#pragma once

#include "core/base/progress.h"
#include "core/mesh/lattice.h"
#include "core/mesh/surface_repair.h"
#include "core/mesh/winding_number.h"

namespace elastune {

/// An oriented surface with what is needed to tell its inside from its outside.
struct Solid {
  explicit Solid(Surface boundary)
      : surface(std::move(boundary)), topology(orientSurface(surface)), winding(surface) {}

  Surface surface;
  SurfaceTopology topology;
  WindingNumber winding;
};

struct Crossing {
  double at = 0;  ///< lattice coordinate along the line
  int triangle = 0;
};

/// A stretch of a scan line that is inside the solid.
struct Span {
  /// Line (a, b) lies at (a + ½, b + ½) / linesPerCell in the two axes that follow its own.
  std::array<int, 2> line{};
  double from = 0, to = 0;
  std::vector<Crossing> crossings;  ///< the surface at its ends, unless they are in a hole, and any within it
};

/// The inside (|winding number| > ½) along lines parallel to `axis`, linesPerCell² of them through each cell.
/// Walls and gaps are found however thin they are.
std::vector<Span> scanSolid(const Solid& solid, const Lattice& lattice, int axis, int linesPerCell,
                            const Progress* progress);

}  // namespace elastune
