#pragma once

#include "core/material/export/simulator.h"
#include "core/sim/deck/deck.h"

namespace elastune {

/// Numbers from 1, at most 15 to a line. The lines of an element end in a comma until it is whole.
inline std::string numberLines(const std::vector<int>& numbers, const std::string& lineEnd) {
  std::string text;
  for (size_t i = 0; i < numbers.size(); ++i)
    text += std::to_string(numbers[i] + 1) + (i + 1 == numbers.size() ? "\n" : i % 15 == 14 ? lineEnd : ",");
  return text;
}

/// Writes SI values in a deck's units. Forces are in newtons in both.
struct DeckUnits {
  double perMetre = 1;

  std::string length(double metres) const { return cardNumber(perMetre * metres); }
  std::string pressure(double pascals) const { return cardNumber(pascals / (perMetre * perMetre)); }
  /// The line of a node, numbered from 0.
  std::string node(size_t number, const Vec3& at) const {
    return std::to_string(number + 1) + "," + length(at.x) + "," + length(at.y) + "," + length(at.z) + "\n";
  }
  /// The line of *BOUNDARY that moves a node or a set along an axis.
  std::string move(const std::string& nodes, int axis, double metres) const {
    return nodes + "," + std::to_string(axis + 1) + "," + std::to_string(axis + 1) + "," + length(metres) +
           "\n";
  }
};

}  // namespace elastune
