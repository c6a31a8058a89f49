#pragma once

#include "core/base/json.h"
#include "core/scene/scene.h"

namespace elastune {

/// All that is known of what earlier releases saved: scene formats 1 and 2. It goes by the values and not by
/// the format's number, so that a scene means the same with any number, or with none.
class Migration {
 public:
  /// Takes out the element, the integrator and the drag that are gone, so that the defaults hold. What is
  /// malformed stays, for the reader to refuse.
  void upgrade(Json& scene);

  /// Turns vertex numbers on a generated mesh into places, and then drops a `mesh.tets` that sizes nothing.
  /// `shape` is that of the scene's mesh. Throws InputError for a number that the mesh lacks, or Cancelled.
  void upgrade(Scene& scene, const Shape& shape, Progress* progress = nullptr);

  /// What was changed, for the user; empty if nothing was.
  std::string note() const;

 private:
  std::vector<std::string> changes_;
};

}  // namespace elastune
