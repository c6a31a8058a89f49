#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/base/text.h"
#include "core/base/vec3.h"

namespace elastune {

/// How a format lays out a list of points or cells, one to a line.
struct LineLayout {
  int base = 0;           ///< the number of the first vertex, and of the first line
  bool numbered = false;  ///< each line starts with its number
  const char* before = "";
  const std::vector<int>* tags = nullptr;  ///< if given, each line ends in one of them
};

template <class Item, class Format>
std::string itemLines(const std::vector<Item>& items, const LineLayout& layout, int columns,
                      const Format& format) {
  std::string text;
  for (size_t i = 0; i < items.size(); ++i) {
    if (layout.numbered) text += std::to_string(i + layout.base) + ' ';
    text += layout.before;
    for (int column = 0; column < columns; ++column) {
      if (column > 0) text += ' ';
      text += format(items[i][column]);
    }
    if (layout.tags != nullptr) text += ' ' + std::to_string((*layout.tags)[i]);
    text += '\n';
  }
  return text;
}

inline std::string pointLines(const std::vector<Vec3>& points, const LineLayout& layout = {}) {
  return itemLines(points, layout, 3, formatExact);
}

template <size_t Corners>
std::string cellLines(const std::vector<std::array<int, Corners>>& cells, const LineLayout& layout = {}) {
  return itemLines(cells, layout, Corners, [&](int vertex) { return std::to_string(vertex + layout.base); });
}

}  // namespace elastune
