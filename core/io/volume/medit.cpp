#include "core/io/volume/medit.h"

#include <algorithm>
#include <bit>
#include <optional>

#include "core/base/text.h"
#include "core/io/own_files.h"
#include "core/io/text_file.h"
#include "core/io/volume/numbered_groups.h"

namespace elastune {
namespace {

using namespace std::string_view_literals;

struct CellKind {
  std::string_view keyword;
  int code;  ///< in binary files; 0 for a kind that is read from text only
  CellShape shape;
  int nodes;
  int faceCorners = 0;
};

constexpr int kDimensionCode = 3;
constexpr int kVerticesCode = 4;
constexpr std::array kPolyhedraCodes{46, 207};
constexpr int kEndCode = 54;

/// The keywords of libMeshb, and two older spellings. All list their corners first, unless the file says
/// otherwise.
constexpr std::array kKinds{
    CellKind{"edges", 5, CellShape::Flat, 2},
    CellKind{"edgesp2", 25, CellShape::Flat, 3},
    CellKind{"edgesp3", 92, CellShape::Flat, 4},
    CellKind{"edgesp4", 93, CellShape::Flat, 5},
    CellKind{"triangles", 6, CellShape::Flat, 3, 3},
    CellKind{"trianglesp2", 24, CellShape::Flat, 6, 3},
    CellKind{"trianglesp3", 90, CellShape::Flat, 10, 3},
    CellKind{"trianglesp4", 91, CellShape::Flat, 15, 3},
    CellKind{"quadrilaterals", 7, CellShape::Flat, 4, 4},
    CellKind{"quadrilateralsq2", 27, CellShape::Flat, 9, 4},
    CellKind{"quadrilateralsq3", 88, CellShape::Flat, 16, 4},
    CellKind{"quadrilateralsq4", 89, CellShape::Flat, 25, 4},
    CellKind{"tetrahedra", 8, CellShape::Tetrahedron, 4},
    CellKind{"tetrahedrap2", 30, CellShape::Tetrahedron, 10},
    CellKind{"tetrahedrap3", 96, CellShape::Tetrahedron, 20},
    CellKind{"tetrahedrap4", 97, CellShape::Tetrahedron, 35},
    CellKind{"pyramids", 49, CellShape::Pyramid, 5},
    CellKind{"pyramidsp2", 87, CellShape::Pyramid, 14},
    CellKind{"pyramidsp3", 100, CellShape::Pyramid, 30},
    CellKind{"pyramidsp4", 101, CellShape::Pyramid, 55},
    CellKind{"prisms", 9, CellShape::Wedge, 6},
    CellKind{"pentahedra", 0, CellShape::Wedge, 6},
    CellKind{"prismsp2", 86, CellShape::Wedge, 18},
    CellKind{"prismsp3", 102, CellShape::Wedge, 40},
    CellKind{"prismsp4", 103, CellShape::Wedge, 75},
    CellKind{"hexahedra", 10, CellShape::Hexahedron, 8},
    CellKind{"hexaedra", 0, CellShape::Hexahedron, 8},
    CellKind{"hexahedraq2", 33, CellShape::Hexahedron, 27},
    CellKind{"hexahedraq3", 98, CellShape::Hexahedron, 64},
    CellKind{"hexahedraq4", 99, CellShape::Hexahedron, 125},
};

/// The sections, such as TetrahedraP2Ordering, that give each node of a solid its place in whole numbers.
struct NodeOrdering {
  std::string_view stem;
  CellShape shape;
  int coordinates;
  std::array<int, 4> codes;  ///< of the first to the fourth order
};

constexpr std::array kOrderings{
    NodeOrdering{"tetrahedra", CellShape::Tetrahedron, 4, {147, 133, 134, 148}},
    NodeOrdering{"pyramids", CellShape::Pyramid, 3, {149, 135, 136, 150}},
    NodeOrdering{"prisms", CellShape::Wedge, 4, {151, 137, 138, 152}},
    NodeOrdering{"hexahedra", CellShape::Hexahedron, 3, {153, 139, 140, 154}},
};

const NodeOrdering* findOrdering(std::string_view keyword) {
  const auto* found = std::ranges::find_if(kOrderings, [&](const NodeOrdering& ordering) {
    return keyword.starts_with(ordering.stem) && keyword.ends_with("ordering");
  });
  return found == kOrderings.end() ? nullptr : found;
}

/// Whether a keyword that is not among the kinds lists solid cells, and not their properties.
bool namesOtherSolids(std::string_view keyword) {
  constexpr std::array kStems{"polyhedra"sv, "tetrahedra"sv, "pyramids"sv, "prisms"sv, "hexahedra"sv};
  return std::ranges::any_of(kStems, [&](std::string_view stem) {
    if (!keyword.starts_with(stem)) return false;
    const std::string_view order = keyword.substr(stem.size());
    return stem == kStems[0] || (order.size() == 2 && (order[0] == 'p' || order[0] == 'q'));
  });
}

/// Sections come in any order. In text, line ends mean nothing.
class MeditParser {
 public:
  explicit MeditParser(Scanner scanner) : in_(std::move(scanner)) {}

  RawMesh parseText() {
    hasVertexSets_ = hasOwnMark(in_.rest());
    in_.beginRecord("MeshVersionFormatted");
    if (lowercase(in_.word("")) != "meshversionformatted")
      in_.fail("this is not a Medit mesh, which starts with MeshVersionFormatted");
    readVersion();
    while (in_.skipBlanks()) {
      const std::string keyword = lowercase(in_.word("a keyword"));
      if (keyword == "end") break;
      const auto* kind = std::find_if(kKinds.begin(), kKinds.end(),
                                      [&](const CellKind& known) { return known.keyword == keyword; });
      if (kind != kKinds.end()) {
        readCells(*kind);
      } else if (keyword == "vertices") {
        readVertices();
      } else if (keyword == "dimension") {
        readDimension();
      } else if (const NodeOrdering* ordering = findOrdering(keyword)) {
        checkOrdering(*ordering);
      } else if (namesOtherSolids(keyword)) {
        refuseCells(keyword);
      } else if (parseNumber(keyword)) {
        in_.fail("a section holds more than its count announces");
      } else {
        while (in_.skipBlanks() && parseNumber(Scanner(in_).word(""))) in_.word("");
      }
    }
    return finish();
  }

  /// Each section starts with its code and the offset of the next.
  RawMesh parseBinary(bool bigEndian) {
    binary_ = true;
    in_.beginBinary(bigEndian);
    integer("the byte order", 4);
    readVersion();
    for (std::int64_t code = 0; (code = integer("a section", 4)) != kEndCode;) {
      const std::int64_t next = integer("the next section's place", version_ >= 3 ? 8 : 4);
      const auto* kind = std::find_if(kKinds.begin(), kKinds.end(),
                                      [&](const CellKind& known) { return code != 0 && known.code == code; });
      if (kind != kKinds.end()) readCells(*kind);
      if (code == kVerticesCode) readVertices();
      if (code == kDimensionCode) readDimension();
      if (std::ranges::count(kPolyhedraCodes, code) > 0) refuseCells("polyhedra");
      for (const NodeOrdering& ordering : kOrderings) {
        if (std::ranges::count(ordering.codes, code) > 0) checkOrdering(ordering);
      }
      if (next == 0) break;
      if (next < offset_) in_.fail("a section runs into the next");
      while (offset_ < next) integer("the next section", 1);
    }
    return finish();
  }

 private:
  /// `bytes` is its width in a binary file, if that does not follow the version.
  std::int64_t integer(std::string_view what, int bytes = 0) {
    if (!binary_) {
      in_.beginRecord(what);
      return in_.integer(what);
    }
    if (bytes == 0) bytes = version_ >= 4 ? 8 : 4;
    offset_ += bytes;
    return in_.binaryInteger(bytes, what);
  }

  double coordinate() {
    constexpr std::string_view kWhat = "a coordinate";
    if (!binary_) {
      in_.beginRecord(kWhat);
      return in_.checkedCoordinate(in_.number(kWhat));
    }
    return in_.checkedCoordinate(version_ == 1
                                     ? std::bit_cast<float>(static_cast<std::int32_t>(integer(kWhat, 4)))
                                     : std::bit_cast<double>(integer(kWhat, 8)));
  }

  void readVersion() {
    version_ = integer("the version", 4);
    if (version_ < (binary_ ? 1 : 0) || version_ > 4)
      in_.fail("version " + std::to_string(version_) + " is not one of 1 to 4");
  }

  void readDimension() {
    const std::int64_t dimension = integer("the dimension", 4);
    if (dimension != 3) in_.fail("the file has no volume: its dimension is " + std::to_string(dimension));
  }

  void readVertices() {
    if (!raw_.vertices.empty()) in_.fail("the file has a second list of vertices");
    constexpr std::string_view kWhat = "the number of vertices";
    for (std::int64_t left = in_.checkedCount(integer(kWhat), kWhat); left > 0; --left) {
      raw_.vertices.push_back({coordinate(), coordinate(), coordinate()});
      const auto reference = static_cast<double>(integer("the vertex's reference"));
      if (hasVertexSets_ && reference != 0)
        surfaces_.addVertex(reference, static_cast<int>(raw_.vertices.size()) - 1);
    }
  }

  void refuseCells(const std::string& keyword) {
    if (integer("the number of cells") != 0)
      in_.fail("the section of " + keyword + " is not supported; split its cells into tets first");
  }

  /// A corner's coordinates are all 0 or the order, and each step round a square base changes one of them.
  void checkOrdering(const NodeOrdering& ordering) {
    const Scanner heading = in_;
    std::vector<std::array<std::int64_t, 4>> nodes;
    std::int64_t order = 0;
    for (std::int64_t left = in_.checkedCount(integer("the number of nodes"), "the number of nodes");
         left > 0; --left) {
      auto& node = nodes.emplace_back();
      for (int k = 0; k < ordering.coordinates; ++k)
        order = std::max(order, node[k] = integer("a node's place"));
    }
    nodes.resize(std::min(nodes.size(), static_cast<size_t>(ordering.shape)));
    for (size_t n = 0; n < nodes.size(); ++n) {
      const bool isCorner =
          std::ranges::all_of(nodes[n], [&](std::int64_t at) { return at == 0 || at == order; });
      const bool crossesBase = ordering.coordinates == 3 && n % 4 > 0 && nodes[n][0] != nodes[n - 1][0] &&
                               nodes[n][1] != nodes[n - 1][1];
      if (!isCorner || crossesBase)
        heading.fail("the " + std::string(ordering.stem) +
                     " list their nodes in an order of their own, which is not supported; save the mesh with "
                     "linear cells");
    }
  }

  /// Gmsh writes cells, a line each, under the keyword of another order if theirs has none. Returns how many
  /// nodes the cells ahead have.
  std::int64_t nodesPerCell(const CellKind& kind, std::int64_t count) const {
    Scanner ahead = in_;
    if (binary_ || count == 0 || !ahead.skipBlanks()) return kind.nodes;
    std::int64_t width = 0;
    while (ahead.hasWord() && parseNumber(ahead.word(""))) ++width;
    const int corners = std::max({static_cast<int>(kind.shape), kind.faceCorners, 2});
    if (width == kind.nodes + 1 || width <= corners + 1) return kind.nodes;
    ahead = in_;
    std::int64_t values = 0;
    while (ahead.skipBlanks() && parseNumber(ahead.word(""))) ++values;
    // A single line of whole records is a count that is too low.
    const bool wholeRecords = count == 1 && kind.shape != CellShape::Flat && width % (kind.nodes + 1) == 0;
    return values == count * width && !wholeRecords ? width - 1 : kind.nodes;
  }

  void readCells(const CellKind& kind) {
    constexpr std::string_view kWhat = "the number of cells";
    const std::int64_t count = in_.checkedCount(integer(kWhat), kWhat);
    in_.checkedCount(count + std::ssize(raw_.cells), kWhat);
    const int corners = static_cast<int>(kind.shape);
    std::vector<int> nodes(nodesPerCell(kind, count));
    for (std::int64_t c = 0; c < count; ++c) {
      RawCell cell{.shape = kind.shape, .higherOrder = std::ssize(nodes) > corners};
      bool isWhole = true;
      for (int& node : nodes) {
        const std::int64_t number = integer("a vertex number");
        if (corners == 0 && (number < 1 || (!raw_.vertices.empty() && number > std::ssize(raw_.vertices)))) {
          if (kind.faceCorners > 0 && raw_.surfaceFault.empty())
            raw_.surfaceFault = in_.located(undefinedVertex(number));
          isWhole = false;
          continue;
        }
        if (number < 1) in_.fail(undefinedVertex(number));
        if (number > std::max(highest_, std::int64_t{std::ssize(raw_.vertices)})) {
          highest_ = number;
          atHighest_ = in_;
        }
        node = static_cast<int>(number - 1);
      }
      std::copy_n(nodes.begin(), corners, cell.corners.begin());
      if (isWhole) raw_.faces.add(cell, std::span(nodes).first(kind.faceCorners));
      const auto reference = static_cast<double>(integer("the cell's reference"));
      if (corners > 0) regions_.addCell(reference, raw_.cells.size());
      if (isWhole && kind.faceCorners > 0 && reference != 0) {
        for (const int node : nodes) surfaces_.addVertex(reference, node);
      }
      raw_.cells.push_back(cell);
    }
  }

  static std::string undefinedVertex(std::int64_t number) {
    return "a cell uses vertex " + std::to_string(number) + ", which is not defined";
  }

  RawMesh finish() {
    if (atHighest_ && highest_ > std::ssize(raw_.vertices)) atHighest_->fail(undefinedVertex(highest_));
    regions_.moveTo(raw_);
    surfaces_.moveTo(raw_);
    return std::move(raw_);
  }

  Scanner in_;
  RawMesh raw_;
  NumberedGroups regions_;
  NumberedGroups surfaces_{"Surface"};
  bool binary_ = false;
  /// Elastune writes node sets as the vertices' references. Meshers put their own entities' numbers there.
  bool hasVertexSets_ = false;
  std::int64_t version_ = 1;
  std::int64_t offset_ = 0;
  std::int64_t highest_ = 0;  ///< of the vertices that were used before they were defined
  std::optional<Scanner> atHighest_;
};

}  // namespace

RawMesh parseMedit(const std::string& fileName, std::string_view bytes) {
  const bool bigEndian = bytes.starts_with("\0\0\0\1"sv);
  if (bigEndian || bytes.starts_with("\1\0\0\0"sv))
    return MeditParser({fileName, bytes}).parseBinary(bigEndian);
  const std::string text = decodeText(bytes);
  return MeditParser({fileName, text}).parseText();
}

}  // namespace elastune
