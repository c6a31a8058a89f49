#pragma once

#include <filesystem>

#include "core/io/volume/group_masks.h"

namespace elastune {

/// What writeTetMesh takes.
std::vector<std::string> tetMeshExtensions();

/// Throws InputError if writeTetMesh would refuse this path, so that a slip shows before the work is done.
void checkTetMeshPath(const std::filesystem::path& path);

/// Writes the mesh and its groups in the format of the extension; TetGen's is a .node and an .ele file. Adds
/// notes on what the format cannot hold. Throws InputError.
void writeTetMesh(const std::filesystem::path& path, const TetMesh& mesh, const GroupMasks& groups,
                  std::vector<std::string>& notes);

}  // namespace elastune
