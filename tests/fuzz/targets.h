#pragma once

#include <span>
#include <string_view>

namespace elastune::test {

struct FuzzTarget {
  std::string_view name;  ///< also its folder in tests/fuzz/seeds
  /// Any bytes either parse to something sound or throw InputError. Anything else is a fault.
  void (*parse)(std::string_view bytes);
};

/// One per parser.
std::span<const FuzzTarget> fuzzTargets();

/// Whether the target's parser took the bytes. Lets every exception but InputError through.
bool accepts(const FuzzTarget& target, std::string_view bytes);

}  // namespace elastune::test
