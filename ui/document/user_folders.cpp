#include "ui/document/user_folders.h"

#include "core/base/error.h"
#include "core/system/files.h"

namespace elastune {

namespace fs = std::filesystem;

void makeFolder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw InputError(folder.string() + ": cannot be created: " + error.message() + ".");
}

fs::path setAside(const fs::path& file, const std::string& suffix) {
  std::error_code error;
  fs::path aside = file.string() + "." + suffix;
  for (int number = 2; fs::exists(aside, error); ++number)
    aside = file.string() + "." + std::to_string(number) + "." + suffix;
  error = renameFile(file, aside);
  if (error) throw InputError(file.string() + ": cannot be renamed: " + error.message() + ".");
  return aside;
}

}  // namespace elastune
