#include "core/sim/deck/deck_card.h"

#include "core/base/text.h"
#include "core/material/curves/match.h"

namespace elastune {
namespace {

/// Below this strain every material is linear to about as many digits as a deck is solved to.
constexpr double kTinyStrain = 3e-3;

Export standIn(const Material& material, const ExportOptions& options, const Export& own) {
  const double modulus = material.lame().youngsModulus(), ratio = material.lame().poissonRatio();
  const auto errorOf = [&](const Material& other) {
    return std::max(curveError(material, other, LoadCase::Uniaxial, options.range),
                    curveError(material, other, LoadCase::Equibiaxial, options.range));
  };
  const Material linear({"stvk", modulus, ratio}), rubber({.family = "mooney-rivlin",
                                                           .youngsModulus = modulus,
                                                           .poissonRatio = ratio,
                                                           .shape = {{"c2_fraction", 0.0}}});
  constexpr double kLeastLinearStretch = 0.8;  // St. Venant-Kirchhoff collapses in a hard squeeze
  const Material& nearer =
      options.range.low > kLeastLinearStretch && errorOf(linear) < errorOf(rubber) ? linear : rubber;
  Export card = exportMaterial(nearer, "calculix", options);
  card.exact = false;
  card.error.share = errorOf(nearer);
  card.exactTarget = "calculix-umat";
  card.verdict = "Approximate: CalculiX's " + card.model +
                 " stands in, with E and nu exact. Its stress is about " +
                 formatNumber(100 * card.error.share, 2) + "% off over the body's stretches, " +
                 formatNumber(options.range.low, 3) + " to " + formatNumber(options.range.high, 3) + ".";
  return card.farOff() && !own.farOff() ? own : card;
}

}  // namespace

Export calculixCard(const Material& material, const ExportOptions& options) {
  if (options.range.high - options.range.low < 2 * kTinyStrain) {
    const Lame lame = material.lame();
    return exportMaterial(Material({"stvk", lame.youngsModulus(), lame.poissonRatio()}), "calculix", options);
  }
  const Export card = exportMaterial(material, "calculix", options);
  return !card.exact && card.model == "OGDEN" ? standIn(material, options, card) : card;
}

}  // namespace elastune
