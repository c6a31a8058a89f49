#include "core/io/text_file.h"

#include <doctest/doctest.h>

#include "core/base/error.h"
#include "core/io/encoding.h"
#include "tests/support.h"

using namespace elastune;

namespace {

template <class Text>
std::string bytesOf(const Text& text, bool bigEndian) {
  constexpr int kWidth = sizeof(text[0]);
  std::string bytes;
  for (const auto unit : text) {
    for (int b = 0; b < kWidth; ++b) bytes += static_cast<char>(unit >> 8 * (bigEndian ? kWidth - 1 - b : b));
  }
  return bytes;
}

}  // namespace

TEST_CASE("every Unicode encoding decodes to the same text") {
  const std::string expected = "nu ν é 🦕\nsecond line\n";
  const std::u16string utf16 = u"nu ν é 🦕\r\nsecond line\r\n";
  const std::u32string utf32 = U"nu ν é 🦕\rsecond line\r";
  CHECK(decodeText(expected) == expected);
  CHECK(decodeText("\xEF\xBB\xBF" + expected) == expected);
  for (const bool bigEndian : {false, true}) {
    CHECK(decodeText(bytesOf(utf16, bigEndian)) == expected);
    CHECK(decodeText(bytesOf(u"\uFEFF" + utf16, bigEndian)) == expected);
    CHECK(decodeText(bytesOf(utf32, bigEndian)) == expected);
    CHECK(decodeText(bytesOf(U"\uFEFF" + utf32, bigEndian)) == expected);
  }
  CHECK(decodeText("").empty());
}

TEST_CASE("a short header is enough to tell its encoding") {
  const std::pair<std::string, std::string> headers[] = {
      {"caf\xE9", "café"},
      {"T (\xB0"
       "C)",
       "T (°C)"},
      {"Travel (\xB5m)", "Travel (µm)"},
      {"Stress (N/mm\xB2)", "Stress (N/mm²)"},
      {"Operator: Jos\xE9", "Operator: José"},
      {"Tensi\xF3n (N/mm\xB2)", "Tensión (N/mm²)"},
      {"g pi\xE8"
       "ce",
       "g pièce"},
      {"Gr\xF6\xDF"
       "e;Strain (\x89)",
       "Größe;Strain (‰)"},
      {"Wyd\xB3u\xBF"
       "enie [mm];Si\xB3"
       "a [N]",
       "Wydłużenie [mm];Siła [N]"},
      {"Odkszta\xB3"
       "cenie (%)",
       "Odkształcenie (%)"},
      {"Prodlou\x9E"
       "en\xED (mm);S\xEDla (N)",
       "Prodloužení (mm);Síla (N)"},
      {"\xD1\xE8\xEB\xE0 (N)", "Сила (N)"},
      {"\xCE\xBB\xD2\xC6(mm);\xC1\xA6(N)", "位移(mm);力(N)"},
      {"\xD3\xA6\xB1\xE4\xA3\xA8%\xA3\xA9;\xD3\xA6\xC1\xA6", "应变（%）;应力"}};
  const std::string rows = "\n0;0\n0.1;0.35\n0.2;0.61\n";
  for (const auto& [bytes, text] : headers) {
    CHECK(decodeText(bytes + rows) == text + rows);
    CHECK(decodeText(text + rows) == text + rows);
  }
}

TEST_CASE("a stated code page is believed, and an unknown one is Western") {
  CHECK(toUtf8("\xD1\xE8\xEB\xE0", 1251) == "Сила");
  CHECK(toUtf8("\x8E", 10000) == "é");
  CHECK(toUtf8("\xE6m", 850) == "µm");
  CHECK(toUtf8("\xB5m", 54321) == "µm");
}

TEST_CASE("a file that cannot be read says why") {
  CHECK_THROWS_WITH_AS(readTextFile("absent.txt"), "absent.txt: no such file", InputError);
  CHECK_THROWS_WITH_AS(readTextFile(test::fixture("core")), doctest::Contains("folder"), InputError);
  CHECK_THROWS_WITH_AS(readTextFile(test::fixture("support.h"), 10), doctest::Contains("limit"), InputError);
}
