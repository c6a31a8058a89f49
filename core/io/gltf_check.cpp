#include "core/io/gltf_check.h"

#include <nlohmann/json.hpp>

#include "core/base/json.h"
#include "core/io/scanner.h"
#include "core/io/text_file.h"
#include "core/mesh/tet_mesh.h"

namespace elastune {
namespace {

constexpr int kMaxNodeDepth = 1000;
constexpr size_t kGlbHeader = 20;

/// The nodes must form trees. Assimp walks them by recursion, and copies a node for each of its parents.
void checkNodes(const std::vector<JsonField>& nodes) {
  const int count = static_cast<int>(nodes.size());
  std::vector<int> parent(nodes.size(), -1);
  for (int node = 0; node < count; ++node) {
    const auto children = nodes[node].find("children");
    if (!children) continue;
    for (const JsonField& field : children->items()) {
      int& slot = parent[field.integer(0, count - 1)];
      if (slot >= 0) field.fail("this node has a parent already.");
      slot = node;
    }
  }
  for (int node = 0; node < count; ++node) {
    int depth = 0;
    for (int above = parent[node]; above >= 0; above = parent[above]) {
      if (++depth > kMaxNodeDepth)
        nodes[node].fail("the nodes form a cycle, or nest deeper than " + std::to_string(kMaxNodeDepth) +
                         ".");
    }
  }
}

void checkDocument(const JsonField& root) {
  // Version 1 keeps its objects by name, and Assimp reads it differently.
  if (const auto version = root.at("asset").at("version"); !version.text().starts_with('2'))
    version.fail("only glTF 2 is supported.");
  if (const auto nodes = root.find("nodes")) checkNodes(nodes->items());
  if (const auto accessors = root.find("accessors")) {
    for (const JsonField& accessor : accessors->items()) accessor.at("count").integer(0, 3 * kMaxTets);
  }
}

}  // namespace

std::string checkedGltf(const std::string& fileName, std::string bytes) {
  if (!bytes.starts_with("glTF")) {
    const Json json = parseJson(decodeText(bytes), fileName);
    checkDocument(JsonField(json, fileName));
    return json.dump();
  }
  Scanner header(fileName, bytes);
  header.beginBinary(false);
  header.binaryInteger(8, "the version");
  const std::int64_t length = header.binaryInteger(4, "the file's length");
  if (length < 0 || length > std::ssize(bytes)) {
    header.fail("the file is cut short: it has " + std::to_string(bytes.size()) + " of its " +
                std::to_string(static_cast<std::uint32_t>(length)) + " bytes");
  }
  const std::int64_t jsonLength = header.binaryInteger(4, "the length of its JSON");
  header.binaryInteger(4, "its JSON");
  if (jsonLength < 0 || kGlbHeader + jsonLength > bytes.size())
    header.fail("its JSON is longer than the file");
  const Json json = parseJson(std::string_view(bytes).substr(kGlbHeader, jsonLength), fileName);
  checkDocument(JsonField(json, fileName));
  return bytes;
}

}  // namespace elastune
