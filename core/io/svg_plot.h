#pragma once

#include <array>
#include <string>
#include <vector>

namespace elastune {

/// A line chart for a document.
struct SvgPlot {
  struct Line {
    std::string label;
    std::vector<std::array<double, 2>> points;  ///< x and y in SI units; any that is not finite is left out
  };
  struct Axis {
    std::string title;
    std::string unit;  ///< without a prefix: "N"
  };

  std::string title;
  Axis x, y;
  std::vector<Line> lines;
};

/// A whole SVG file. Both axes include 0.
std::string formatSvg(const SvgPlot& plot);

}  // namespace elastune
