#include <atomic>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <system_error>

#include "app/command_line.h"
#include "app/commands/output.h"
#include "app/commands/progress_line.h"
#include "core/base/error.h"
#include "core/fem/linear/blas.h"
#include "core/system/blas_startup.h"
#include "core/system/memory.h"
#include "core/system/process.h"

#if defined(__linux__)
[[gnu::used, gnu::section(".preinit_array")]] constexpr auto kBeforeLibraries = &elastune::limitBlasAtStartup;
#endif

namespace elastune {
namespace {

std::atomic<bool>& programFinished() {
  static std::atomic<bool> finished = false;
  return finished;
}

/// OpenMP calls exit(1) if it has no room for a thread, and that status would mean "not converged".
void reportEarlyExit() {
  if (programFinished()) return;
  std::fputs("elastune: error: a library gave up, probably at the memory limit (ulimit -v or -d).\n", stderr);
  std::_Exit(kBadInput);
}

int runProgram(int argc, char** argv) {
  try {
    if (std::isfinite(addressRoom())) std::atexit(reportEarlyExit);
    reserveBlasBuffers();
    const int status = runCommandLine(programArguments(argc, argv));
    if (!std::cout.flush()) throw InputError("the result could not be written to standard output.");
    return status;
  } catch (const Cancelled&) {
    printDiagnostic("note", "Interrupted before there was a result.");
  } catch (const std::system_error& error) {
    const bool noThread = error.code() == std::errc::resource_unavailable_try_again;
    printDiagnostic("error", noThread ? "a thread cannot be started: memory, or the number of processes, is "
                                        "at its limit."
                                      : error.what());
  } catch (const std::exception& error) {
    printDiagnostic("error", messageOf(error));
  }
  return kBadInput;
}

}  // namespace
}  // namespace elastune

int main(int argc, char** argv) {
  const int status = elastune::runProgram(argc, argv);
  elastune::programFinished() = true;
  // Ending by the signal lets a shell stop the script or loop around the command too.
  if (elastune::commandProgress()->cancelled()) std::raise(SIGINT);
  return status;
}
