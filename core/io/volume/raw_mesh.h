#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <unordered_map>

#include "core/io/scanner.h"
#include "core/mesh/surface.h"

namespace elastune {

/// Each value is the shape's number of corners. Corners are in Gmsh's order: around the bottom face,
/// counter-clockwise seen from inside, then those above them or the apex. `Flat` is a point, a line or a
/// face; it and `Polyhedron` have faces in place of corners.
enum class CellShape { Polyhedron = -1, Flat = 0, Tetrahedron = 4, Pyramid = 5, Wedge = 6, Hexahedron = 8 };

struct RawCell {
  CellShape shape = CellShape::Flat;
  std::array<int, 8> corners{};  ///< indices into RawMesh::vertices
  bool higherOrder = false;      ///< the file lists further nodes after the corners
  bool hidden = false;           ///< the file leaves it out of the body, so it is flat and has no faces
  int firstFace = 0;             ///< in RawMesh::faces
  int faceCount = 0;

  bool isSolid() const { return shape != CellShape::Flat; }
};

/// The polygons of flat cells and of polyhedra.
struct FaceList {
  std::vector<int> corners;
  std::vector<size_t> ends;  ///< per face, where its corners end

  /// Gives `cell` another face, unless it has fewer than three corners. A cell's faces must be added in a
  /// row.
  void add(RawCell& cell, std::span<const int> face);

  /// Whether any edge has just one face. Vertices in one place count as one, and so do repeated faces.
  bool hasRim(const std::vector<Vec3>& vertices) const;

  size_t startOf(size_t face) const { return face == 0 ? 0 : ends[face - 1]; }
  std::span<const int> operator[](size_t face) const {
    return std::span(corners).subspan(startOf(face), ends[face] - startOf(face));
  }
};

/// What a set of cells means to the file.
enum class GroupRole {
  Selection,       ///< it can only be selected
  PossibleRegion,  ///< the file does not say
  Region,          ///< it divides the body
  Body,            ///< it is what the regions differ from
};

/// Cells or vertices that the file names or numbers. They may be listed more than once.
struct RawGroup {
  std::string name;
  std::vector<int> cells;     ///< indices into RawMesh::cells
  std::vector<int> vertices;  ///< of a node set, which has no cells
  GroupRole role = GroupRole::Selection;
  bool keptIfWhole = false;  ///< it can be selected even if it holds the whole mesh
  std::optional<FileMaterial> material;
};

/// A volume mesh as its file states it.
struct RawMesh {
  std::vector<Vec3> vertices;
  std::vector<RawCell> cells;
  std::vector<RawGroup> groups;
  std::vector<std::string> notes;  ///< on what could not be read
  FaceList faces;
  bool hasSeparateParts = false;  ///< the file says that cells which touch need not be joined
  std::string surfaceFault;       ///< the error to give if the faces are needed as the body's surface

  /// The cell's corners, or else those of each of its faces.
  std::span<int> cornersOf(RawCell& cell);
  std::span<const int> cornersOf(const RawCell& cell) const;
};

/// Keeps time and memory in proportion to the mesh where a few words can list all of it, again and again.
class MemberBudget {
 public:
  static constexpr const char* kNote =
      "The file's groups are not used: they list the mesh too many times over.";

  explicit MemberBudget(const RawMesh& raw);

  /// False if that makes too many, and from then on.
  bool spend(size_t members) {
    left_ -= static_cast<std::int64_t>(members);
    return !isSpent();
  }
  bool isSpent() const { return left_ < 0; }

 private:
  std::int64_t left_;
};

/// Maps a file's own node numbers, which may start anywhere and have gaps, to indices in reading order.
class NodeNumbers {
 public:
  /// Fails on a number that was added before.
  void add(std::int64_t number, const Scanner& scanner);
  /// Fails on an unknown number.
  int indexOf(std::int64_t number, const Scanner& scanner) const;
  std::optional<int> find(std::int64_t number) const;

 private:
  std::unordered_map<std::int64_t, int> indices_;
};

}  // namespace elastune
