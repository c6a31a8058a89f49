#include "core/io/encoding.h"

#include <uchardet.h>
#include <unicode/locid.h>
#include <unicode/normalizer2.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <map>
#include <memory>

#include "core/base/error.h"
#include "core/base/utf8.h"

namespace elastune {
namespace {

constexpr size_t kDetectedBytes = 4096;
constexpr unsigned kWestern = 1252;

std::string convertFrom(const std::string& encoding, std::string_view bytes) {
  constexpr size_t kMostBytes = 700'000'000;  // ICU counts in 32 bits, and a byte may become three
  if (bytes.size() > kMostBytes) throw InputError("a text file of over 700 MB must be saved as UTF-8");
  const icu::UnicodeString wide(bytes.data(), static_cast<int32_t>(bytes.size()), encoding.c_str());
  if (wide.isBogus() != 0) throw std::bad_alloc();
  std::string text;
  return wide.toUTF8String(text);
}

/// The form of UTF-16 or UTF-32 that ICU finds, with or without a byte-order mark; empty for other bytes.
std::string wideEncodingOf(std::string_view bytes) {
  constexpr int kChance = 25;  // up to this confidence, ICU only says that it cannot rule an encoding out
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), bytes.data(),
                 static_cast<int32_t>(std::min(bytes.size(), kDetectedBytes)), &status);
  const UCharsetMatch* match = ucsdet_detect(detector.getAlias(), &status);
  if (match == nullptr || ucsdet_getConfidence(match, &status) <= kChance) return "";
  const std::string name = ucsdet_getName(match, &status);
  return name.starts_with("UTF-16") || name.starts_with("UTF-32") ? name : "";
}

/// The lines that are not ASCII, repeated. uchardet needs more letters than one header holds.
std::string evidenceIn(std::string_view bytes) {
  std::string lines;
  while (!bytes.empty() && lines.size() < kDetectedBytes) {
    const std::string_view line = bytes.substr(0, bytes.find_first_of("\r\n"));
    if (std::ranges::any_of(line, [](unsigned char byte) { return byte >= 0x80; }))
      lines.append(line.substr(0, kDetectedBytes)) += '\n';
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
  }
  while (!lines.empty() && lines.size() < kDetectedBytes) lines += lines;
  return lines;
}

/// The Windows code page for the letters that uchardet finds. Its other answers, such as DOS and Macintosh
/// pages, come from a lone µ or é in Western text.
unsigned codePageOf(std::string_view bytes) {
  static const std::map<std::string_view, unsigned> kPages = {
      {"WINDOWS-1250", 1250}, {"ISO-8859-2", 1250}, {"ISO-8859-13", 1250}, {"ISO-8859-16", 1250},
      {"WINDOWS-1251", 1251}, {"SHIFT_JIS", 932},   {"GB18030", 936},      {"UHC", 949},
      {"EUC-KR", 949},        {"BIG5", 950}};
  const std::string evidence = evidenceIn(bytes);
  const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), evidence.data(), evidence.size());
  uchardet_data_end(detector.get());
  const auto page = kPages.find(uchardet_get_charset(detector.get()));
  // uchardet takes the ² of mm² for a sign of Windows-1250, which has no ².
  if (page == kPages.end() || (page->second == 1250 && evidence.find("m\xB2") != std::string::npos))
    return kWestern;
  return page->second;
}

}  // namespace

std::string toUtf8(std::string_view bytes) {
  if (const std::string wide = wideEncodingOf(bytes); !wide.empty()) return convertFrom(wide, bytes);
  return isUtf8(bytes) ? std::string(bytes) : toUtf8(bytes, codePageOf(bytes));
}

std::string toUtf8(std::string_view bytes, unsigned codePage) {
  const std::string name = "windows-" + std::to_string(codePage);
  UErrorCode status = U_ZERO_ERROR;
  return convertFrom(ucnv_countAliases(name.c_str(), &status) > 0 ? name : "windows-1252", bytes);
}

std::string foldedWord(std::string_view word) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::UnicodeString lower = icu::UnicodeString::fromUTF8(word).toLower(icu::Locale::getRoot());
  std::string folded;
  return icu::Normalizer2::getNFCInstance(status)->normalize(lower, status).toUTF8String(folded);
}

}  // namespace elastune
