#include "ui/document/settings.h"

#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/json.h"
#include "core/io/text_file.h"
#include "ui/document/user_folders.h"

namespace elastune {
namespace {

namespace fs = std::filesystem;

Json readObject(const fs::path& file) {
  constexpr std::uintmax_t kMaxBytes = 1 << 20;
  std::error_code ignored;
  if (!fs::exists(file, ignored)) return Json::object();
  return parseJson(readTextFile(file, kMaxBytes), file.string());
}

/// Unknown keys pass: they may be a newer version's.
Settings settingsFrom(const JsonField& root) {
  Settings settings;
  if (const auto recent = root.find("recent_files")) {
    for (const JsonField& item : recent->items()) {
      if (settings.recentFiles.size() < kMaxRecentFiles) settings.recentFiles.emplace_back(item.path());
    }
  }
  if (const auto wireframe = root.find("wireframe")) settings.wireframe = wireframe->boolean();
  if (const auto same = root.find("same_displacement"); same && same->boolean())
    settings.control = Control::Displacement;
  return settings;
}

}  // namespace

void Settings::noteRecent(const fs::path& file) {
  const fs::path tidy = file.lexically_normal();
  std::erase(recentFiles, tidy);
  recentFiles.insert(recentFiles.begin(), tidy);
  if (recentFiles.size() > kMaxRecentFiles) recentFiles.pop_back();
}

Settings readSettings(const fs::path& file) {
  const Json json = readObject(file);
  return settingsFrom(JsonField(json, file.string()));
}

std::string changeSettings(const fs::path& file, const SettingsChange& change) {
  Json json;
  Settings settings;
  std::string note;
  try {
    json = readObject(file);
    settings = settingsFrom(JsonField(json, file.string()));
  } catch (const InputError& error) {
    json = Json::object();
    note = std::string(error.what()) + "\nThe settings start afresh; the old ones are kept as " +
           setAside(file, "broken").filename().string() + ".";
  }
  change(settings);
  json["recent_files"] = Json::array();
  for (const fs::path& recent : settings.recentFiles)
    json["recent_files"].push_back(pathToJson(recent.string()));
  json["wireframe"] = settings.wireframe;
  json["same_displacement"] = settings.control == Control::Displacement;
  makeFolder(file.parent_path());
  writeFileAtomically(file, formatJson(json));
  return note;
}

}  // namespace elastune
