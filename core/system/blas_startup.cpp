#include "core/system/blas_startup.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "core/system/native.h"

namespace elastune {

#if defined(__linux__)

// The libraries are not initialized yet, so this uses no streams, exceptions or setenv.
void limitBlasAtStartup(int /*argc*/, char** argv, char** environment) {
  const auto isLimited = [](auto resource) {
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  };
  if (!isLimited(RLIMIT_AS) && !isLimited(RLIMIT_DATA)) return;

  constexpr size_t kNeeded = kBlasBufferBytes + (size_t{8} << 20U);  // the other libraries take a little too
  void* trial = mmap(nullptr, kNeeded, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (trial == MAP_FAILED) {
    constexpr std::string_view kMessage =
        "elastune: error: the memory limit (ulimit -v or -d) is too low to start. Raise it to 500 MB or "
        "more.\n";
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
    _exit(2);
  }
  munmap(trial, kNeeded);

  // OpenBLAS reads the second if it is built for OpenMP; parallelFor states its own count of threads. Without
  // the third, malloc sets 64 MB aside for each thread.
  constexpr std::array<std::string_view, 3> kSettings = {"OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1",
                                                         "MALLOC_ARENA_MAX=1"};
  std::vector<const char*> entries;
  for (char** entry = environment; *entry != nullptr; ++entry) entries.push_back(*entry);
  bool changed = false;
  for (const std::string_view setting : kSettings) {
    if (std::find(entries.begin(), entries.end(), setting) != entries.end()) continue;
    const std::string_view name = setting.substr(0, setting.find('=') + 1);
    std::erase_if(entries, [&](std::string_view entry) { return entry.starts_with(name); });
    entries.push_back(setting.data());
    changed = true;
  }
  entries.push_back(nullptr);
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  const auto* program = reinterpret_cast<const char*>(getauxval(AT_EXECFN));
  if (changed) execve(program, argv, const_cast<char**>(entries.data()));
}

#endif

}  // namespace elastune
