#pragma once

#include "core/mesh/surface.h"

namespace elastune {

/// Removes what keeps a surface from having an inside: the second side of double-sided faces, and sheets such
/// as a ground plane where they outweigh the solid. Returns a note for each. Throws InputError if it is
/// all an open sheet.
std::vector<std::string> keepSolidParts(Surface& surface);

}  // namespace elastune
