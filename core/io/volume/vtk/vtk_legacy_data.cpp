#include "core/io/volume/vtk/vtk_legacy_data.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace elastune {
namespace {

/// After this many faults, the rest of the data is passed over.
constexpr int kMostDataFaults = 16;

class LegacyDataReader {
 public:
  /// Without `attributes`, nothing is kept.
  LegacyDataReader(VtkStream& in, VtkAttributes* attributes) : in_(in), attributes_(attributes) {}

  void readField() {
    in_.name();
    for (std::int64_t arrays = in_.count("the number of arrays"); arrays > 0; --arrays) {
      const std::string_view name = in_.name();
      if (name == "NULL_ARRAY") continue;
      const std::int64_t components = in_.count("the number of components");
      const std::int64_t tuples = in_.count("the number of tuples");
      readArray(name, in_.word("a type of number"), tuples, components);
    }
  }

  /// Reads the heading or the attribute that comes next. False if it is of no known kind.
  bool readNext() {
    if (const bool cells = in_.accept("cell_data"); cells || in_.accept("point_data")) {
      ofCells_ = cells;
      tuples_ = in_.count("the number of values");
    } else if (in_.accept("blanking")) {
      ofCells_ = false;
      const std::int64_t points = in_.count("the number of points");
      readArray(VtkAttributes::kVisibility, in_.word("a type of number"), points, 1);
    } else if (in_.accept("scalars")) {
      const std::string_view name = in_.name();
      const std::string_view type = in_.word("a type of number");
      const bool counted = in_.scanner().hasWord() && parseNumber(in_.peek());
      const std::int64_t components = counted ? in_.count("the number of components") : 1;
      if (in_.accept("lookup_table")) in_.name();
      readArray(name, type, tuples_, components);
    } else if (in_.accept("texture_coordinates")) {
      in_.name();
      const std::int64_t components = in_.count("the number of components");
      readArray("", in_.word("a type of number"), tuples_, components);
    } else if (in_.accept("color_scalars")) {
      readColours();
    } else if (in_.accept("lookup_table")) {
      in_.name();
      readArray("", "unsigned_char", in_.count("the number of colours"), 4);
    } else if (in_.accept("field")) {
      readField();
    } else {
      return readFixedWidth();
    }
    return true;
  }

 private:
  /// VTK writes any scalars of one byte so, and in text as shares of 255.
  void readColours() {
    const std::string_view name = in_.name();
    std::vector<double>* values =
        readArray(name, "unsigned_char", tuples_, in_.count("the number of components"));
    if (values == nullptr || in_.isBinary()) return;
    for (double& value : *values) value = std::round(255 * value);
  }

  bool readFixedWidth() {
    constexpr auto kWidths = std::to_array<std::pair<std::string_view, int>>({{"vectors", 3},
                                                                              {"normals", 3},
                                                                              {"tensors", 9},
                                                                              {"tensors6", 6},
                                                                              {"global_ids", 1},
                                                                              {"pedigree_ids", 1},
                                                                              {"edge_flags", 1}});
    for (const auto& [keyword, components] : kWidths) {
      if (!in_.accept(keyword)) continue;
      const std::string_view name = in_.name();
      readArray(name, in_.word("a type of number"), tuples_, components);
      return true;
    }
    return false;
  }

  /// Returns where it is kept, or null.
  std::vector<double>* readArray(std::string_view name, std::string_view type, std::int64_t tuples,
                                 std::int64_t components) {
    const std::optional<VtkScalar> scalar = findVtkScalar(type);
    const bool fits =
        attributes_ != nullptr && scalar && tuples * components == attributes_->tuples(ofCells_);
    std::vector<double>* place =
        fits ? attributes_->placeFor(withoutPercentEscapes(name), ofCells_) : nullptr;
    if (place != nullptr) {
      *place = in_.data(*scalar, tuples * components);
    } else {
      in_.skipArray(type, tuples * components);
    }
    in_.skipMetadata(components);
    return place;
  }

  VtkStream& in_;
  VtkAttributes* attributes_;
  bool ofCells_ = false;
  std::int64_t tuples_ = 0;
};

}  // namespace

void skipVtkField(VtkStream& in) { LegacyDataReader(in, nullptr).readField(); }

std::optional<std::string> readVtkAttributes(VtkStream& in, VtkAttributes& attributes) {
  LegacyDataReader reader(in, &attributes);
  std::optional<std::string> note;
  // Text can be taken up again at the next line that starts with a keyword; binary data cannot.
  for (int faults = 0; faults < kMostDataFaults && !in.peek().empty();) {
    try {
      if (reader.readNext()) continue;
      in.scanner().skipBlanks();
      in.scanner().skipLine();
    } catch (const InputError& error) {
      if (faults++ == 0) note = vtkDataNote(error.what());
    }
    if (in.isBinary()) break;
  }
  return note;
}

}  // namespace elastune
