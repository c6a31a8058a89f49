#include "core/io/text_file.h"

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/input_files.h"

namespace elastune {
namespace {

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

void unifyLineEnds(std::string& text) {
  size_t kept = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const bool carriageReturn = text[i] == '\r';
    if (carriageReturn && i + 1 < text.size() && text[i + 1] == '\n') continue;
    text[kept++] = carriageReturn ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::string readFileBytes(const std::filesystem::path& path, std::uintmax_t maxBytes) {
  const auto failure = [&](const std::string& cause) { return InputError(path.string() + ": " + cause); };
  const auto tooLarge = [&] {
    return failure("the file is larger than the limit of " +
                   formatNumber(static_cast<double>(maxBytes) / (1 << 20)) + " MiB");
  };
  std::error_code error;
  const auto type = std::filesystem::status(path, error).type();
  if (type == std::filesystem::file_type::not_found) throw failure("no such file");
  if (type == std::filesystem::file_type::directory) throw failure("this is a folder, not a file");

  std::string bytes;
  // A pipe has no size, so the limit is checked while reading too.
  if (const auto size = std::filesystem::file_size(path, error); !error) {
    if (size > maxBytes) throw tooLarge();
    bytes.reserve(size);
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw failure("cannot be opened: " + std::generic_category().message(errno));
  noteInputFile(path);
  std::array<char, 1 << 16> chunk{};
  while (file.read(chunk.data(), chunk.size()) || file.gcount() > 0) {
    bytes.append(chunk.data(), file.gcount());
    if (bytes.size() > maxBytes) throw tooLarge();
  }
  if (file.bad()) throw failure("cannot be read: " + std::generic_category().message(errno));
  return bytes;
}

std::string decodeText(std::string_view bytes) {
  if (bytes.starts_with(kUtf8Mark)) bytes.remove_prefix(kUtf8Mark.size());
  std::string text = toUtf8(bytes);
  size_t marks = 0;
  while (text.compare(marks, kUtf8Mark.size(), kUtf8Mark) == 0) marks += kUtf8Mark.size();
  text.erase(0, marks);
  unifyLineEnds(text);
  return text;
}

std::string readTextFile(const std::filesystem::path& path, std::uintmax_t maxBytes) {
  return decodeText(readFileBytes(path, maxBytes));
}

}  // namespace elastune
