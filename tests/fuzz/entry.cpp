// What libFuzzer calls. $ELASTUNE_FUZZ_TARGET chooses the parser.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "tests/fuzz/targets.h"

namespace {

using namespace elastune::test;

const FuzzTarget& chosenTarget() {
  const char* name = std::getenv("ELASTUNE_FUZZ_TARGET");
  const auto found = std::ranges::find(fuzzTargets(), name == nullptr ? "" : name, &FuzzTarget::name);
  if (found != fuzzTargets().end()) return *found;
  std::fputs("Set ELASTUNE_FUZZ_TARGET to the name of a folder in tests/fuzz/seeds.\n", stderr);
  std::_Exit(2);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  static const FuzzTarget& target = chosenTarget();
  accepts(target, {reinterpret_cast<const char*>(data), size});
  return 0;
}
