#include "core/material/own_parameters.h"

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/material/custom_energy.h"
#include "core/material/family_table.h"

namespace elastune {
namespace {

void checkNames(const Material& like, const std::map<std::string, double>& constants) {
  std::vector<std::string> names;
  for (const Parameter& parameter : like.parameters()) names.push_back(parameter.name);
  const std::string known = like.spec().family + " has the parameters " + join(names, ", ");
  for (const auto& entry : constants) {
    if (std::ranges::count(names, entry.first) == 0)
      throw InputError("there is no parameter '" + entry.first + "': " + known);
  }
  const auto missing =
      std::ranges::find_if(names, [&](const std::string& name) { return !constants.contains(name); });
  if (missing != names.end()) throw InputError("'" + *missing + "' is missing: " + known);
}

MaterialSpec withLame(MaterialSpec spec, const Lame& lame) {
  if (!(lame.mu > 0 && lame.bulkModulus() > 0)) {
    throw InputError("these parameters give no stable material: its Lamé parameters would be lambda = " +
                     formatNumber(lame.lambda) + " Pa and mu = " + formatNumber(lame.mu) + " Pa");
  }
  spec.youngsModulus = lame.youngsModulus();
  spec.poissonRatio = lame.poissonRatio();
  return spec;
}

}  // namespace

MaterialSpec withOwnParameters(MaterialSpec spec, const std::map<std::string, double>& constants) {
  if (isCustom(spec)) {
    checkNames(Material(spec), constants);
    spec.custom.parameters = constants;
    spec.normalize = false;
    return withLame(spec, Material(spec).lame());
  }
  spec.normalize = true;
  const FamilyEntry& entry = findFamilyEntry(spec.family);
  if (entry.shapeFrom != nullptr) {
    if (const std::optional<ShapeParameters> shape = entry.shapeFrom(constants)) spec.shape = *shape;
  }
  // ψ = a e + b V. One constant is b and the other pressures are in proportion to a, so any material of
  // this shape gives the rest.
  const Material like(spec);
  checkNames(like, constants);
  const std::vector<Parameter>& known = like.parameters();
  const auto volume =
      std::ranges::find_if(known, [](const Parameter& p) { return p.name == "lambda" || p.name == "K"; });
  const auto largest = std::ranges::max_element(
      known, {}, [&](const Parameter& p) { return p.isPressure && &p != &*volume ? std::abs(p.value) : 0; });
  const double ratio = constants.at(largest->name) / largest->value;
  return withLame(spec, {constants.at(volume->name) + ratio * (like.lame().lambda - volume->value),
                         ratio * like.lame().mu});
}

}  // namespace elastune
