#include "core/io/volume/tetgen.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/text_file.h"
#include "core/io/volume/numbered_groups.h"

namespace elastune {
namespace {

/// The file beside `path` with the same stem and this extension, in whichever case it is spelled.
std::filesystem::path companion(const std::filesystem::path& path, const std::string& extension) {
  auto expected = std::filesystem::path(path).replace_extension(extension);
  std::error_code error;
  if (std::filesystem::exists(expected, error)) return expected;
  for (const auto& entry :
       std::filesystem::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", error)) {
    if (entry.path().stem() == path.stem() && lowercase(entry.path().extension().string()) == extension)
      return entry;
  }
  throw InputError(path.string() + ": a TetGen mesh also needs " + expected.filename().string() +
                   " in the same folder");
}

/// A header's later fields may be left out.
std::int64_t optionalCount(Scanner& scanner, std::string_view what, std::int64_t fallback) {
  return scanner.hasWord() ? scanner.checkedCount(scanner.integer(what), what) : fallback;
}

std::int64_t beginList(Scanner& scanner, std::string_view what) {
  scanner.beginRecord(what);
  return optionalCount(scanner, what, 0);
}

void endList(Scanner& scanner, std::int64_t count, const std::string& items) {
  if (scanner.skipBlanks())
    scanner.fail("the header announces " + std::to_string(count) + " " + items + ", but more follow");
}

/// <count> <dimension> <attributes> <has markers>, then per node: <number> x y z [attributes] [marker].
NodeNumbers readNodes(Scanner& scanner, RawMesh& raw) {
  const std::int64_t count = beginList(scanner, "the number of nodes");
  const std::int64_t dimension = optionalCount(scanner, "the dimension", 3);
  if (dimension != 3)
    scanner.fail("the nodes have " + std::to_string(dimension) + " coordinates; a volume needs 3");
  const std::int64_t attributes = optionalCount(scanner, "the number of attributes", 0);
  const std::int64_t extras = attributes + optionalCount(scanner, "the boundary marker flag", 0);
  scanner.skipLine();
  NodeNumbers numbers;
  NumberedGroups surfaces("Surface");
  for (std::int64_t node = 0; node < count; ++node) {
    scanner.beginRecord("another node");
    const std::string_view line = scanner.restOfLine();
    numbers.add(scanner.integer("a node number"), scanner);
    raw.vertices.push_back(scanner.point());
    for (std::int64_t i = 0; i < extras && scanner.hasWord(); ++i) {
      const double value = parseMeshNumber(scanner.word("an attribute")).value_or(0);
      if (i == attributes && value != 0) surfaces.addVertex(value, static_cast<int>(node));
    }
    scanner.skipExtraValues(line);
  }
  endList(scanner, count, "nodes");
  surfaces.moveTo(raw);
  return numbers;
}

/// <count> <nodes per tet> <attributes>, then per tet: <number> <nodes> [attributes].
void readElements(Scanner& scanner, const NodeNumbers& numbers, RawMesh& raw) {
  const std::int64_t count = beginList(scanner, "the number of tets");
  const std::int64_t nodes = optionalCount(scanner, "the number of nodes per tet", 4);
  if (nodes != 4 && nodes != 10) scanner.fail("a tet has 4 or 10 nodes, not " + std::to_string(nodes));
  const bool hasRegions = optionalCount(scanner, "the number of attributes", 0) > 0;
  scanner.skipLine();
  NumberedGroups regions;
  for (std::int64_t tet = 0; tet < count; ++tet) {
    scanner.beginRecord("another tet");
    scanner.integer("a tet number");
    RawCell cell{.shape = CellShape::Tetrahedron, .higherOrder = nodes > 4};
    for (int k = 0; k < nodes; ++k) {
      const int index = numbers.indexOf(scanner.integer("a node number"), scanner);
      if (k < 4) cell.corners[k] = index;
    }
    raw.cells.push_back(cell);
    if (hasRegions && scanner.hasWord()) {
      if (const std::optional<double> region = parseMeshNumber(scanner.word("")))
        regions.addCell(*region, tet);
    }
    scanner.skipLine();
  }
  endList(scanner, count, "tets");
  regions.moveTo(raw);
}

}  // namespace

RawMesh parseTetgen(Scanner nodes, Scanner elements) {
  RawMesh raw;
  const NodeNumbers numbers = readNodes(nodes, raw);
  readElements(elements, numbers, raw);
  return raw;
}

RawMesh readTetgen(const std::filesystem::path& path, const std::string& given, bool givenNodes) {
  const auto otherPath = companion(path, givenNodes ? ".ele" : ".node");
  const std::string other = readTextFile(otherPath);
  const Scanner first(path.string(), given);
  const Scanner second(otherPath.string(), other);
  return givenNodes ? parseTetgen(first, second) : parseTetgen(second, first);
}

}  // namespace elastune
