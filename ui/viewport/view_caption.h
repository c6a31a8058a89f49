#pragma once

#include "ui/viewport/view.h"

namespace elastune {

// What is written over the views, in the window and in saved pictures alike. Each draws into the current
// ImGui window.

/// A side's family and constants, at the cursor.
void viewHeading(const Document& document, const Theme& theme, int side);

/// At the cursor, each on a plate that keeps it legible over the body.
void viewWarnings(const Theme& theme, const std::vector<std::string>& warnings);

/// Force, displacement and volume change, along the bottom of the view.
void viewReadouts(const Document& document, const Theme& theme, const View& view, const Snapshot& snapshot);

/// The scale of both bodies, astride the edge between the views; `view` is B's. Returns where it is.
Rect colourBar(const ColourScale& scale, const Theme& theme, const View& view);

}  // namespace elastune
