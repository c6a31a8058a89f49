#include "core/io/volume/vtk/vtu.h"

#include <algorithm>
#include <map>
#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/volume/vtk/vtk_attributes.h"
#include "core/io/volume/vtk/vtk_cells.h"
#include "core/io/volume/vtk/vtk_grid.h"
#include "core/io/volume/vtk/vtk_scalar.h"
#include "core/io/volume/vtk/vtu_document.h"
#include "core/io/volume/weld.h"

namespace elastune {
namespace {

using pugi::xml_node;

/// Keeps the time for errors, each of which counts lines, in proportion to the file.
constexpr size_t kMostDataNotes = 5;

class VtuReader {
 public:
  VtuReader(std::string fileName, std::string_view bytes) : file_(std::move(fileName), bytes) {}

  RawMesh read() {
    const xml_node root = file_.root();
    const std::vector<std::string> kinds{"UnstructuredGrid", "PolyData", "StructuredGrid", "RectilinearGrid",
                                         "ImageData"};
    constexpr std::array kReaders{&VtuReader::readUnstructuredGrid, &VtuReader::readPolyData,
                                  &VtuReader::readStructuredGrid, &VtuReader::readRectilinearGrid,
                                  &VtuReader::readImageData};
    const std::string type = lowercase(VtuDocument::attribute(root, "type"));
    const size_t kind = type.empty() ? 0 : std::ranges::find(kinds, type, lowercase) - kinds.begin();
    if (kind == kinds.size()) {
      file_.placeOf(root).failOnWord(
          "one grid or PolyData (open this file in ParaView, apply Merge Blocks and save it as .vtu)",
          VtuDocument::attribute(root, "type"));
    }
    std::vector<size_t> pieceOfVertex;
    size_t pieces = 0;
    for (const xml_node piece : file_.child(root, kinds[kind].c_str()).children("Piece")) {
      firstVertex_ = raw_.vertices.size();
      firstCell_ = raw_.cells.size();
      (this->*kReaders.at(kind))(piece);
      readAttributes(piece, firstVertex_ > 0 || !piece.next_sibling("Piece").empty());
      pieceOfVertex.resize(raw_.vertices.size(), pieces++);
    }
    // Cells that share no point are welded later, within their pieces too.
    const size_t solids = std::ranges::count_if(raw_.cells, &RawCell::isSolid);
    if (pieces > 1 && (solids <= pieces || !cellsShareNoPoint(raw_))) joinPieces(pieceOfVertex);
    regions_.moveTo(raw_);
    return std::move(raw_);
  }

 private:
  /// A piece's count, which with the `earlier` ones must be within the limit.
  std::int64_t count(xml_node piece, const char* name, size_t earlier) const {
    const std::int64_t size = file_.wholeNumber(piece, name);
    file_.placeOf(piece).checkedCount(size + static_cast<std::int64_t>(earlier), name);
    return size;
  }

  void readPoints(xml_node piece, std::int64_t points) {
    if (points == 0) return;
    const xml_node array = file_.child(file_.child(piece, "Points"), "DataArray");
    file_.choice(array, "NumberOfComponents", {"3"});
    int axis = 0;
    file_.readArray(array, 3 * points, "a coordinate", [&](double value, const Scanner& place) {
      if (axis == 0) raw_.vertices.emplace_back();
      raw_.vertices.back()[axis] = place.checkedCoordinate(value);
      axis = (axis + 1) % 3;
    });
  }

  VtkCells readCellList(xml_node parent, std::int64_t size, std::string_view offsets = "offsets",
                        std::string_view connectivity = "connectivity") {
    VtkCells cells(raw_, firstVertex_);
    file_.readArray(file_.array(parent, offsets), size, "an offset",
                    [&](double value, const Scanner& place) { cells.addEnd(value, place); });
    file_.readArray(file_.array(parent, connectivity), cells.connectivitySize(), "a point number",
                    [&](double value, const Scanner& place) { cells.addPoint(value, place); });
    return cells;
  }

  /// Per cell, a polyhedron's list of faces as VtkCells takes it. Before VTK 9.4 the file holds these lists,
  /// and where each ends, or -1 for another cell.
  VtkCells readFaceLists(xml_node parent, std::int64_t size) {
    if (!VtuDocument::findArray(parent, "polyhedron_offsets").empty()) return readSharedFaces(parent, size);
    VtkCells lists(raw_, firstVertex_);
    file_.readArray(file_.array(parent, "faceoffsets"), size, "an offset",
                    [&](double end, const Scanner& place) {
                      lists.addEnd(end <= 0 ? static_cast<double>(lists.connectivitySize()) : end, place);
                    });
    file_.readArray(file_.array(parent, "faces"), lists.connectivitySize(), "a point number",
                    [&](double value, const Scanner& place) { lists.addPoint(value, place); });
    return lists;
  }

  /// From VTK 9.4, cells refer to a table of faces.
  VtkCells readSharedFaces(xml_node parent, std::int64_t size) {
    const Scanner place = file_.placeOf(parent);
    const VtkCells facesOf = readCellList(parent, size, "polyhedron_offsets", "polyhedron_to_faces");
    int count = 0;
    for (std::int64_t cell = 0; cell < size; ++cell) {
      for (const int face : facesOf[cell]) count = std::max(count, face + 1);
    }
    const VtkCells faces = readCellList(parent, count, "face_offsets", "face_connectivity");
    std::vector<int> uses(count);
    VtkCells lists(raw_, firstVertex_);
    for (std::int64_t cell = 0; cell < size; ++cell) {
      std::int64_t end = lists.connectivitySize() + 1;
      lists.addPoint(static_cast<double>(facesOf[cell].size()), place);
      for (const int face : facesOf[cell]) {
        // Two sides, and a ghost of each.
        if (++uses[face] > 4) place.fail("face " + std::to_string(face) + " belongs to too many polyhedra");
        lists.addPoint(static_cast<double>(faces[face].size()), place);
        for (const int point : faces[face]) lists.addPoint(point, place);
        end += 1 + std::ssize(faces[face]);
      }
      lists.addEnd(static_cast<double>(end), place);
    }
    return lists;
  }

  void readUnstructuredGrid(xml_node piece) {
    readPoints(piece, count(piece, "NumberOfPoints", firstVertex_));
    const std::int64_t size = count(piece, "NumberOfCells", firstCell_);
    if (size == 0) return;
    const xml_node parent = file_.child(piece, "Cells");
    VtkCells cells = readCellList(parent, size);
    std::optional<VtkCells> faces;
    file_.readArray(file_.array(parent, "types"), size, "a cell type",
                    [&](double type, const Scanner& place) {
                      if (type != VtkCells::kPolyhedron) return cells.appendCell(type, place);
                      if (!faces) faces.emplace(readFaceLists(parent, size));
                      cells.appendCell(type, place, (*faces)[raw_.cells.size() - firstCell_]);
                    });
  }

  void readPolyData(xml_node piece) {
    constexpr std::array kLists{"Verts", "Lines", "Polys", "Strips"};
    readPoints(piece, count(piece, "NumberOfPoints", firstVertex_));
    const Scanner place = file_.placeOf(piece);
    for (size_t kind = 0; kind < kLists.size(); ++kind) {
      const std::string counter = std::string("NumberOf") + kLists[kind];
      if (VtuDocument::attribute(piece, counter.c_str()).empty()) continue;
      const std::int64_t size = count(piece, counter.c_str(), raw_.cells.size());
      if (size == 0) continue;
      VtkCells cells = readCellList(file_.child(piece, kLists[kind]), size);
      for (std::int64_t i = 0; i < size; ++i) cells.appendCell(VtkCells::kPolyDataTypes[kind], place);
    }
  }

  struct Extent {
    std::array<std::int64_t, 3> first;
    GridSize size;
  };

  /// The first and the last index along each axis.
  Extent readExtent(xml_node piece) const {
    constexpr double kHighest = 1 << 30;
    const std::vector<double> ends = file_.numbers(piece, "Extent", {0, -1, 0, -1, 0, -1});
    Extent extent{};
    for (int axis = 0; axis < 3; ++axis) {
      extent.first[axis] = std::llround(std::clamp(ends[2 * axis], -kHighest, kHighest));
      const std::int64_t last = std::llround(std::clamp(ends[2 * axis + 1], -kHighest, kHighest));
      extent.size[axis] = file_.placeOf(piece).checkedCount(last - extent.first[axis] + 1, "a dimension");
    }
    return extent;
  }

  void readStructuredGrid(xml_node piece) {
    const GridSize size = readExtent(piece).size;
    const auto points = static_cast<std::int64_t>(std::min(pointsIn(size), 1e15));
    file_.placeOf(piece).checkedCount(points + std::ssize(raw_.vertices), "the number of points");
    readPoints(piece, points);
    appendGridCells(raw_, size);
  }

  void readRectilinearGrid(xml_node piece) {
    const GridSize size = readExtent(piece).size;
    const Scanner place = file_.placeOf(piece);
    checkImplicitGrid(raw_, size, place);
    VoxelGrid& grid = voxels_.emplace();
    xml_node array = file_.child(piece, "Coordinates").child("DataArray");
    for (int axis = 0; axis < 3; ++axis, array = array.next_sibling("DataArray")) {
      if (!array) place.fail("<Coordinates> needs three arrays");
      file_.readArray(array, size[axis], "a coordinate",
                      [&](double value, const Scanner& /*place*/) { grid.ticks[axis].push_back(value); });
    }
    appendVoxelGrid(raw_, grid, place);
  }

  void readImageData(xml_node piece) {
    const Extent extent = readExtent(piece);
    const Scanner place = file_.placeOf(piece);
    checkImplicitGrid(raw_, extent.size, place);
    const std::vector<double> origin = file_.numbers(piece.parent(), "Origin", {0, 0, 0});
    const std::vector<double> spacing = file_.numbers(piece.parent(), "Spacing", {1, 1, 1});
    const std::vector<double> rows = file_.numbers(piece.parent(), "Direction", {1, 0, 0, 0, 1, 0, 0, 0, 1});
    VoxelGrid& grid = voxels_.emplace();
    for (int axis = 0; axis < 3; ++axis) {
      grid.origin[axis] = origin[axis];
      grid.spacing[axis] = spacing[axis];
      grid.axes[axis] = {rows[axis], rows[3 + axis], rows[6 + axis]};
    }
    grid.countTicks(extent.first, extent.size);
    appendVoxelGrid(raw_, grid, place);
  }

  void readAttribute(xml_node array, bool ofCells, VtkAttributes& attributes) {
    std::vector<double>* place = attributes.placeFor(VtuDocument::attribute(array, "Name"), ofCells);
    const std::string_view type = VtuDocument::attribute(array, "type");
    if (place == nullptr || array.attribute("NumberOfComponents").as_int(1) != 1 ||
        !(type.empty() || findVtkScalar(type)) || raw_.notes.size() >= kMostDataNotes)
      return;
    try {
      file_.readArray(array, attributes.tuples(ofCells), "",
                      [&](double value, const Scanner& /*place*/) { place->push_back(value); });
    } catch (const InputError& error) {
      place->clear();
      raw_.notes.push_back(vtkDataNote(error.what()));
    }
  }

  void readAttributes(xml_node piece, bool hasOtherPieces) {
    VtkAttributes attributes(raw_, firstVertex_, firstCell_, std::exchange(voxels_, {}));
    for (const bool ofCells : {true, false}) {
      for (const xml_node array : piece.child(ofCells ? "CellData" : "PointData").children("DataArray"))
        readAttribute(array, ofCells, attributes);
    }
    attributes.apply(regions_, hasOtherPieces, file_.placeOf(piece));
  }

  /// Each piece repeats the points that it shares with others. Its cells take the earlier piece's instead.
  void joinPieces(const std::vector<size_t>& pieceOfVertex) {
    std::map<std::array<double, 3>, int> firstAt;
    std::vector<int> kept;
    for (const Vec3& p : raw_.vertices) {
      const int own = static_cast<int>(kept.size());
      const int first = firstAt.try_emplace({p.x, p.y, p.z}, own).first->second;
      kept.push_back(pieceOfVertex[first] < pieceOfVertex[own] ? first : own);
    }
    for (RawCell& cell : raw_.cells) {
      for (int& corner : raw_.cornersOf(cell)) corner = kept[corner];
    }
  }

  VtuDocument file_;
  size_t firstVertex_ = 0;  ///< of the current piece
  size_t firstCell_ = 0;
  std::optional<VoxelGrid> voxels_;  ///< the current piece, if it is such a grid
  NumberedGroups regions_;
  RawMesh raw_;
};

}  // namespace

RawMesh parseVtu(const std::string& fileName, std::string_view bytes) {
  return VtuReader(fileName, bytes).read();
}

}  // namespace elastune
