#pragma once

#include "core/mesh/surface.h"

namespace elastune {

struct Ball {
  Vec3 centre;
  double radius = 0;
};

/// One part of an ImplicitShape: a ball, or tapered capsules through a chain of balls.
struct Primitive {
  std::vector<Ball> balls;
  Vec3 stretch{1, 1, 1};  ///< scales the cross-sections, not the centres: a ball becomes an ellipsoid
  double blend = 0;       ///< the width of the fillet where it meets the earlier primitives
  bool carve = false;     ///< taken away instead of added
};

/// Primitives blended in order into one smooth body, cut flat at y = 0.
struct ImplicitShape {
  std::vector<Primitive> primitives;
  double spacing = 0.01;  ///< about the edge length of its triangles; halving it takes eight times as long
};

/// The closed surface of `shape`, by surface nets (Gibson 1998). A cell's vertex starts at the mean of its
/// edge crossings (Lysenko 2012), and is then moved onto the exact surface.
Surface polygonize(const ImplicitShape& shape);

}  // namespace elastune
