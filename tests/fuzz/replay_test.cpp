#include <doctest/doctest.h>

#include "core/io/text_file.h"
#include "tests/fuzz/targets.h"
#include "tests/support.h"

using namespace elastune;

// A seed named refused-* is an input that once was a fault.
TEST_CASE("every fuzz target takes its seeds, and survives them cut short") {
  constexpr size_t kCuts = 40;
  for (const test::FuzzTarget& target : test::fuzzTargets()) {
    const auto folder = test::fixture("fuzz/seeds") / target.name;
    REQUIRE(!std::filesystem::is_empty(folder));
    for (const auto& seed : std::filesystem::directory_iterator(folder)) {
      INFO(seed.path().string());
      const std::string bytes = readFileBytes(seed);
      CHECK(test::accepts(target, bytes) != seed.path().filename().string().starts_with("refused-"));
      for (size_t cut = 0; cut < kCuts; ++cut)
        CHECK_NOTHROW(test::accepts(target, bytes.substr(0, cut * bytes.size() / kCuts)));
    }
  }
}
