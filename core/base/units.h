#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace elastune {

/// An SI value with the prefix that suits it: (2e5, "Pa") gives "200 kPa", (0.0123, "m") gives "12.3 mm".
std::string formatQuantity(double value, std::string_view unit, int digits = 3);

/// Pascals in one Pa, kPa, MPa, GPa, N/mm2, psi or ksi, in any case. "mPa" is refused as a likely slip.
std::optional<double> pressureUnit(std::string_view name);

/// Pascals from "2e5", "200kPa" or "0.2 MPa". A bare number counts in units of `bareUnit` pascals.
std::optional<double> parsePressure(std::string_view text, double bareUnit = 1);

}  // namespace elastune
