#pragma once

#include <filesystem>
#include <fstream>
#include <optional>

#include "core/base/text.h"

namespace elastune {

/// The number after the word `key` in a file of the Linux kernel, or its first word if `key` is empty.
inline std::optional<double> kernelFigure(const std::filesystem::path& file, const std::string& key = {}) {
  std::ifstream words(file);
  std::string word;
  while (word != key && words >> word) {
  }
  return words >> word ? parseNumber(word) : std::nullopt;
}

}  // namespace elastune
