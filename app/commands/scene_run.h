#pragma once

#include <functional>

#include "app/commands/output.h"
#include "core/material/material.h"
#include "core/scene/models.h"

namespace elastune {

/// The command's SCENE, for commands that compute the same thing for each of its materials.
class SceneRun {
 public:
  /// Opens the file and prints what was assumed or changed on the way. Throws InputError.
  explicit SceneRun(const Arguments& arguments);

  const Scene& scene() const { return loaded_.scene; }
  const Model& model() const { return *loaded_.model; }

  /// Calls `compute` with each material and its name in messages, "materials[1] (stvk)". An InputError from
  /// it is passed on with the file's name in front.
  void forEachMaterial(const std::function<void(const Material&, const std::string&)>& compute) const;

  /// Prints the size of the mesh and the results. `json` has an entry per material; `columns` has one too,
  /// with a cell for each of `labels`.
  void print(const Json& json, const Row& labels, const std::vector<Row>& columns) const;

 private:
  const Arguments& arguments_;
  std::string file_;
  LoadedScene loaded_;
};

}  // namespace elastune
