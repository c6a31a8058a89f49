#include "core/io/text_file.h"

#include <doctest/doctest.h>

#include "core/base/error.h"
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

TEST_CASE("what is not UTF-8 is read as Latin-1") { CHECK(decodeText("caf\xE9") == "café"); }

TEST_CASE("a file that cannot be read says why") {
  CHECK_THROWS_WITH_AS(readTextFile("absent.txt"), "absent.txt: no such file", InputError);
  CHECK_THROWS_WITH_AS(readTextFile(test::fixture("core")), doctest::Contains("folder"), InputError);
  CHECK_THROWS_WITH_AS(readTextFile(test::fixture("support.h"), 10), doctest::Contains("limit"), InputError);
}
