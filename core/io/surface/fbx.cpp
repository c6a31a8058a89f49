#include "core/io/surface/fbx.h"

#include <algorithm>
#include <array>

#include "core/base/error.h"
#include "core/io/scanner.h"
#include "core/io/text_file.h"

namespace elastune {
namespace {

constexpr std::int64_t kOldestFbx = 7100;
constexpr std::string_view kBinaryFbx = "Kaydara FBX Binary";
constexpr size_t kFbxVersionOffset = 23;

/// Assimp drops a whole mesh for a fault in one of these.
constexpr auto kUnusedLayers =
    std::to_array<std::string_view>({"LayerElementUV", "LayerElementNormal", "LayerElementTangent",
                                     "LayerElementBinormal", "LayerElementColor"});

/// 7400 for version 7.4. A text that states none is left to Assimp.
std::int64_t fbxVersion(Scanner scanner) {
  if (!scanner.rest().starts_with(kBinaryFbx))
    return scanner.skipPast("FBXVersion:") ? scanner.integer("the FBX version") : kOldestFbx;
  scanner.beginBinary(false);
  scanner.moveTo(std::min(kFbxVersionOffset, scanner.rest().size()));
  return scanner.binaryInteger(4, "the FBX version");
}

/// Assimp skips a property whose type it does not know. This gives `type` to each property whose name and
/// type are both `name`. The length stays the same, since a binary file holds offsets.
void retypeProperty(std::string& content, std::string_view name, const std::string& type) {
  const bool binary = content.starts_with(kBinaryFbx);
  const std::string stringHeader{'S', static_cast<char>(name.size()), 0, 0, 0};
  const std::string_view separators = binary ? std::string_view(stringHeader) : "\", \t";
  // In text the closing quote moves up; in binary, Assimp reads the type up to its first zero.
  std::string padded = binary ? type : type + '"';
  padded.resize(name.size() + (binary ? 0 : 1), binary ? '\0' : ' ');
  for (size_t at = content.find(name); at != std::string::npos; at = content.find(name, at + 1)) {
    const size_t next = content.find_first_not_of(separators, at + name.size());
    if (next == std::string::npos || content.compare(next, name.size(), name) != 0) continue;
    if (binary || content[next + name.size()] == '"') content.replace(next, padded.size(), padded);
  }
}

}  // namespace

std::string prepareFbx(const std::string& fileName, std::string_view bytes) {
  std::string content = bytes.starts_with(kBinaryFbx) ? std::string(bytes) : decodeText(bytes);
  const Scanner scanner(fileName, content, ';');
  if (const std::int64_t version = fbxVersion(scanner); version > 0 && version < kOldestFbx) {
    throw InputError(fileName + ": this is FBX " + std::to_string(version / 1000) + "." +
                     std::to_string(version / 100 % 10) +
                     ", and only 7.1 (FBX 2011) and later are supported; export it again as a newer FBX, as "
                     "glTF or as OBJ, or convert it with Autodesk's FBX Converter");
  }
  // Under another name of the same length a layer is passed over, in binary files too.
  for (const std::string_view layer : kUnusedLayers) {
    for (size_t at = content.find(layer); at != std::string::npos; at = content.find(layer, at))
      content[at] = 'X';
  }
  retypeProperty(content, "Visibility Inheritance", "bool");
  retypeProperty(content, "Visibility", "double");
  return content;
}

}  // namespace elastune
