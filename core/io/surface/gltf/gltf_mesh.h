#pragma once

#include "core/base/progress.h"
#include "core/io/surface/gltf/gltf_data.h"
#include "core/mesh/surface.h"

namespace elastune {

/// How much a vertex follows one joint of its skin.
struct JointWeight {
  int joint = 0;
  double weight = 0;
};

/// All the primitives of a glTF mesh, in the mesh's own space.
struct GltfMesh {
  Surface surface;
  std::vector<std::vector<JointWeight>> joints;  ///< per vertex; the weights add up to 1, or there are none
  size_t dropped = 0;                            ///< points and lines
};

/// What a node asks of its mesh.
struct GltfMeshUse {
  int mesh = 0;
  std::vector<double> morphWeights;
  size_t joints = 0;  ///< of its skin

  bool operator<(const GltfMeshUse& other) const {
    return std::tie(mesh, morphWeights, joints) < std::tie(other.mesh, other.morphWeights, other.joints);
  }
};

/// Throws InputError or Cancelled.
GltfMesh readGltfMesh(const JsonField& mesh, const GltfMeshUse& use, GltfData& data, Progress* progress);

}  // namespace elastune
