#pragma once

#include "core/mesh/surface.h"
#include "render/vertex.h"

namespace elastune {

/// A surface in one pose, ready to draw.
struct ShadedMesh {
  std::vector<Vertex> vertices;
  std::vector<unsigned> triangles;  ///< three indices each
  std::vector<unsigned> outline;    ///< two indices for each edge on the silhouette or a visible crease
};

/// How a surface is shaded: smoothly, except across the edges that are sharp at rest.
class ShadedSurface {
 public:
  explicit ShadedSurface(const Surface& rest);

  /// `positions` and `colours` hold one entry per vertex of the surface. The triangles of a closed surface
  /// that face away from `eye` are left out; an open one is lit from whichever side is seen.
  ShadedMesh pose(const std::vector<Vec3>& positions, const std::vector<Colour>& colours,
                  const Vec3& eye) const;

 private:
  /// An edge as seen from one triangle. Corners are numbered 3 × triangle + 0, 1 or 2.
  struct Side {
    int neighbour = -1;  ///< the triangle across the edge that starts at this corner
    bool sharp = true;
  };

  std::vector<Side> sides_;       ///< per corner
  std::vector<unsigned> shaded_;  ///< per corner: its shaded vertex
  std::vector<int> source_;       ///< per shaded vertex: the surface's vertex
  bool closed_ = true;
};

}  // namespace elastune
