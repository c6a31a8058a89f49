#pragma once

#include <string>
#include <vector>

#include "render/vertex.h"

namespace elastune {

enum class ColourBy { Side, Stretch, Stress, Volume, Pressure, Distance };
enum class Ghost { None, Other, Rest };

/// One value of a view setting, as the command line and the menu offer it.
template <class Value>
struct Choice {
  Value value;
  std::string name;
  std::string title;
  std::string detail;
};

const std::vector<Choice<ColourBy>>& colourChoices();
const std::vector<Choice<Ghost>>& ghostChoices();

/// The colours of a field, for both bodies. Values are 0 at rest: stretch − 1, Pa, J − 1 or metres.
struct ColourScale {
  ColourBy field = ColourBy::Side;
  double top = 0;        ///< it runs from 0 to this, or from −top for the volume
  bool clipped = false;  ///< some of the surface lies beyond it

  /// The value this share of the way up the scale.
  double valueAt(double share) const { return top * (field == ColourBy::Volume ? 2 * share - 1 : share); }
  Colour colourOf(double value) const;
  /// With its unit, as the colour bar shows it.
  std::string text(double value) const;
};

/// The least of 1, 2, 4 or 6 times a power of ten that holds `value`, which must be positive.
double roundScaleUp(double value);

}  // namespace elastune
