#pragma once

#include <filesystem>

#include "core/io/workbook/workbook.h"

namespace elastune {

/// What a lab file holds, before anything is made of it. A scene saves this, so it has no folder names.
struct LabSource {
  std::string name;           ///< of the file, without its folder
  std::string text;           ///< of a text file, as UTF-8
  std::vector<Sheet> sheets;  ///< of a workbook; none for a text file

  bool operator==(const LabSource&) const = default;
};

/// A workbook, or text in any encoding. A path that it mentions is cut to its last name. Throws InputError.
LabSource decodeLabSource(std::string_view bytes);
/// Its errors name the path.
LabSource readLabSource(const std::filesystem::path& path);

}  // namespace elastune
