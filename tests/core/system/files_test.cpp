#include "core/system/files.h"

#include <doctest/doctest.h>

#include <cstdio>
#include <fstream>
#include <thread>

#include "core/base/error.h"
#include "tests/scratch_folder.h"

using namespace elastune;
namespace fs = std::filesystem;

namespace {

std::string firstWord(const fs::path& file) {
  std::string word;
  std::ifstream(file) >> word;
  return word;
}

}  // namespace

TEST_CASE("a write replaces the file, leaves no draft, and names what went wrong") {
  const test::ScratchFolder folder;
  const fs::path file = folder.path / u8"Größe 寸法.json";
  writeFileAtomically(file, "old");
  writeFileAtomically(file, "new");
  CHECK(firstWord(file) == "new");
  CHECK_THROWS_WITH_AS(writeFileAtomically(folder.path / "absent" / "a.json", ""),
                       doctest::Contains("a.json: cannot be written"), InputError);
  CHECK(std::distance(fs::directory_iterator(folder.path), {}) == 1);
}

#if !defined(_WIN32)
TEST_CASE("a write keeps links and permissions") {
  const test::ScratchFolder folder;
  const fs::path file = folder.path / "scene.json";
  writeFileAtomically(file, "old");
  fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("scene.json", folder.path / "link.json");
  writeFileAtomically(folder.path / "link.json", "new");
  CHECK(firstWord(file) == "new");
  CHECK(fs::status(file).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
  CHECK_THROWS_WITH_AS(writeFileAtomically(folder.path / "absent" / "a.json", ""),
                       doctest::Contains("No such file"), InputError);
  CHECK_THROWS_WITH_AS(writeFileAtomically(folder.path, ""), doctest::Contains("Is a directory"), InputError);
}

TEST_CASE("a file that is named by its open descriptor is written to, never replaced") {
  const test::ScratchFolder folder;
  const fs::path log = folder.path / "log";
  writeFileAtomically(log, "old,");
  for (const std::string mode : {"a", "r"}) {
    std::FILE* file = std::fopen(log.c_str(), mode.c_str());
    const fs::path name = "/dev/fd/" + std::to_string(fileno(file)), link = folder.path / mode;
    fs::create_symlink(name, link);
    if (mode == "a") {
      writeFileAtomically(name, "direct,");
      writeFileAtomically(link, "linked");
    } else {
      CHECK_THROWS_WITH_AS(writeFileAtomically(link, "lost"), doctest::Contains("cannot be written"),
                           InputError);
    }
    std::fclose(file);
    CHECK(firstWord(log) == "old,direct,linked");
  }
}
#endif

TEST_CASE("a rename outlasts a reader that holds the file briefly, and reports a missing file") {
  const test::ScratchFolder folder;
  const fs::path draft = folder.path / "draft", file = folder.path / "scene.json";
  writeFileAtomically(file, "old");
  writeFileAtomically(draft, "new");
  std::thread scanner([reader = std::ifstream(file)]() mutable {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    reader.close();
  });
  CHECK_FALSE(renameFile(draft, file));
  scanner.join();
  CHECK(firstWord(file) == "new");
  CHECK(renameFile(draft, file));
}

TEST_CASE("a folder has one lock at a time, and can be removed under it") {
  const test::ScratchFolder scratch;
  const fs::path folder = scratch.path / "work";
  CHECK(lockFolder(folder) == nullptr);
  fs::create_directory(folder);
  std::shared_ptr<void> lock = lockFolder(folder);
  CHECK(lock != nullptr);
  CHECK(lockFolder(folder) == nullptr);
  lock.reset();
  lock = lockFolder(folder);
  CHECK(lock != nullptr);
  CHECK(fs::remove(folder));
}
