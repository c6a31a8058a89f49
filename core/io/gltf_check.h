#pragma once

#include <string>
#include <string_view>

namespace elastune {

/// A .gltf or .glb file as Assimp can safely take it: whole, with valid JSON in plain UTF-8, and with counts
/// and nesting within the limits. Throws InputError.
std::string checkedGltf(const std::string& fileName, std::string bytes);

}  // namespace elastune
