#pragma once

namespace elastune {

/// Runs the command that the arguments name, or else the window. Returns the exit status. Throws InputError.
int runCommandLine(int argc, const char* const* argv);

}  // namespace elastune
