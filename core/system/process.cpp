#include "core/system/process.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "core/system/control_group.h"
#include "core/system/memory.h"
#include "core/system/native.h"

namespace elastune {

int affordableThreads() {
  // A thread's stack takes 8 MB of address space, and most of the room is left for the work.
  constexpr double kRoomPerThread = 64e6;
  const double threads = std::min(std::ceil(controlGroupCores()), addressRoom() / kRoomPerThread);
  return static_cast<int>(std::clamp<double>(threads, 1, INT_MAX));
}

#if defined(_WIN32)

std::vector<std::string> programArguments(int argc, char** /*argv*/) {
  SetConsoleOutputCP(CP_UTF8);
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &argc);
  std::vector<std::string> arguments;
  for (int i = 0; wide != nullptr && i < argc; ++i) {
    const std::u8string text = std::filesystem::path(wide[i]).u8string();
    arguments.emplace_back(text.begin(), text.end());
  }
  LocalFree(wide);
  return arguments;
}

bool errorsGoToTerminal() { return _isatty(_fileno(stderr)) != 0; }

void defaultEnvironment(const char* name, const char* value) {
  if (std::getenv(name) == nullptr) _putenv_s(name, value);
}

void lowerThreadPriority() { SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_IDLE); }

void* findInLibrary(const char* library, const char* function) {
  const HMODULE module = LoadLibraryA(library);
  return module != nullptr ? reinterpret_cast<void*>(GetProcAddress(module, function)) : nullptr;
}

#else

std::vector<std::string> programArguments(int argc, char** argv) { return {argv, argv + argc}; }

bool errorsGoToTerminal() { return isatty(STDERR_FILENO) != 0; }

void defaultEnvironment(const char* name, const char* value) { setenv(name, value, 0); }

void lowerThreadPriority() {
#if defined(__APPLE__)
  pthread_set_qos_class_self_np(QOS_CLASS_UTILITY, 0);
#elif defined(__linux__)
  setpriority(PRIO_PROCESS, 0, 19);  // here it is the thread's own
#endif
}

void* findInLibrary(const char* library, const char* function) {
  void* handle = dlopen(library, RTLD_NOW);
  return handle != nullptr ? dlsym(handle, function) : nullptr;
}

#endif

}  // namespace elastune
