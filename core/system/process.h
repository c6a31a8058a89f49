#pragma once

#include <string>
#include <vector>

namespace elastune {

/// The program's name and arguments. On Windows they are taken anew as UTF-8, and the console is set to it.
std::vector<std::string> programArguments(int argc, char** argv);

bool errorsGoToTerminal();

/// The most threads that this process's limits make worthwhile: its quota of processor time, rounded up, and
/// what its address space has room for. At least 1, and INT_MAX without limits.
int affordableThreads();

/// From now on the calling thread runs only when a core is spare; on Linux, any that it starts too.
void lowerThreadPriority();

/// Sets an environment variable, unless it is set. No other thread may be reading any.
void defaultEnvironment(const char* name, const char* value);

/// A function of a shared library, which stays loaded. Null if either is missing.
void* findInLibrary(const char* library, const char* function);

}  // namespace elastune
