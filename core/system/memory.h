#pragma once

#include <string>

namespace elastune {

/// Bytes that this process can still take: the least of what the system, its control group and its own limits
/// leave. Infinite where none of these is known.
double availableMemory();

/// Bytes that this process can still map under `ulimit -v` and `-d`, which count untouched pages too.
/// Infinite without those limits. Only Linux keeps to them.
double addressRoom();

/// Throws InputError if addressRoom is under `bytes`. `purpose` is as in "to start".
void requireAddressRoom(double bytes, const std::string& purpose);

/// From now on, allocations fail once this process has grown by `bytes`. Only Linux keeps to it.
void limitMemoryGrowth(double bytes);

/// The most bytes that this process has had in memory at once.
double peakMemory();

/// "1.5 GB"
std::string formatBytes(double bytes);

}  // namespace elastune
