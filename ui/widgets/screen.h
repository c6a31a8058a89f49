#pragma once

#include <array>
#include <optional>

namespace elastune {

/// Window systems differ in the unit of a window's size. On X11 and Windows it is the pixel, and the program
/// applies the content scale. On macOS and Wayland it is the point, which the system has scaled already.
enum class WindowSystem { X11OrWindows, MacOs, Wayland };

/// A monitor as GLFW reports it.
struct Screen {
  WindowSystem system = WindowSystem::X11OrWindows;
  std::array<int, 2> workArea{};  ///< in window units, but in pixels on Wayland; 0 if unknown
  float contentScale = 1;
  std::optional<float> chosenScale;  ///< the user's, which replaces layoutScale's own

  /// Window units per unit of the layout, for a window that has this content scale.
  float layoutScale(float windowContentScale) const;
  /// Width and height of a new window, in window units.
  std::array<int, 2> firstWindowSize() const;
};

}  // namespace elastune
