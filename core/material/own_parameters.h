#pragma once

#include "core/material/material_spec.h"

namespace elastune {

/// The reverse of normalization: the material whose published formula has these constants, named as in
/// Material::parameters(), with its true E and ν. α and the volume part are those of `spec`.
/// Throws InputError if a constant is missing or unknown, or they give no stable material.
MaterialSpec withOwnParameters(MaterialSpec spec, const std::map<std::string, double>& constants);

}  // namespace elastune
