#include "ui/viewport/colour_scale.h"

#include "core/base/text.h"
#include "core/base/units.h"
#include "render/colour_map.h"

namespace elastune {

const std::vector<Choice<ColourBy>>& colourChoices() {
  static const std::vector<Choice<ColourBy>> kChoices = {
      {ColourBy::Side, "side", "Side", "A orange, B blue"},
      {ColourBy::Stretch, "stretch", "Stretch", "Largest principal"},
      {ColourBy::Stress, "stress", "Stress", "Von Mises, Cauchy"},
      {ColourBy::Volume, "volume", "Volume", "Change from rest"},
      {ColourBy::Pressure, "pressure", "Pressure", "Of contact"},
      {ColourBy::Distance, "distance", "Distance", "Between A and B"}};
  return kChoices;
}

const std::vector<Choice<Ghost>>& ghostChoices() {
  static const std::vector<Choice<Ghost>> kChoices = {{Ghost::None, "none", "None"},
                                                      {Ghost::Other, "other", "The other body"},
                                                      {Ghost::Rest, "rest", "The rest shape"}};
  return kChoices;
}

Colour ColourScale::colourOf(double value) const {
  return field == ColourBy::Volume ? divergingColour(0.5 + 0.5 * value / top) : sequentialColour(value / top);
}

std::string ColourScale::text(double value) const {
  if (field == ColourBy::Stretch) return formatNumber(1 + value, 6);
  if (field == ColourBy::Volume)
    return (value > 0 ? "+" : value < 0 ? "−" : "") + formatNumber(100 * std::abs(value), 3) + " %";
  return value == 0 ? "0" : formatQuantity(value, field == ColourBy::Distance ? "m" : "Pa");
}

double roundScaleUp(double value) {
  const double decade = std::pow(10.0, std::floor(std::log10(value)));
  for (const double step : {1, 2, 4, 6}) {
    if (value <= step * decade * (1 + 1e-9)) return step * decade;
  }
  return 10 * decade;
}

}  // namespace elastune
