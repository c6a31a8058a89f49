#pragma once

#include "core/io/volume/numbered_groups.h"
#include "core/io/volume/vtk/vtk_grid.h"

namespace elastune {

/// The point and cell data of one piece that bear on the mesh: region numbers, named groups, voxels' labels,
/// and marks on what is hidden.
class VtkAttributes {
 public:
  /// The piece is the end of `raw` from these indices, and must be complete. `voxels` is its grid, if it has
  /// one.
  VtkAttributes(RawMesh& raw, size_t firstVertex, size_t firstCell, std::optional<VoxelGrid> voxels)
      : raw_(raw), firstVertex_(firstVertex), firstCell_(firstCell), voxels_(std::move(voxels)) {}

  /// How many values an array must have.
  std::int64_t tuples(bool ofCells) const;

  /// Where to put the values of an array of this name; null if it is not used, or an earlier one is.
  std::vector<double>* placeFor(std::string_view name, bool ofCells);

  /// Hides and numbers the cells. `keepCopies` spares solid ghost cells, whose originals are in the same
  /// file. `scanner` locates errors.
  void apply(NumberedGroups& regions, bool keepCopies, const Scanner& scanner);

  /// The name under which a legacy file's BLANKING is given.
  static constexpr std::string_view kVisibility = "point visibility";

 private:
  /// An array of 0 and 1 whose name says that it is a group.
  struct Mask {
    RawGroup group;  ///< without members
    bool ofCells;
    std::vector<double> values;
  };

  std::vector<double>* placeForMask(std::string_view name, bool ofCells);
  void addMaskedGroups();
  bool isHiddenPoint(size_t point) const;
  bool isHidden(size_t cell, bool keepCopies) const;
  /// One label per cell, or none. If the labels are on the points, the piece becomes a voxel around each
  /// point.
  std::vector<double> takeVoxelLabels(const Scanner& scanner);

  RawMesh& raw_;
  size_t firstVertex_;
  size_t firstCell_;
  std::optional<VoxelGrid> voxels_;
  std::vector<Mask> masks_;
  // Each is empty or complete.
  std::vector<double> regions_;
  std::array<std::vector<double>, 2> labels_;  ///< of the points, and of the cells
  std::array<std::vector<double>, 2>
      image_;  ///< likewise, under a name that does not tell labels from grey values
  std::vector<double> cellMarks_;
  std::vector<double> ghostLevels_;
  std::vector<double> pointMarks_;
  std::vector<double> visibility_;
};

/// The note on data that could not be read, from the error's message.
std::string vtkDataNote(const std::string& error);

}  // namespace elastune
