#include <doctest/doctest.h>

#include "core/system/desktop.h"
#include "core/system/huge_pages.h"
#include "core/system/memory.h"

using namespace elastune;

TEST_CASE("the user's folders are absolute") {
  const UserFolders folders = UserFolders::fromEnvironment();
  for (const auto& folder : {homeFolder(), folders.config, folders.data, folders.state})
    CHECK(folder.is_absolute());
}

TEST_CASE("memory is counted, and releasing pages spares what lies around them") {
  std::vector<char> buffer(4 * kHugePage, 'x');
  CHECK(peakMemory() >= static_cast<double>(buffer.size()));
  CHECK(availableMemory() > 0);
  const char* rest = releasePages(buffer.data() + 1, &buffer.back());
  CHECK(rest - buffer.data() >= 2 * kHugePage);
  CHECK(buffer.front() == 'x');
  CHECK(*rest == 'x');
}
