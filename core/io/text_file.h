#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "core/system/files.h"

namespace elastune {

/// Larger files are refused.
constexpr std::uintmax_t kMaxFileBytes = std::uintmax_t{2} << 30;

/// The file as it is. Throws InputError, naming the path, if it is missing, a folder, unreadable or too
/// large.
std::string readFileBytes(const std::filesystem::path& path, std::uintmax_t maxBytes = kMaxFileBytes);

/// UTF-8 with \n line ends and no byte-order mark, from any encoding that toUtf8 knows.
std::string decodeText(std::string_view bytes);

/// decodeText of readFileBytes.
std::string readTextFile(const std::filesystem::path& path, std::uintmax_t maxBytes = kMaxFileBytes);

}  // namespace elastune
