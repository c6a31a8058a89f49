#pragma once

#include <filesystem>
#include <span>
#include <string_view>

#include "core/base/progress.h"
#include "core/model/shape.h"

namespace elastune {

struct MeshFile;

struct MeshFormat {
  std::string_view extension;  ///< lower case, with its dot
  std::string_view name;
  Shape (*read)(MeshFile file, Progress* progress);
};

/// A file's bytes, and the format that they are in.
struct MeshFile {
  std::filesystem::path path;
  std::string bytes;
  const MeshFormat* format = nullptr;
};

/// Every format that opens. A new one is one more row, and its marks in mesh_detection.cpp.
std::span<const MeshFormat> meshFormats();

/// By the extension, in any case; null if no format has it.
const MeshFormat* meshFormatOf(const std::filesystem::path& path);

/// Reads the file, and tells its format by the content or, failing that, by the extension. Throws InputError,
/// which names the format if it is a known one that does not open.
MeshFile openMeshFile(const std::filesystem::path& path);

/// The shape in the file's own units. Throws InputError or Cancelled.
Shape readMeshFile(MeshFile file, Progress* progress = nullptr);
Shape readMeshFile(const std::filesystem::path& path, Progress* progress = nullptr);

}  // namespace elastune
