#pragma once

#include <filesystem>
#include <span>
#include <string_view>

#include "core/base/progress.h"
#include "core/mesh/model.h"

namespace elastune {

struct MeshFormat {
  std::string_view extension;  ///< lower case, with its dot
  std::string_view name;
  /// `tets` is the lattice size for a surface, or 0 for the default.
  Model (*read)(const std::filesystem::path& path, int tets, Progress* progress);
};

/// Every format that opens. A new one is one more row.
std::span<const MeshFormat> meshFormats();

/// By the extension, in any case; null if no format has it.
const MeshFormat* meshFormatOf(const std::filesystem::path& path);

/// The model in the file's own units. Throws InputError or Cancelled.
Model readMeshFile(const std::filesystem::path& path, int tets = 0, Progress* progress = nullptr);

}  // namespace elastune
