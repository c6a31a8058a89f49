#pragma once

#include "core/sim/deck/deck_text.h"
#include "core/sim/problem.h"

namespace elastune {

/// What a deck has before its step, and within it.
struct DeckPart {
  std::string model, step;
  std::vector<std::string> notes;
};

/// The obstacles that carry a force in the equilibrium `state`, as rigid bodies that go where they are in it.
/// Soft springs hold a body that its pins leave free. `modulus` is the body's largest E, in Pa.
DeckPart contactPart(const Problem& problem, const BodyState& state, double modulus, DeckSolver solver,
                     const DeckUnits& units);

/// The pressure on the walls of the cavities.
DeckPart pressurePart(const Problem& problem, const DeckUnits& units);

}  // namespace elastune
