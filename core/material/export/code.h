#pragma once

#include "core/material/material.h"

namespace elastune {

enum class Language { Cpp, Glsl, Python };

/// One self-contained function of the three principal stretches that gives the material's energy and
/// principal stresses in Pa, and in C++ the Hessian too. It is the simulated energy, so crushed and inverted
/// stretches are fine. The function is called `name`, reduced to a safe identifier, with "_response" added.
std::string exportCode(const Material& material, Language language, const std::string& name);

}  // namespace elastune
