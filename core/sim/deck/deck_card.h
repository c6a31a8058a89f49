#pragma once

#include "core/material/export/export.h"

namespace elastune {

/// The card that CalculiX can solve a body with, whose stretches stay within the options' range.
///
/// Its foam fails at tiny strains, and its Ogden with an exponent near 0, which is where a fit to most other
/// materials ends. The nearer of its St. Venant-Kirchhoff and neo-Hookean solids then stands in.
Export calculixCard(const Material& material, const ExportOptions& options);

}  // namespace elastune
