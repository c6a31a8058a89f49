#include "core/material/export/simulator.h"

namespace elastune {
namespace {

Written writePolyfem(const Card& card) {
  const Lame& lame = card.model.lame;
  return {"{\n  \"materials\": {\n    \"type\": \"" + card.model.offer.name + "\",\n    \"E\": " +
          cardNumber(lame.youngsModulus()) + ",\n    \"nu\": " + cardNumber(lame.poissonRatio()) +
          ",\n    \"rho\": " + cardNumber(card.density) + "\n  }\n}\n"};
}

}  // namespace

Simulator polyfemSimulator() {
  return {{{"NeoHookean", Law::NeoHookean},
           {"SaintVenant", Law::Stvk},
           {"FixedCorotational", Law::FixedCorotational}},
          Comment::None,
          writePolyfem};
}

}  // namespace elastune
