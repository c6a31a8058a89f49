#pragma once

#include <filesystem>

namespace elastune {

/// Opens the window on a scene or mesh file, or on the dinosaur if `file` is empty, and runs until it is
/// closed. Returns the exit status. Throws InputError if there is no display or no OpenGL 3.3.
int runWindow(const std::filesystem::path& file);

}  // namespace elastune
