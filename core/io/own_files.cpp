#include "core/io/own_files.h"

#include <algorithm>
#include <fstream>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/input_files.h"

namespace elastune {
namespace {

std::string ownMark(const std::string& role) {
  return "Written by Elastune" + (role.empty() ? "" : " as " + role) + ".";
}

}  // namespace

std::string withOwnMark(std::string text, const std::string& role) {
  text += text.starts_with("<?xml") ? "<!-- " + ownMark(role) + " -->\n" : "# " + ownMark(role) + "\n";
  return text;
}

bool hasOwnMark(std::string_view text, const std::string& role) {
  text = trim(text);
  const std::string_view lastLine = text.substr(text.rfind('\n') + 1);
  std::string mark = ownMark(role);
  if (role.empty()) mark.pop_back();  // any role may follow
  return lastLine.starts_with("# " + mark) || lastLine.starts_with("<!-- " + mark);
}

bool isOwnFile(const std::filesystem::path& path, const std::string& role) {
  constexpr std::streamoff kTailBytes = 256;
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  const std::streamoff size = file.tellg();
  std::string tail(std::clamp<std::streamoff>(size, 0, kTailBytes), '\0');
  file.seekg(size - std::ssize(tail));
  return file.read(tail.data(), std::ssize(tail)) && hasOwnMark(tail, role);
}

void refuseToOverwriteForeign(const std::filesystem::path& path) {
  refuseToOverwriteInput(path);
  std::error_code ignored;
  if (!std::filesystem::exists(std::filesystem::symlink_status(path, ignored)) || isOwnFile(path)) return;
  throw InputError(path.string() +
                   ": the output would overwrite this file, which is not marked as Elastune's own. "
                   "Move it, or choose another name.");
}

}  // namespace elastune
