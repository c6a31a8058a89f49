#pragma once

#include <filesystem>

#include "core/base/json.h"

namespace elastune {

/// A file that a scene in `folder` names. Throws InputError, naming the field.
std::filesystem::path readPath(const JsonField& field, const std::filesystem::path& folder);
/// Relative to `folder`.
Json writePath(const std::filesystem::path& file, const std::filesystem::path& folder);

}  // namespace elastune
