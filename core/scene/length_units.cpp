#include "core/scene/length_units.h"

#include <algorithm>

#include "core/base/text.h"

namespace elastune {

std::optional<double> parseLength(std::string_view text, double bareUnit) {
  std::string typed = lowercase(trim(text));
  std::ranges::replace(typed, ',', '.');
  if (typed.ends_with("um")) typed.replace(typed.size() - 2, 1, "µ");
  if (const auto bare = parseNumber(typed)) return *bare * bareUnit;
  for (const LengthUnit& unit : kLengthUnits) {
    const std::string_view symbol = unit.symbol;
    if (!typed.ends_with(symbol)) continue;
    if (const auto number = parseNumber(trim(typed.substr(0, typed.size() - symbol.size()))))
      return *number * unit.metres;
  }
  return std::nullopt;
}

}  // namespace elastune
