#pragma once

#include "ui/context.h"

namespace elastune {

// Each draws into the current ImGui window.

/// The examples and the model picker, which follow the File menu on one line.
void menuBar(Context& ui);

/// The side panel's tabs, and the content of the chosen one.
void tabBar(Context& ui);
void currentTab(Context& ui);

/// The dropdown of built-in models.
void modelPicker(Context& ui);

/// Playback, view and drag mode, on one line.
void toolbar(Context& ui);

/// The sliders and families of both sides, with what they measure.
void materialPanel(Context& ui);

/// Normalization, vibration modes and matching.
void comparePanel(Context& ui);

void examplesMenu(Context& ui);

/// A family's shape parameters, volume part and volume α.
void shapeEditor(Context& ui, int side);

/// The formula of a custom material, its parameters, and how it is normalized.
void customEditor(Context& ui, int side);

/// E, ν, λ, μ and the family's own parameters as measured, and whether the sides match.
void measuredTable(Context& ui);

/// How to use the mouse, and how the simulation is running.
void statusBar(Context& ui, bool dragging);

/// A dropdown of the families by group. `ownEntry`, if given, is listed first and stands for the empty name.
std::optional<std::string> familyPicker(Context& ui, const std::string& name, const std::string& current,
                                        const std::string& tip, const std::string& ownEntry = {});

/// Loading, notes, errors and why the simulation refused the scene, in a window that floats over `views`.
void noticeBox(Context& ui, const Rect& views);

}  // namespace elastune
