#pragma once

#include "core/scene/models.h"

namespace elastune {

/// The geometry of builtinScene(name). Throws InputError for an unknown name, or Cancelled.
Model makeBuiltinModel(const std::string& name, Progress* progress);

/// The pair that a new scene compares: corotational and Stable Neo-Hookean, at ν = 0.45.
std::vector<MaterialSpec> defaultMaterials(double youngsModulus);

}  // namespace elastune
