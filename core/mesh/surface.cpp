#include "core/mesh/surface.h"

namespace elastune {

void append(Surface& surface, const Surface& part, float tone) {
  const int offset = static_cast<int>(surface.vertices.size());
  surface.vertices.insert(surface.vertices.end(), part.vertices.begin(), part.vertices.end());
  for (const auto& [a, b, c] : part.triangles)
    surface.triangles.push_back({a + offset, b + offset, c + offset});
  surface.tone.resize(offset);
  surface.tone.resize(surface.vertices.size(), tone);
}

}  // namespace elastune
