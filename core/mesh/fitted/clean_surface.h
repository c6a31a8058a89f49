#pragma once

#include <optional>

#include "core/base/progress.h"
#include "core/mesh/surface.h"

namespace elastune {

/// With one vertex in each place, and without the triangles that this collapses.
Surface weldedSurface(const Surface& surface);

/// The connected parts of a welded surface.
std::vector<Surface> shellsOf(const Surface& surface);

/// A welded surface as a closed manifold that does not run through itself. Holes are capped and overlapping
/// parts joined, but tiny ones, such as eyes, are then left out. Nothing if that does not make it so.
std::optional<Surface> cleanSurface(const Surface& surface);

/// The triangles that have no material on their outer side.
Surface exposedSurface(const Surface& surface);

/// The share of the area around a surface's material that lies farther than `reach` from `kept`.
double lostShare(const Surface& surface, const Surface& kept, double reach);

struct Wrap {
  Surface surface;
  double spacing = 0;  ///< m: thinner material may be missing
  double lost = 0;     ///< see lostShare()
};

/// A clean surface around the solid within any other: where its winding number is ½, by marching tetrahedra
/// (Doi and Koide 1991). Its grid is made finer while thin parts are lost. Throws Cancelled.
Wrap wrapSurface(const Surface& surface, Progress* progress = nullptr);

}  // namespace elastune
