#include "core/io/surface/collada/collada_axes.h"

#include <algorithm>

#include "core/base/text.h"

namespace elastune {
namespace {

/// Turns the axis `up` to y, and scales by `s`.
Transform upToY(std::optional<char> up, double s) {
  if (up == 'X') return {0, -s, 0, 0, s, 0, 0, 0, 0, 0, s, 0, 0, 0, 0, 1};
  if (up == 'Z') return {s, 0, 0, 0, 0, 0, s, 0, 0, -s, 0, 0, 0, 0, 0, 1};
  return {s, 0, 0, 0, 0, s, 0, 0, 0, 0, s, 0, 0, 0, 0, 1};
}

}  // namespace

Transform ColladaAxes::to(const ColladaAxes& outer) const {
  return upToY(outer.up, 1).Transpose() * upToY(up, metres.value_or(1) / outer.metres.value_or(1));
}

ColladaAxes colladaAssetAxes(pugi::xml_node element) {
  const pugi::xml_node asset = element.child("asset");
  ColladaAxes axes;
  std::string metres = asset.child("unit").attribute("meter").value();
  std::ranges::replace(metres, ',', '.');
  if (const double stated = parseNumber(trim(metres)).value_or(0); stated > 0) axes.metres = stated;
  const std::string_view up = trim(asset.child_value("up_axis"));
  if (up == "X_UP" || up == "Y_UP" || up == "Z_UP") axes.up = up[0];
  return axes;
}

ColladaAxes ColladaNestedAssets::axesOf(pugi::xml_node element, const ColladaAxes& outer) {
  std::vector<pugi::xml_node> chain;  // up to the first ancestor that is known, or to the root
  for (; !stated_.contains(element) && !element.parent().parent().empty(); element = element.parent())
    chain.push_back(element);
  ColladaAxes axes = stated_[element];
  for (; !chain.empty(); chain.pop_back())
    stated_[chain.back()] = axes = colladaAssetAxes(chain.back()).within(axes);
  return axes.within(outer);
}

}  // namespace elastune
