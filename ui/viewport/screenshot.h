#pragma once

#include <functional>

#include "core/sim/live/snapshot.h"
#include "ui/document/document.h"
#include "ui/widgets/theme.h"

namespace elastune {

/// How a saved picture is laid out.
struct ScreenshotLayout {
  int width = 0;  ///< pixels, of both views together
  int height = 0;
  float scale = 1;  ///< pixels per unit of the captions' layout
  std::array<std::vector<std::string>, kSides> warnings;
};

/// Runs `draw` in an ImGui frame of its own, and renders that over the bound framebuffer.
void drawOffScreen(const ScreenshotLayout& layout, const std::function<void(const Theme&)>& draw);

/// The bytes of a PNG file of both views, with their captions and the colour bar but no controls. Needs a
/// current OpenGL context, and leaves an ImGui frame that is under way as it was.
std::string renderScreenshot(Document& document, const Snapshot& snapshot, const ScreenshotLayout& layout);

}  // namespace elastune
