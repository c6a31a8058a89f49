#include "core/base/text.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace elastune {
namespace {

size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 0; j < b.size(); ++j) {
      const size_t replaced = diagonal + (letter == b[j] ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlank = " \t\r\n\f\v";
  const size_t first = text.find_first_not_of(kBlank);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlank) - first + 1);
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string joined;
  for (size_t i = 0; i < parts.size(); ++i) {
    if (i > 0) joined += separator;
    joined += parts[i];
  }
  return joined;
}

std::optional<double> takeNumber(std::string_view& text) {
  double value = 0;
  const auto [stop, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || !std::isfinite(value)) return std::nullopt;
  text.remove_prefix(stop - text.data());
  return value;
}

std::optional<double> parseNumber(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string_view rest = text;
  const std::optional<double> value = takeNumber(rest);
  if (!value || rest.empty()) return value;
  if (rest.front() != 'd' && rest.front() != 'D') return std::nullopt;
  std::string standard(text);
  standard[text.size() - rest.size()] = 'e';
  return parseNumber(standard);
}

int base64Digit(char c) {
  if (c >= 'A' && c <= 'Z') return c - 'A';
  if (c >= 'a' && c <= 'z') return c - 'a' + 26;
  if (c >= '0' && c <= '9') return c - '0' + 52;
  if (c == '+') return 62;
  return c == '/' ? 63 : -1;
}

std::string formatExact(double value) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

std::string formatNumber(double value, int digits) {
  std::array<char, 48> buffer{};
  // Adding zero turns -0 into 0.
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value + 0.0,
                                       std::chars_format::general, digits)
                             .ptr};
}

std::string didYouMean(std::string_view word, const std::vector<std::string>& known) {
  const std::string typed = lowercase(word.substr(0, 64));
  const std::string* nearest = nullptr;
  size_t least = std::max<size_t>(2, typed.size() / 2) + 1;
  for (const std::string& candidate : known) {
    const size_t distance = editDistance(typed, lowercase(candidate));
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest == nullptr ? "" : " Did you mean '" + *nearest + "'?";
}

std::string formatCount(size_t count) {
  std::string text = std::to_string(count);
  for (auto at = std::ssize(text) - 3; at > 0; at -= 3) text.insert(at, ",");
  return text;
}

double roundedTo(double value, int digits) {
  return parseNumber(formatNumber(value, digits)).value_or(value);
}

std::string withoutPercentEscapes(std::string_view uri) {
  std::string name;
  for (size_t i = 0; i < uri.size(); ++i) {
    unsigned char code = 0;
    const char* digits = uri.data() + i + 1;
    const bool escaped = uri[i] == '%' && i + 2 < uri.size() &&
                         std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    name += escaped ? static_cast<char>(code) : uri[i];
    if (escaped) i += 2;
  }
  return name;
}

}  // namespace elastune
