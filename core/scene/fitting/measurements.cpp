#include "core/scene/fitting/measurements.h"

#include "core/base/error.h"

namespace elastune {

LabFile tablesOf(const MeasuredFile& file) {
  const auto source = file.source ? file.source : std::make_shared<const LabSource>(readLabSource(file.path));
  try {
    return parseLabFile(*source);
  } catch (const InputError& error) {
    throw InputError(file.label() + ": " + error.what());
  }
}

bool takeSource(MeasuredFile& file) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(file.path, ignored)) return false;
  try {
    auto source = std::make_shared<const LabSource>(readLabSource(file.path));
    // Parsing all of a long text would hold up the opening of a scene, so its first lines must show the
    // table.
    constexpr size_t kCheckedBytes = 1 << 17;
    const std::string& text = source->text;
    parseLabFile({.text = text.substr(0, text.find('\n', kCheckedBytes)), .sheets = source->sheets});
    file.source = std::move(source);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

LabCurves interpretMeasuredFile(const LabFile& content, const MeasuredFile& file) {
  const LabTest test = file.test == LoadCase::Uniaxial      ? LabTest::Uniaxial
                       : file.test == LoadCase::SimpleShear ? LabTest::SimpleShear
                                                            : LabTest::Stretching;
  LabCurves curves = interpretLabFile(content, test, file.reading);
  if (const LoadCase named = likelyTest(file.name()); test == LabTest::Uniaxial && named != file.test)
    curves.doubts.push_back({LabQuestion::Topic::Test,
                             "It is read as uniaxial, but its name suggests " + loadCaseName(named) + "."});
  return curves;
}

std::vector<Measurement> measurementsOf(const LabCurves& curves, LoadCase test) {
  std::vector<Measurement> measurements;
  measurements.reserve(curves.specimens.size());
  for (const LabSpecimen& specimen : curves.specimens)
    measurements.push_back({test, specimen.stretches, specimen.stresses});
  return measurements;
}

LoadCase likelyTest(const std::filesystem::path& path) {
  const LabWords words(path.stem().string());
  if (words.say({"biax*", "equibiax*", "bulge"})) return LoadCase::Equibiaxial;
  if (words.say({"planar", "pureshear"}) || (words.say({"pure"}) && words.say({"shear"})))
    return LoadCase::PureShear;
  return words.say({"*shear"}) ? LoadCase::SimpleShear : LoadCase::Uniaxial;
}

}  // namespace elastune
