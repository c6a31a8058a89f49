#pragma once

#include <memory>

#include "core/fem/field.h"

namespace elastune {

/// A weighted set of free vertices. The weights add up to 1.
struct Region {
  std::vector<int> vertices;
  std::vector<double> weights;

  Vec3 mean(const Field& field) const {
    Vec3 sum;
    for (size_t i = 0; i < vertices.size(); ++i) sum += weights[i] * vectorAt(field, vertices[i]);
    return sum;
  }
  /// Adds `total` to a field, shared out by weight.
  void spread(const Vec3& total, Field& field) const {
    for (size_t i = 0; i < vertices.size(); ++i) addAt(field, vertices[i], weights[i] * total);
  }
};

/// Holds a region's mean displacement (m), and leaves its shape to the material.
struct Handle {
  std::shared_ptr<const Region> region;
  Vec3 target;
};

/// Everything that acts on a body from outside.
struct Loads {
  Field force;  ///< N, weight included
  std::shared_ptr<const FixedMask> fixed;
  Field prescribed;  ///< m, where `fixed` is set
  std::vector<Handle> handles;

  void clearFixed(Field& field) const {
    for (size_t i = 0; i < field.size(); ++i) field[i] = (*fixed)[i] != 0 ? 0 : field[i];
  }
};

}  // namespace elastune
