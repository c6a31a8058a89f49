#pragma once

#include <map>
#include <optional>
#include <pugixml.hpp>

#include "core/io/surface/imported_surface.h"

namespace elastune {

/// The unit and the up axis of an element's coordinates. What no <asset> states is empty, and means metres
/// and y.
struct ColladaAxes {
  std::optional<double> metres;
  std::optional<char> up;  ///< 'X', 'Y' or 'Z'

  /// These, with what they leave open taken from `outer`.
  ColladaAxes within(const ColladaAxes& outer) const {
    return {metres ? metres : outer.metres, up ? up : outer.up};
  }
  /// From coordinates in these axes to those in `outer`.
  Transform to(const ColladaAxes& outer) const;
};

/// What the element's own <asset> states.
ColladaAxes colladaAssetAxes(pugi::xml_node element);

/// Any element may have an <asset> that overrules the file's for all that it holds or instances.
class ColladaNestedAssets {
 public:
  /// The axes of `element`, where it is placed in something that has the axes `outer`.
  ColladaAxes axesOf(pugi::xml_node element, const ColladaAxes& outer);

 private:
  std::map<pugi::xml_node, ColladaAxes> stated_;  ///< by an element and its ancestors below the root
};

}  // namespace elastune
