#pragma once

#include <functional>

#include "core/scene/scene.h"

namespace elastune {

constexpr size_t kMaxRecentFiles = 8;

/// What the window remembers from one run to the next.
struct Settings {
  std::vector<std::filesystem::path> recentFiles;  ///< the latest first
  bool wireframe = false;
  Control control = Control::Force;

  void noteRecent(const std::filesystem::path& file);
};

using SettingsChange = std::function<void(Settings&)>;

/// The defaults if there is no such file. Throws InputError if it cannot be used.
Settings readSettings(const std::filesystem::path& file);

/// Changes what the file holds now, which another window may have written. A file that cannot be used is set
/// aside first, and the result says so. Throws InputError.
std::string changeSettings(const std::filesystem::path& file, const SettingsChange& change);

}  // namespace elastune
