#pragma once

#include <span>

#include "core/io/surface/collada/collada_axes.h"
#include "core/io/surface/collada/collada_document.h"

namespace elastune {

/// From 16 values, row by row.
Transform colladaMatrix(std::span<const double> values);

/// A space in the scene, which is in the axes of the file's first <asset>.
struct ColladaSpace {
  Transform toScene;
  ColladaAxes axes;
};

/// Where the nodes of a Collada file stand, and the skins that follow them. Throws InputError.
class ColladaNodes {
 public:
  explicit ColladaNodes(const ColladaDocument& file)
      : file_(file), sceneAxes_(colladaAssetAxes(file.root())) {}

  ColladaSpace sceneSpace() const { return {{}, sceneAxes_}; }
  /// The space of a node or a geometry that stands in `outer`.
  ColladaSpace spaceOf(pugi::xml_node element, const ColladaSpace& outer);

  /// Poses the vertices of a <skin>'s mesh in the scene, by the skeletons of its <instance_controller>.
  /// `library` places the nodes of <library_nodes>. If a joint with weights is missing, this gives the bind
  /// shape and false.
  bool pose(pugi::xml_node skin, pugi::xml_node instance, const ColladaSpace& library,
            std::vector<Vec3>& vertices);

 private:
  using NodesByName = std::map<std::string, pugi::xml_node, std::less<>>;

  /// The product of a node's own transforms.
  const Transform& toParent(pugi::xml_node node);
  Transform toScene(pugi::xml_node node, const ColladaSpace& library);
  const NodesByName& nodesBelow(pugi::xml_node top);
  pugi::xml_node findJoint(const std::string& name, pugi::xml_node instance);
  /// Per joint, from the bind shape to the scene. Nothing for a joint that is missing.
  std::vector<std::optional<Transform>> jointMatrices(pugi::xml_node skin, pugi::xml_node instance,
                                                      const ColladaSpace& library);

  const ColladaDocument& file_;
  ColladaAxes sceneAxes_;
  ColladaNestedAssets assets_;
  std::map<pugi::xml_node, Transform> toParent_;
  std::map<pugi::xml_node, NodesByName> nodesBelow_;
};

}  // namespace elastune
