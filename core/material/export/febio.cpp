#include "core/material/export/simulator.h"

namespace elastune {
namespace {

Written writeFebio(const Card& card) {
  const auto& [offer, lame, terms] = card.model;
  std::string text = R"(<material id="1" name=")" + xmlName(card.name) + R"(" type=")" + offer.name + "\">\n";
  const auto add = [&](const std::string& tag, double value) {
    text += "  <" + tag + ">" + cardNumber(value) + "</" + tag + ">\n";
  };
  add("density", card.density);
  for (size_t i = 0; i < terms.size(); ++i) {
    const std::string number = std::to_string(i + 1);
    add("c" + number, terms[i].share * lame.mu * (offer.law == Law::MooneyRivlin ? 0.5 : 2));
    if (offer.law != Law::MooneyRivlin) add("m" + number, terms[i].exponent);
  }
  if (terms.empty()) {
    add("E", lame.youngsModulus());
    add("v", lame.poissonRatio());
  } else if (offer.law == Law::UnconstrainedOgden) {
    add("cp", lame.lambda);
  } else {
    add("k", lame.bulkModulus());
    if (!offer.logVolume) text += "  <pressure_model>2</pressure_model>\n";
  }
  return {text + "</material>\n", {"Put it in the Material section, with an id that is free there."}};
}

}  // namespace

Simulator febioSimulator() {
  return {{{"neo-Hookean", Law::NeoHookean},
           {"isotropic elastic", Law::Stvk},
           {"natural neo-Hookean", Law::Hencky},
           {"Mooney-Rivlin", Law::MooneyRivlin, 0, true},
           {"Mooney-Rivlin", Law::MooneyRivlin},
           {"Ogden unconstrained", Law::UnconstrainedOgden, 6},
           {"Ogden", Law::IsochoricOgden, 6, true},
           {"Ogden", Law::IsochoricOgden, 6}},
          Comment::Xml,
          writeFebio};
}

}  // namespace elastune
