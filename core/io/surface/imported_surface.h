#pragma once

#include <assimp/types.h>

#include "core/base/error.h"
#include "core/mesh/surface.h"

namespace elastune {

struct ImportedSurface {
  Surface surface;
  size_t dropped = 0;  ///< points and lines
  std::vector<std::string> notes;
  std::optional<double> unit;  ///< see Shape
};

/// Places a mesh in a scene. It acts on column vectors.
using Transform = aiMatrix4x4t<double>;

inline Vec3 transformed(const Transform& transform, const Vec3& point) {
  const aiVector3t<double> p = transform * aiVector3t<double>(point.x, point.y, point.z);
  return {p.x, p.y, p.z};
}

/// False for NaN too.
inline bool isUsablePosition(const Vec3& point) { return norm(point) < 1e31; }

inline void checkSurfaceSize(const std::string& fileName, size_t vertices, size_t triangles) {
  if (vertices > 3 * size_t{kMaxTets} || triangles > kMaxTets) {
    throw InputError(fileName + ": the surface has more than the limit of " + std::to_string(kMaxTets) +
                     " triangles");
  }
}

}  // namespace elastune
