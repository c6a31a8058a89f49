#include "core/io/volume/vtk/vtu_document.h"

#include <algorithm>
#include <utility>

#include "core/base/text.h"
#include "core/io/text_file.h"
#include "core/io/volume/vtk/vtk_scalar.h"

namespace elastune {
namespace {

using pugi::xml_node;

constexpr std::string_view kAppendedTag = "<AppendedData";
/// Arrays may share appended data, but it is read at most this many times over, which keeps the time linear.
constexpr size_t kMaxRereads = 4;

bool isText(xml_node node) { return node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata; }

}  // namespace

VtuDocument::VtuDocument(std::string fileName, std::string_view bytes) : fileName_(std::move(fileName)) {
  if (bytes.find(kAppendedTag) == std::string_view::npos) bytes = decoded_ = decodeText(bytes);
  splitOffAppendedData(bytes);
  // Blanks are left as they are, so that the offset and length of a node of data hold in `xml_`.
  const pugi::xml_parse_result parsed = document_.load_buffer(
      xml_.data(), xml_.size(), pugi::parse_minimal | pugi::parse_cdata | pugi::parse_escapes,
      pugi::encoding_utf8);
  if (!parsed)
    placeAt(parsed.offset).fail("the XML is damaged or cut short: " + lowercase(parsed.description()));
  appendedIsRaw_ = choice(root().child("AppendedData"), "encoding", {"base64", "raw"}) == 1;
}

/// Raw data is not XML. It runs from an underscore to the closing tag.
void VtuDocument::splitOffAppendedData(std::string_view bytes) {
  const size_t tag = bytes.find(kAppendedTag);
  const size_t mark = bytes.find_first_not_of(" \t\r\n", std::min(bytes.find('>', tag), bytes.size()) + 1);
  if (mark == std::string_view::npos || bytes[mark] != '_') {
    xml_ = decodeText(bytes);
    return;
  }
  xml_ = decodeText(bytes.substr(0, mark));
  const size_t end = bytes.rfind("</AppendedData");
  if (end == std::string_view::npos || end < mark)
    placeAt(std::ssize(xml_)).fail("the file ends inside its appended data");
  appended_ = bytes.substr(mark + 1, end - mark - 1);
  xml_ += decodeText(bytes.substr(end));
}

Scanner VtuDocument::placeAt(std::ptrdiff_t offset, size_t length) const {
  const size_t start = std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(xml_));
  Scanner scanner(fileName_, std::string_view(xml_).substr(0, start + std::min(length, xml_.size())));
  scanner.moveTo(start);
  return scanner;
}

xml_node VtuDocument::child(xml_node parent, const char* name) const {
  const xml_node found = parent.child(name);
  if (!found) placeOf(parent).fail(std::string("<") + name + "> is missing");
  return found;
}

xml_node VtuDocument::findArray(xml_node parent, std::string_view name) {
  for (const xml_node array : parent.children("DataArray")) {
    if (lowercase(attribute(array, "Name")) == name) return array;
  }
  return {};
}

xml_node VtuDocument::array(xml_node parent, std::string_view name) const {
  const xml_node found = findArray(parent, name);
  if (!found)
    placeOf(parent).fail(std::string("<") + parent.name() + "> has no array named " + std::string(name));
  return found;
}

std::string_view VtuDocument::attribute(xml_node node, const char* name) {
  return trim(node.attribute(name).value());
}

size_t VtuDocument::choice(xml_node node, const char* name, const std::vector<std::string>& values) const {
  const std::string_view value = attribute(node, name);
  if (value.empty()) return 0;
  const auto found = std::ranges::find(values, lowercase(value), lowercase);
  if (found == values.end()) placeOf(node).failOnWord(name + (" " + join(values, " or ")), value);
  return found - values.begin();
}

std::int64_t VtuDocument::wholeNumber(xml_node node, const char* name) const {
  const std::optional<double> value = parseNumber(attribute(node, name));
  if (!value || *value < 0 || *value > 1e15 || *value != std::floor(*value))
    placeOf(node).failOnWord(std::string("a whole number for ") + name, attribute(node, name));
  return static_cast<std::int64_t>(*value);
}

std::vector<double> VtuDocument::numbers(xml_node node, const char* name,
                                         std::vector<double> fallback) const {
  Scanner words(fileName_, attribute(node, name));
  if (!words.skipBlanks()) return fallback;
  for (double& value : fallback) {
    const std::optional<double> number = words.skipBlanks() ? parseNumber(words.word("")) : std::nullopt;
    if (!number) placeOf(node).fail(name + (" needs " + std::to_string(fallback.size()) + " numbers"));
    value = *number;
  }
  return fallback;
}

VtuEncoding VtuDocument::encoding() const {
  const xml_node file = root();
  VtuEncoding encoding;
  encoding.bigEndian = choice(file, "byte_order", {"LittleEndian", "BigEndian"}) == 1;
  encoding.headerBytes = choice(file, "header_type", {"UInt32", "UInt64"}) == 1 ? 8 : 4;
  if (!attribute(file, "compressor").empty()) {
    constexpr std::array kCompressors{VtuCompressor::Zlib, VtuCompressor::Lz4, VtuCompressor::Lzma};
    encoding.compressor = kCompressors.at(choice(
        file, "compressor", {"vtkZLibDataCompressor", "vtkLZ4DataCompressor", "vtkLZMADataCompressor"}));
  }
  return encoding;
}

void VtuDocument::readAscii(xml_node array, std::int64_t size, std::string_view what,
                            const ValueSink& sink) const {
  std::int64_t found = 0;
  for (const xml_node part : array.children()) {
    if (!isText(part)) continue;
    Scanner scanner = placeAt(part.offset_debug(), std::string_view(part.value()).size());
    for (; scanner.skipBlanks(); ++found) {
      if (found == size) scanner.fail("the array has more than its " + std::to_string(size) + " values");
      sink(what.empty() ? vtkDataValue(scanner.word("")) : scanner.number(what), scanner);
    }
  }
  if (found < size) {
    placeOf(array).fail("the array has " + std::to_string(found) + " values where " + std::to_string(size) +
                        " are needed");
  }
}

std::string VtuDocument::inlineBytes(xml_node array, size_t size) const {
  std::string text;
  for (const xml_node part : array.children()) {
    if (isText(part)) text += part.value();
  }
  std::string_view data = text;
  return decodeVtuArray(data, size, encoding(), placeOf(array));
}

std::string VtuDocument::appendedBytes(xml_node array, size_t size) {
  if (appended_.empty()) placeOf(array).fail("the array is appended, but the file has no appended data");
  VtuEncoding stored = encoding();
  stored.base64 = !appendedIsRaw_;
  std::string_view data = appended_.substr(std::min<size_t>(wholeNumber(array, "offset"), appended_.size()));
  const size_t before = data.size();
  std::string bytes = decodeVtuArray(data, size, stored, placeOf(array));
  appendedRead_ += before - data.size();
  if (appendedRead_ > kMaxRereads * appended_.size()) placeOf(array).fail("the appended arrays overlap");
  return bytes;
}

void VtuDocument::readArray(xml_node array, std::int64_t size, std::string_view what, const ValueSink& sink) {
  if (size == 0) return;
  const size_t format = choice(array, "format", {"ascii", "binary", "appended"});
  if (format == 0) return readAscii(array, size, what, sink);
  const Scanner place = placeOf(array);
  const VtkScalar scalar = vtkScalar(attribute(array, "type"), place);
  const size_t length = size * scalar.bytes;
  unpacked_ += length;
  if (unpacked_ > kMaxFileBytes)
    place.fail("the arrays unpack to more than the limit of " + std::to_string(kMaxFileBytes >> 30) + " GiB");
  const std::string bytes = format == 1 ? inlineBytes(array, length) : appendedBytes(array, length);
  Scanner values(fileName_, bytes);
  values.beginBinary(encoding().bigEndian);
  for (; size > 0; --size) sink(scalar.read(values, what), place);
}

}  // namespace elastune
