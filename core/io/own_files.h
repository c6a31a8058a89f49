#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace elastune {

// Some outputs get a name that the user did not type, such as a-left.obj for a.obj. Such a name may replace
// only a file that Elastune wrote, which it knows by a comment on the file's last line.

/// `text` with that comment, as XML if the text is XML and else after a #. `role` says more, as in "frame 3".
std::string withOwnMark(std::string text, const std::string& role = "");

/// Whether `text` ends in the comment. If a `role` is given, the comment must have it.
bool hasOwnMark(std::string_view text, const std::string& role = "");

/// Whether `path` is a regular file that ends in the comment.
bool isOwnFile(const std::filesystem::path& path, const std::string& role = "");

/// For a name that the user did not type. Throws InputError if it is taken by an input file, or by anything
/// that Elastune did not write.
void refuseToOverwriteForeign(const std::filesystem::path& path);

}  // namespace elastune
