#pragma once

#include <string>
#include <string_view>

namespace elastune {

/// The bytes of an FBX file as Assimp should get them: text decoded, without the layers that do not shape
/// a mesh, and with visibility in types that it reads. Throws InputError for a version that Assimp cannot
/// read.
std::string prepareFbx(const std::string& fileName, std::string_view bytes);

}  // namespace elastune
