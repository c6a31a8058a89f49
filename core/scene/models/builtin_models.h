#pragma once

#include "core/scene/scene.h"

namespace elastune {

struct BuiltinModel {
  std::string name;   ///< "dinosaur", "beam", "cube"
  std::string title;  ///< for the dropdown
};

const std::vector<BuiltinModel>& builtinModels();

/// A built-in model with its pins, its defaults and two materials. Throws InputError for an unknown name.
Scene builtinScene(const std::string& name);

/// Its geometry. Throws InputError for an unknown name.
Shape builtinShape(const BuiltinMesh& mesh);

/// The bricks of a built-in model that is a box.
std::optional<BoxSpec> builtinBricks(const std::string& name);

/// The pair that a new scene compares: corotational and Stable Neo-Hookean, at ν = 0.45.
std::vector<MaterialSpec> defaultMaterials(double youngsModulus);

}  // namespace elastune
