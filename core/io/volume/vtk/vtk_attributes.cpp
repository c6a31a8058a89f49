#include "core/io/volume/vtk/vtk_attributes.h"

#include <algorithm>
#include <set>

#include "core/base/text.h"
#include "core/io/volume/group_names.h"
#include "core/io/volume/mesh_groups.h"

namespace elastune {
namespace {

// The bits of vtkGhostType, from vtkDataSetAttributes.h.
constexpr int kDuplicateCell = 1;
constexpr int kRefinedCell = 8;
constexpr int kHiddenCell = 32;
constexpr int kHiddenPoint = 2;

bool hasMark(const std::vector<double>& marks, size_t index, int bits) {
  return index < marks.size() && marks[index] >= 0 && marks[index] < 256 &&
         (static_cast<int>(marks[index]) & bits) != 0;
}

// Names in common use: for a material or region number, for the labels of a segmentation, and for any image.
constexpr auto kRegionNames = std::to_array<std::string_view>(
    {"mat", "matid", "material", "materials", "materialid", "materialids", "region", "regionid", "attribute",
     "subdomain", "subdomains", "gmshphysical", "meditref", "tetgenref", "cellentityids"});
constexpr auto kLabelNames =
    std::to_array<std::string_view>({"label", "labels", "labelid", "labelmap", "seg", "segment", "segments",
                                     "segmentation", "mask", "vtkvalidpointmask"});
constexpr auto kImageNames = std::to_array<std::string_view>(
    {"scalars", "imagescalars", "volumescalars", "imagefile", "imagedata", "metaimage", "nifti", "nrrdimage",
     "tiffscalars", "voxels", "voxeldata"});

/// Only the letters count, in any case.
bool isAmong(std::string_view name, std::span<const std::string_view> names) {
  std::string letters = lowercase(name);
  std::erase_if(letters, [](char c) { return c < 'a' || c > 'z'; });
  return std::ranges::count(names, letters) > 0;
}

bool areWholeNumbers(const std::vector<double>& values) {
  return !values.empty() &&
         std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
}

/// An image is a segmentation if it has a background of 0 and a few other whole values.
bool isSegmentation(const std::vector<double>& image) {
  if (!areWholeNumbers(image)) return false;
  const std::set<double> values(image.begin(), image.end());
  return *values.begin() == 0 && values.size() > 1 && values.size() <= kMaxFileRegions;
}

}  // namespace

std::int64_t VtkAttributes::tuples(bool ofCells) const {
  return static_cast<std::int64_t>(ofCells ? raw_.cells.size() - firstCell_
                                           : raw_.vertices.size() - firstVertex_);
}

std::vector<double>* VtkAttributes::placeForMask(std::string_view name, bool ofCells) {
  const std::string_view prefix = name.substr(0, name.find(':') + 1);
  const bool isMask =
      ofCells ? prefix == kRegionPrefix || prefix == kCellSetPrefix : prefix == kNodeSetPrefix;
  if (!isMask || masks_.size() == kMaxFileGroups) return nullptr;
  const RawGroup group{.name = std::string(name.substr(prefix.size())),
                       .role = prefix == kRegionPrefix ? GroupRole::Region : GroupRole::Selection,
                       .keptIfWhole = true};
  return &masks_.emplace_back(Mask{group, ofCells, {}}).values;
}

/// An earlier piece may have begun a group.
void VtkAttributes::addMaskedGroups() {
  for (const auto& [empty, ofCells, values] : masks_) {
    auto group = std::ranges::find(raw_.groups, empty.name, &RawGroup::name);
    if (group == raw_.groups.end() && raw_.groups.size() == kMaxFileGroups) continue;
    if (group == raw_.groups.end()) group = raw_.groups.insert(group, empty);
    for (size_t i = 0; i < values.size(); ++i) {
      if (values[i] >= 0.5)
        (ofCells ? group->cells : group->vertices)
            .push_back(static_cast<int>(i + (ofCells ? firstCell_ : firstVertex_)));
    }
    if (empty.role == GroupRole::Region) regions_.clear();  // they are the same regions, without their names
  }
}

std::vector<double>* VtkAttributes::placeFor(std::string_view name, bool ofCells) {
  if (std::vector<double>* mask = placeForMask(name, ofCells)) return mask;
  std::vector<double>* place = nullptr;
  if (name == "vtkGhostType") place = ofCells ? &cellMarks_ : &pointMarks_;
  if (name == kVisibility && !ofCells) place = &visibility_;
  if (name == "vtkGhostLevels" && ofCells) place = &ghostLevels_;
  if (ofCells && isAmong(name, kRegionNames)) place = &regions_;
  if (voxels_ && isAmong(name, kLabelNames)) place = &labels_[ofCells ? 1 : 0];
  if (voxels_ && isAmong(name, kImageNames)) place = &image_[ofCells ? 1 : 0];
  return place != nullptr && place->empty() ? place : nullptr;
}

bool VtkAttributes::isHiddenPoint(size_t point) const {
  return hasMark(pointMarks_, point, kHiddenPoint) || (point < visibility_.size() && visibility_[point] == 0);
}

bool VtkAttributes::isHidden(size_t cell, bool keepCopies) const {
  const RawCell& raw = raw_.cells[firstCell_ + cell];
  const bool isCopy = hasMark(cellMarks_, cell, kDuplicateCell) || hasMark(ghostLevels_, cell, 0xFF);
  if (hasMark(cellMarks_, cell, kHiddenCell | kRefinedCell) || (isCopy && !(keepCopies && raw.isSolid())))
    return true;
  return std::ranges::any_of(raw_.cornersOf(raw),
                             [&](int vertex) { return isHiddenPoint(vertex - firstVertex_); });
}

std::vector<double> VtkAttributes::takeVoxelLabels(const Scanner& scanner) {
  if (!voxels_ || std::ranges::min(voxels_->size()) < 2) return {};
  if (areWholeNumbers(labels_[1])) return std::move(labels_[1]);
  const bool pointsAreLabelled = areWholeNumbers(labels_[0]);
  if (!pointsAreLabelled && isSegmentation(image_[1])) return std::move(image_[1]);
  // Region numbers show that the cells are the voxels.
  if (!regions_.empty() || !(pointsAreLabelled || isSegmentation(image_[0]))) return {};
  std::vector<double> labels = std::move(pointsAreLabelled ? labels_[0] : image_[0]);
  for (size_t point = 0; point < labels.size(); ++point) {
    if (isHiddenPoint(point)) labels[point] = 0;
  }
  cellMarks_ = ghostLevels_ = pointMarks_ = visibility_ = {};
  masks_.clear();
  raw_.vertices.resize(firstVertex_);
  raw_.cells.resize(firstCell_);
  appendVoxelGrid(raw_, voxels_->aroundPoints(), scanner);
  return labels;
}

void VtkAttributes::apply(NumberedGroups& regions, bool keepCopies, const Scanner& scanner) {
  constexpr std::string_view kLabelNote = "The grid's voxels have labels, and those with label 0 are empty.";
  const std::vector<double> labels = takeVoxelLabels(scanner);
  if (!labels.empty() && std::ranges::count(raw_.notes, kLabelNote) == 0) raw_.notes.emplace_back(kLabelNote);
  addMaskedGroups();
  const std::vector<double>& numbers = regions_.empty() ? labels : regions_;
  for (size_t c = 0; firstCell_ + c < raw_.cells.size(); ++c) {
    RawCell& cell = raw_.cells[firstCell_ + c];
    if (isHidden(c, keepCopies) || (c < labels.size() && labels[c] == 0)) cell = {.hidden = true};
    if (cell.isSolid() && c < numbers.size()) regions.addCell(numbers[c], firstCell_ + c);
  }
}

std::string vtkDataNote(const std::string& error) { return "Point or cell data is not used: " + error + "."; }

}  // namespace elastune
