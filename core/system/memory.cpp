#include "core/system/memory.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/system/control_group.h"
#include "core/system/kernel_figure.h"
#include "core/system/native.h"

namespace elastune {

#if defined(_WIN32)

double availableMemory() {
  MEMORYSTATUSEX status{.dwLength = sizeof(MEMORYSTATUSEX)};
  if (GlobalMemoryStatusEx(&status) == 0) return HUGE_VAL;
  return static_cast<double>(std::min(status.ullAvailPageFile, status.ullAvailVirtual));
}

double peakMemory() {
  PROCESS_MEMORY_COUNTERS counters{};
  GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
  return static_cast<double>(counters.PeakWorkingSetSize);
}

#elif defined(__APPLE__)

/// All but what is wired, since macOS compresses or swaps out the rest on demand.
double availableMemory() {
  vm_statistics64_data_t pages{};
  mach_msg_type_number_t count = HOST_VM_INFO64_COUNT;
  if (host_statistics64(mach_host_self(), HOST_VM_INFO64, reinterpret_cast<host_info64_t>(&pages), &count) !=
      KERN_SUCCESS)
    return HUGE_VAL;
  return static_cast<double>(sysconf(_SC_PAGESIZE)) *
         (0.0 + pages.free_count + pages.inactive_count + pages.active_count);
}

double peakMemory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss);
}

#else

namespace {

constexpr double kKibibyte = 1024;

double roomUnderLimit(decltype(RLIMIT_AS) resource, const std::string& usageKey) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  return static_cast<double>(limit.rlim_cur) -
         kKibibyte * kernelFigure("/proc/self/status", usageKey).value_or(0);
}

}  // namespace

double availableMemory() {
  const double system = kKibibyte * (kernelFigure("/proc/meminfo", "MemAvailable:").value_or(HUGE_VAL) +
                                     kernelFigure("/proc/meminfo", "SwapFree:").value_or(0));
  return std::min({system, controlGroupRoom(), addressRoom()});
}

double peakMemory() { return kKibibyte * kernelFigure("/proc/self/status", "VmHWM:").value_or(0); }

#endif

double addressRoom() {
#if defined(__linux__)
  return std::max(0.0,
                  std::min(roomUnderLimit(RLIMIT_AS, "VmSize:"), roomUnderLimit(RLIMIT_DATA, "VmData:")));
#else
  return HUGE_VAL;
#endif
}

void requireAddressRoom(double bytes, const std::string& purpose) {
  if (const double room = addressRoom(); room < bytes) {
    throw InputError("the memory limit (ulimit -v or -d) is too low " + purpose + ". Raise it by more than " +
                     formatBytes(bytes - room) + ".");
  }
}

void limitMemoryGrowth([[maybe_unused]] double bytes) {
#if defined(__linux__)
  const std::optional<double> used = kernelFigure("/proc/self/status", "VmSize:");
  if (!used || !std::isfinite(bytes)) return;
  const auto most = static_cast<rlim_t>(kKibibyte * *used + bytes);
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0) return;
  limit.rlim_cur = std::min(limit.rlim_cur, most);
  setrlimit(RLIMIT_AS, &limit);
#endif
}

std::string formatBytes(double bytes) { return formatQuantity(bytes, "B", bytes < 1e10 ? 2 : 3); }

}  // namespace elastune
