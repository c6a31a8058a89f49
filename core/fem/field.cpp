#include "core/fem/field.h"

#include <numeric>

namespace elastune {

double sumOf(const Field& x) { return std::accumulate(x.begin(), x.end(), 0.0); }

std::vector<Vec3> toVectors(const Field& field) {
  std::vector<Vec3> vectors(field.size() / 3);
  for (size_t v = 0; v < vectors.size(); ++v) vectors[v] = vectorAt(field, v);
  return vectors;
}

Field toField(const std::vector<Vec3>& vectors) {
  Field field(3 * vectors.size());
  for (size_t v = 0; v < vectors.size(); ++v) addAt(field, v, vectors[v]);
  return field;
}

}  // namespace elastune
