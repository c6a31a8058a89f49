#include "core/scene/file/path_json.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace elastune {
namespace {

namespace fs = std::filesystem;

/// Absolute and with its links followed. They stay where the system cannot look into a folder on the way.
fs::path resolved(const fs::path& path) {
  std::error_code error;
  const fs::path whole = fs::absolute(path, error);
  if (error) return path;
  const fs::path followed = fs::weakly_canonical(whole, error);
  return error ? whole.lexically_normal() : followed;
}

}  // namespace

fs::path readPath(const JsonField& field, const fs::path& folder) {
  std::string name = field.path();
  if (name.empty() || name.find('\0') != std::string::npos) field.expected("a path");
  // A scene written on Windows separates folders by backslashes.
  std::error_code ignored;
  if (!fs::exists(folder / name, ignored)) std::replace(name.begin(), name.end(), '\\', '/');
  // Drop each "folder/..", unless a symbolic link makes that another place.
  const fs::path path = folder / name, tidy = path.lexically_normal();
  return resolved(tidy) == resolved(path) ? tidy : path;
}

Json writePath(const fs::path& file, const fs::path& folder) {
  // The file's own name stays, even if it is a link: its extension says what format it has.
  const fs::path path =
      resolved(file.parent_path() / ".").lexically_proximate(resolved(folder / ".")) / file.filename();
  return pathToJson(path.lexically_normal().generic_string());
}

}  // namespace elastune
