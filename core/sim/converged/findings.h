#pragma once

#include "core/fem/solvers/modes.h"
#include "core/sim/converged/convergence.h"
#include "core/sim/problem.h"

namespace elastune {

/// What an equilibrium shows. Cells are marked for the peak of stress only if that is wanted.
Findings examine(Converger& converger, const Problem& problem, const Material& material,
                 const BodyState& state, bool peakIsWanted);

Findings examine(const Problem& problem, const Material& material, const std::vector<Mode>& modes);

}  // namespace elastune
