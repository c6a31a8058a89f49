#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>

#include "tests/support.h"

namespace elastune::test {

std::filesystem::path fixture(const std::string& relative) {
  return std::filesystem::path(ELASTUNE_TESTS_DIR) / relative;
}

std::optional<std::filesystem::path> publicData(const std::string& relative) {
  const std::filesystem::path path = std::filesystem::path(ELASTUNE_DATA_DIR) / relative;
  if (std::filesystem::exists(path)) return path;
  MESSAGE("skipped: the public file " << relative << " is absent");
  return std::nullopt;
}

}  // namespace elastune::test
