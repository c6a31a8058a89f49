#pragma once

#include "core/model/model.h"
#include "core/scene/scene.h"

namespace elastune {

enum class DeckSolver { Calculix, Abaqus };

struct Deck {
  std::string text;
  bool exact = true;               ///< every material has an exact card
  std::vector<std::string> notes;  ///< what the deck approximates or leaves out
  std::string farOff;              ///< farOffReason of the first card that is far off, if there is one
};

/// The scene's static problem with one body material, as an input file in SI units: mesh, materials, regions,
/// pins and loads. Throws InputError, naming what a deck cannot express.
Deck writeDeck(const Scene& scene, const std::shared_ptr<const Model>& model, const MaterialSpec& material,
               DeckSolver solver);

}  // namespace elastune
