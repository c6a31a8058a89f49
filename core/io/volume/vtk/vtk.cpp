#include "core/io/volume/vtk/vtk.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/base/text.h"
#include "core/io/text_file.h"
#include "core/io/volume/vtk/vtk_cells.h"
#include "core/io/volume/vtk/vtk_grid.h"
#include "core/io/volume/vtk/vtk_legacy_data.h"

namespace elastune {
namespace {

constexpr int kMaxHeaderLines = 100;

enum class Encoding { Ascii, Binary };

/// Moves past the version, the title, which may be anything, and the word ASCII or BINARY before DATASET.
std::optional<Encoding> readHeader(Scanner& scanner) {
  for (int line = 0; line < kMaxHeaderLines && scanner.skipBlanks(); ++line) {
    const std::string word = lowercase(scanner.word(""));
    if ((word == "ascii" || word == "binary") && VtkStream(scanner, false).peek() == "dataset")
      return word == "ascii" ? Encoding::Ascii : Encoding::Binary;
    scanner.skipLine();
  }
  return std::nullopt;
}

/// The sections of a dataset come in any order.
class VtkReader {
 public:
  /// `scanner` stands after the header.
  VtkReader(Scanner scanner, Encoding encoding) : in_(std::move(scanner), encoding == Encoding::Binary) {}

  RawMesh read() {
    in_.expect("DATASET");
    const std::string kind = lowercase(in_.word("the kind of dataset"));
    if (kind == "unstructured_grid") {
      readUnstructuredGrid();
    } else if (kind == "polydata") {
      readPolyData();
    } else if (kind == "structured_grid") {
      readStructuredGrid();
    } else if (kind == "structured_points") {
      readStructuredPoints();
    } else if (kind == "rectilinear_grid") {
      readRectilinearGrid();
    } else {
      in_.scanner().failOnWord("one grid or POLYDATA, as ParaView's Merge Blocks filter makes,", kind);
    }
    if (parseNumber(in_.peek())) {
      in_.scanner().skipBlanks();
      in_.scanner().fail("there are more values than were stated");
    }
    VtkAttributes attributes(raw_, 0, 0, std::move(voxels_));
    if (std::optional<std::string> note = readVtkAttributes(in_, attributes))
      raw_.notes.push_back(std::move(*note));
    NumberedGroups regions;
    attributes.apply(regions, false, in_.scanner());
    regions.moveTo(raw_);
    return std::move(raw_);
  }

 private:
  /// Moves past field data and the next keyword, which must be one of those `left`, and takes it from them.
  std::string takeSection(std::vector<std::string>& left) {
    while (in_.accept("field")) skipVtkField(in_);
    const std::string what = join(left, " or ");
    const std::string_view word = in_.word(what);
    const auto found = std::ranges::find(left, lowercase(word), lowercase);
    if (found == left.end()) in_.scanner().failOnWord(what, word);
    std::string keyword = std::move(*found);
    left.erase(found);
    return keyword;
  }

  double coordinate(const VtkScalar& scalar) {
    return in_.scanner().checkedCoordinate(in_.value(scalar, "a coordinate"));
  }

  void readPoints() {
    const std::int64_t points = in_.count("the number of points");
    const VtkScalar scalar = in_.beginTypedValues();
    for (std::int64_t i = 0; i < points; ++i)
      raw_.vertices.push_back({coordinate(scalar), coordinate(scalar), coordinate(scalar)});
    in_.skipMetadata(3);
  }

  void readPointNumbers(VtkCells& cells, const VtkScalar& scalar, std::int64_t numbers) {
    for (; numbers > 0; --numbers) cells.addPoint(in_.value(scalar, "a point number"), in_.scanner());
  }

  /// Before version 5, each cell is its number of points and then the points. Returns how many values that
  /// makes.
  std::int64_t readCountedCells(VtkCells& cells, std::int64_t size) {
    for (; size > 0; --size) {
      const std::int64_t start = cells.connectivitySize();
      cells.addEnd(static_cast<double>(start) + in_.value({}, "a cell's number of points"), in_.scanner());
      readPointNumbers(cells, {}, cells.connectivitySize() - start);
    }
    return cells.size() + cells.connectivitySize();
  }

  /// From version 5, one offset more than there are cells, and then all their points. Returns how many
  /// points.
  std::int64_t readOffsetCells(VtkCells& cells, std::int64_t offsets) {
    const VtkScalar scalar = in_.beginTypedValues();
    if (offsets > 0 && in_.value(scalar, "an offset") != 0) in_.scanner().fail("the first offset must be 0");
    for (; offsets > 1; --offsets) cells.addEnd(in_.value(scalar, "an offset"), in_.scanner());
    in_.skipMetadata(1);
    in_.expect("CONNECTIVITY");
    readPointNumbers(cells, in_.beginTypedValues(), cells.connectivitySize());
    in_.skipMetadata(1);
    return cells.connectivitySize();
  }

  void readCellList(const std::string& keyword, VtkCells& cells) {
    const std::int64_t size = in_.count("the number of cells");
    in_.scanner().beginRecord("the size of the cell list");
    const std::int64_t stated = in_.scanner().integer("the size of the cell list");
    const Scanner heading = in_.scanner();
    in_.beginValues();
    const std::int64_t found =
        in_.accept("offsets") ? readOffsetCells(cells, size) : readCountedCells(cells, size);
    if (found != stated)
      heading.fail(keyword + " states " + std::to_string(stated) + " values but has " +
                   std::to_string(found));
  }

  /// The types are read twice, since they may come before the cells and the points.
  void readUnstructuredGrid() {
    VtkCells cells(raw_);
    VtkStream atTypes = in_;
    std::int64_t types = 0;
    for (std::vector<std::string> left{"POINTS", "CELLS", "CELL_TYPES"}; !left.empty();) {
      const std::string keyword = takeSection(left);
      if (keyword == "POINTS") readPoints();
      if (keyword == "CELLS") readCellList(keyword, cells);
      if (keyword != "CELL_TYPES") continue;
      types = in_.count("the number of cell types");
      in_.beginValues();
      atTypes = in_;
      for (std::int64_t i = 0; i < types; ++i) in_.value({}, "a cell type");
    }
    if (types != cells.size()) {
      atTypes.scanner().fail("there are " + std::to_string(types) + " cell types for " +
                             std::to_string(cells.size()) + " cells");
    }
    for (; types > 0; --types) cells.appendCell(atTypes.value({}, "a cell type"), atTypes.scanner());
  }

  /// Whether one of the sections that are `left` comes next, after any field data.
  bool hasSection(const std::vector<std::string>& left) {
    while (in_.accept("field")) skipVtkField(in_);
    return std::ranges::count(left, in_.peek(), lowercase) > 0;
  }

  void readPolyData() {
    const std::vector<std::string> keywords{"VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS", "POINTS"};
    std::vector<VtkCells> lists(VtkCells::kPolyDataTypes.size(), VtkCells(raw_));
    for (std::vector<std::string> left = keywords; hasSection(left);) {
      const std::string keyword = takeSection(left);
      if (keyword == "POINTS") {
        readPoints();
      } else {
        readCellList(keyword, lists[std::ranges::find(keywords, keyword) - keywords.begin()]);
      }
    }
    for (size_t kind = 0; kind < lists.size(); ++kind) {
      for (std::int64_t i = 0; i < lists[kind].size(); ++i)
        lists[kind].appendCell(VtkCells::kPolyDataTypes[kind], in_.scanner());
    }
  }

  /// The number of points along each axis. An extent gives the first and the last index instead.
  GridSize readGridSize(bool isExtent, std::array<std::int64_t, 3>* first = nullptr) {
    if (!isExtent) return {in_.count("a dimension"), in_.count("a dimension"), in_.count("a dimension")};
    GridSize size{};
    for (int axis = 0; axis < 3; ++axis) {
      const std::int64_t low = static_cast<int>(in_.scanner().integer("an extent"));
      const std::int64_t high = static_cast<int>(in_.scanner().integer("an extent"));
      size[axis] = in_.scanner().checkedCount(high - low + 1, "a dimension");
      if (first != nullptr) (*first)[axis] = low;
    }
    return size;
  }

  /// takeSection, where EXTENT may stand for DIMENSIONS.
  std::string takeGridSection(std::vector<std::string>& left) {
    if (hasSection({"EXTENT"})) std::ranges::replace(left, std::string("DIMENSIONS"), std::string("EXTENT"));
    return takeSection(left);
  }

  void readStructuredGrid() {
    GridSize size{};
    Scanner heading = in_.scanner();
    for (std::vector<std::string> left{"DIMENSIONS", "POINTS"}; !left.empty();) {
      if (const std::string keyword = takeGridSection(left); keyword == "POINTS") {
        readPoints();
      } else {
        size = readGridSize(keyword == "EXTENT");
        heading = in_.scanner();
      }
    }
    if (pointsIn(size) != static_cast<double>(raw_.vertices.size()))
      heading.fail("DIMENSIONS do not make " + std::to_string(raw_.vertices.size()) + " points");
    appendGridCells(raw_, size);
  }

  void readStructuredPoints() {
    GridSize size{};
    VoxelGrid& grid = voxels_.emplace();
    std::array<std::int64_t, 3> first{};
    for (std::vector<std::string> left{"DIMENSIONS", "EXTENT", "ORIGIN", "SPACING", "ASPECT_RATIO",
                                       "DIRECTION"};
         hasSection(left);) {
      const std::string keyword = takeSection(left);
      if (keyword == "DIMENSIONS" || keyword == "EXTENT") size = readGridSize(keyword == "EXTENT", &first);
      if (keyword == "ORIGIN") grid.origin = in_.vector();
      if (keyword == "SPACING" || keyword == "ASPECT_RATIO") grid.spacing = in_.vector();
      for (int row = 0; keyword == "DIRECTION" && row < 3; ++row) {
        const Vec3 values = in_.vector();
        for (int column = 0; column < 3; ++column) grid.axes[column][row] = values[column];
      }
    }
    checkImplicitGrid(raw_, size, in_.scanner());
    grid.countTicks(first, size);
    appendVoxelGrid(raw_, grid, in_.scanner());
  }

  void readRectilinearGrid() {
    GridSize size{};
    VoxelGrid& grid = voxels_.emplace();
    for (std::vector<std::string> left{"DIMENSIONS", "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"};
         !left.empty();) {
      const std::string keyword = takeGridSection(left);
      if (!keyword.ends_with("COORDINATES")) {
        size = readGridSize(keyword == "EXTENT");
        continue;
      }
      std::int64_t count = in_.count("the number of coordinates");
      for (const VtkScalar scalar = in_.beginTypedValues(); count > 0; --count)
        grid.ticks[keyword[0] - 'X'].push_back(coordinate(scalar));
      in_.skipMetadata(1);
    }
    if (size != grid.size()) in_.scanner().fail("the lists of coordinates do not have the grid's DIMENSIONS");
    checkImplicitGrid(raw_, size, in_.scanner());
    appendVoxelGrid(raw_, grid, in_.scanner());
  }

  VtkStream in_;
  RawMesh raw_;
  std::optional<VoxelGrid> voxels_;
};

}  // namespace

RawMesh parseVtk(const std::string& fileName, std::string_view bytes) {
  if (Scanner scanner(fileName, bytes); readHeader(scanner) == Encoding::Binary)
    return VtkReader(scanner, Encoding::Binary).read();
  const std::string text = decodeText(bytes);
  Scanner scanner(fileName, text);
  if (readHeader(scanner) != Encoding::Ascii) {
    Scanner(fileName, text)
        .fail("this is not a legacy VTK file, whose title is followed by ASCII or BINARY and then DATASET");
  }
  return VtkReader(scanner, Encoding::Ascii).read();
}

}  // namespace elastune
