#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

namespace elastune {

/// The file ends up whole or stays as it was. A pipe, a device or an open descriptor such as /dev/stdout
/// is written to instead. Throws InputError, naming the path and the cause.
void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes);

/// Replaces `to` if it exists. On Windows, where virus scanners and indexers hold files briefly, a refusal is
/// tried again for two seconds.
std::error_code renameFile(const std::filesystem::path& from, const std::filesystem::path& to);

/// Locks a folder for as long as the result lives; the system lifts the lock however the program ends. Null
/// if it is locked already, by this process too, or does not exist. The folder can be removed meanwhile.
std::shared_ptr<void> lockFolder(const std::filesystem::path& folder);

}  // namespace elastune
