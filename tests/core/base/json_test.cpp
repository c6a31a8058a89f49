#include "core/base/json.h"

#include <nlohmann/json.hpp>

#include "tests/refusal.h"

namespace elastune {
namespace {

void checkUnparsable(const std::string& text, const std::string& expected) {
  test::checkRefusal([&] { parseJson(text, "a.json"); }, expected);
}

TEST_CASE("bad JSON is refused with the file and line") {
  checkUnparsable("{\n\"a\": 1,\n}", "a.json:3: not valid JSON: unexpected '}'");
  checkUnparsable("{\n\"a\": NaN}", "a.json:2: not valid JSON: invalid literal at 'NaN}'.");
  checkUnparsable("{\"a\": \"open\n}", "a.json:1: not valid JSON");
  checkUnparsable("[\n1e999]", "a.json:2: not valid JSON: number overflow");
  checkUnparsable("{} {}", "a.json:1: not valid JSON");
  checkUnparsable(" \n", "a.json: is empty");
  checkUnparsable(std::string("{}\0x", 4), "zero byte");
}

TEST_CASE("a repeated key is refused with its path") {
  checkUnparsable(R"({"a": [1, {"b": 1}, {"b": 1, "b": 2}]})", "a.json: a[2].b: is given twice");
}

TEST_CASE("nesting and keys are limited") {
  CHECK(parseJson(std::string(kMaxJsonDepth, '[') + std::string(kMaxJsonDepth, ']'), "").is_array());
  checkUnparsable(std::string(1'000'000, '['), "nested more than 32 deep");
  std::string wide = "{";
  for (size_t i = 0; i <= kMaxJsonKeys; ++i) wide += "\"" + std::to_string(i) + "\": 0,";
  checkUnparsable(wide, "at most 1000 keys");
}

TEST_CASE("formatted JSON keeps order, numbers and text") {
  const Json json = parseJson(R"({"z": [0.1, 2] /* note */, "a": [{"q\"": "é\n"}], "e": []})", "");
  CHECK(formatJson(json) == R"({
  "z": [0.1, 2],
  "a": [
    {
      "q\"": "é\n"
    }
  ],
  "e": []
}
)");
}

TEST_CASE("a field names its path and what it holds") {
  const Json json = parseJson(R"({"list": [{"count": 2.5, "whole": 3.0}]})", "");
  const JsonField item = JsonField(json, "a.json").at("list").items()[0];
  CHECK(item.at("whole").integer(1, 3) == 3);
  test::checkRefusal([&] { item.at("count").integer(1, 3); },
                     "a.json: list[0].count: must be a whole number from 1 to 3, not 2.5.");
  test::checkRefusal([&] { item.at("size"); }, "list[0].size: is missing");
  test::checkRefusal(
      [&] {
        item.allowKeys({"counts", "whole"});
      },
      "count: unknown key. Did you mean 'counts'?");
}

}  // namespace
}  // namespace elastune
