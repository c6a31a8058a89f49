#pragma once

#include "core/mesh/fitted/true_surface.h"
#include "core/model/shape.h"
#include "core/scene/scene.h"

namespace elastune {

/// The coarse tets of a body, from which its fitted meshes are made.
struct FirstTets {
  TetMesh tets;
  TrueSurface truth;
  bool exact = false;  ///< their boundary is the true surface already
  bool own = false;    ///< they are the mesh file's, and its groups follow their faces
  double lost = 0;     ///< the share of the body's surface that they do not come near
};

/// A box is cut into tets, and a small volume mesh, or one with regions, keeps its own. Any other surface is
/// coarsened and filled by Gmsh; one that is not clean is wrapped first. Detail that is lower than a
/// share `roughness` of the diagonal is passed over. Throws InputError or Cancelled.
FirstTets firstTetsOf(const Scene& scene, const Shape& shape, double roughness, Progress* progress = nullptr);

}  // namespace elastune
