#pragma once

#include <bit>
#include <cstdint>
#include <string>

namespace elastune::test {

/// `text` with the first `from` replaced.
inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

/// ASCII text as Windows saves "Unicode": UTF-16 with a mark and CRLF.
inline std::string asWindowsText(const std::string& text) {
  std::string bytes = "\xFF\xFE";
  for (const char c : text) {
    if (c == '\n') bytes += {'\r', '\0'};
    bytes += {c, '\0'};
  }
  return bytes;
}

/// Builds a binary file.
struct BinaryText {
  std::string bytes;
  bool bigEndian = false;

  void put(int width, std::int64_t value) {
    for (int b = 0; b < width; ++b) bytes += static_cast<char>(value >> 8 * (bigEndian ? width - 1 - b : b));
  }
  void putReal(int width, double value) {
    put(width, width == 4 ? std::bit_cast<std::int32_t>(static_cast<float>(value))
                          : std::bit_cast<std::int64_t>(value));
  }
};

}  // namespace elastune::test
