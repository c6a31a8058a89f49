#include <doctest/doctest.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/io/text_file.h"

using namespace elastune;
namespace fs = std::filesystem;

TEST_CASE("a write keeps links and permissions, leaves no draft, and names what went wrong") {
  const fs::path folder = fs::temp_directory_path() / ("elastune-write-" + std::to_string(getpid()));
  fs::create_directory(folder);
  writeFileAtomically(folder / "scene.json", "old");
  fs::permissions(folder / "scene.json", fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("scene.json", folder / "link.json");
  writeFileAtomically(folder / "link.json", "new");
  CHECK(readFileBytes(folder / "scene.json") == "new");
  CHECK(fs::status(folder / "scene.json").permissions() == (fs::perms::owner_read | fs::perms::owner_write));
  CHECK_THROWS_WITH_AS(writeFileAtomically(folder / "absent" / "a.json", ""),
                       doctest::Contains("No such file"), InputError);
  CHECK_THROWS_WITH_AS(writeFileAtomically(folder, ""), doctest::Contains("Is a directory"), InputError);
  CHECK(fs::remove_all(folder) == 3);
}
