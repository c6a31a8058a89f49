#pragma once

#include "ui/tabs/tab.h"

namespace elastune {

/// Size, weight, resolution, floor, pins and regions.
std::unique_ptr<Tab> makeModelTab(const TabServices& services);

/// Shows the body's length. Once another is typed, returns that over the present one.
std::optional<double> lengthField(Context& ui, const std::string& name, float width);

/// The pin tools and presets.
void pinPanel(Context& ui);
/// The list of regions, and the values of the one that the pin tool paints.
void regionPanel(Context& ui);
/// The brush and the box, for either.
void paintTools(Context& ui);
/// A group of the mesh file, in a dropdown.
bool groupEntry(Context& ui, const std::string& name, const MeshGroup& group, bool inUse);

}  // namespace elastune
