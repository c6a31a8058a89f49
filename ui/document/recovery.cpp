#include "ui/document/recovery.h"

#include <cstdlib>
#include <map>
#include <random>

#include "core/io/text_file.h"
#include "core/scene/file/scene_file.h"
#include "ui/document/user_folders.h"

namespace elastune {
namespace {

namespace fs = std::filesystem;

// The title and the path are kept as bare bytes, since a file's name need not be valid UTF-8.
constexpr const char* kScene = "scene.json";
constexpr const char* kTitle = "title";
constexpr const char* kFile = "file";
constexpr const char* kDigest = "digest";

std::string readNoteOr(const fs::path& file, const std::string& fallback) {
  constexpr std::uintmax_t kMaxBytes = 1 << 16;
  try {
    return readFileBytes(file, kMaxBytes);
  } catch (const InputError&) {
    return fallback;
  }
}

}  // namespace

RecoveryFolder::RecoveryFolder(fs::path folder) : folder_(std::move(folder)), lock_(lockFolder(folder_)) {}

std::unique_ptr<RecoveryFolder> RecoveryFolder::create(const fs::path& root) {
  makeFolder(root);
  std::random_device random;
  for (std::error_code error;;) {
    const fs::path folder = root / std::to_string(random());
    if (fs::create_directory(folder, error)) {
      fs::permissions(folder, fs::perms::owner_all, error);
      return std::make_unique<RecoveryFolder>(folder);
    }
    if (error) throw InputError(root.string() + ": cannot be written: " + error.message() + ".");
  }
}

std::unique_ptr<RecoveryFolder> RecoveryFolder::findAbandoned(const fs::path& root) {
  std::multimap<fs::file_time_type, fs::path, std::greater<>> latestFirst;
  std::error_code error;
  for (fs::directory_iterator item(root, error), end; !error && item != end; item.increment(error)) {
    std::error_code noScene;  // its window may be about to lock it
    const fs::file_time_type time = fs::last_write_time(item->path() / kScene, noScene);
    if (!noScene) latestFirst.emplace(time, item->path());
  }
  for (const auto& [time, path] : latestFirst) {
    if (auto folder = std::make_unique<RecoveryFolder>(path); folder->lock_) return folder;
  }
  return nullptr;
}

void RecoveryFolder::write(const Work& work) const {
  makeFolder(folder_);
  for (const auto& [name, text] :
       {std::pair{kTitle, work.title}, {kFile, work.file.string()}, {kDigest, std::to_string(work.digest)}}) {
    if (readNoteOr(folder_ / name, "") != text) writeFileAtomically(folder_ / name, text);
  }
  writeSceneFile(folder_ / kScene, work.scene, work.view);
}

OpenRequest RecoveryFolder::request() const {
  return {.path = folder_ / kScene,
          .recoveredFor = readNoteOr(folder_ / kFile, ""),
          .title = readNoteOr(folder_ / kTitle, "Recovered scene"),
          .recoveredDigest = std::strtoull(readNoteOr(folder_ / kDigest, "0").c_str(), nullptr, 10)};
}

void RecoveryFolder::remove() const {
  std::error_code ignored;
  fs::remove(folder_ / kScene, ignored);  // first, so that half a folder is never offered
  fs::remove_all(folder_, ignored);
}

}  // namespace elastune
