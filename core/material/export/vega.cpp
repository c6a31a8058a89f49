#include "core/material/export/simulator.h"

namespace elastune {
namespace {

Written writeVega(const Card& card) {
  const auto& [offer, lame, terms] = card.model;
  const bool mooney = offer.law == Law::MooneyRivlin;
  // mu01, of the second invariant, comes first.
  const std::vector<double> values =
      mooney ? std::vector{terms[1].share * lame.mu / 2, terms[0].share * lame.mu / 2, lame.bulkModulus() / 2}
             : std::vector{lame.youngsModulus(), lame.poissonRatio()};
  std::string text = "*MATERIAL " + plainName(card.name) + (mooney ? "\nMOONEYRIVLIN, " : "\nENU, ") +
                     cardNumber(card.density);
  for (const double value : values) text += ", " + cardNumber(value);
  const std::string method =
      offer.law == Law::Corotational
          ? "CLFEM"
          : "InvertibleFEM, invertibleMaterial to " + offer.name + " and enableCompressionResistance to 0";
  return {text + "\n", {"In the simulator's configuration, set deformableObjectMethod to " + method + "."}};
}

}  // namespace

Simulator vegaSimulator() {
  return {{{"StVK", Law::Stvk},
           {"neoHookean", Law::NeoHookean},
           {"corotational", Law::Corotational},
           {"MooneyRivlin", Law::MooneyRivlin}},
          Comment::Hash,
          writeVega};
}

}  // namespace elastune
