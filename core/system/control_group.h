#pragma once

#include <filesystem>

namespace elastune {

// The limits that Linux's control groups, of version 1 or 2, put on this process. The tightest of its own
// group and those above it counts. A result is infinite where there is no limit, as on other systems.
// `root` is the folder that holds proc/ and sys/.

/// The quota of processor time, in cores: 1.5 is 150 ms in every 100 ms.
double controlGroupCores(const std::filesystem::path& root = "/");

/// Bytes left under the memory limit. Cached files count as free, since the kernel drops them first.
double controlGroupRoom(const std::filesystem::path& root = "/");

}  // namespace elastune
