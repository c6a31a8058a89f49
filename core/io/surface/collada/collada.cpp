#include "core/io/surface/collada/collada.h"

#include <algorithm>

#include "core/base/text.h"
#include "core/io/surface/collada/collada_mesh.h"
#include "core/io/surface/collada/collada_nodes.h"

namespace elastune {
namespace {

using pugi::xml_node;

/// Nodes may hold copies of each other, so a small file can stand for any number.
constexpr size_t kMostPlacedElements = 500'000;
constexpr int kDeepestNode = 1000;
constexpr size_t kLongestControllerChain = 8;

/// Collada itself cannot hide a node, but the exporters of Maya, 3ds Max and the FBX SDK say so in its
/// <extra>.
bool isHiddenColladaNode(xml_node node) {
  for (const xml_node extra : node.children("extra")) {
    for (const xml_node technique : extra.children("technique")) {
      const std::string_view visibility = trim(technique.child_value("visibility"));
      if (visibility == "false" || parseNumber(visibility) == 0.0) return true;
    }
  }
  return false;
}

class ColladaSceneReader {
 public:
  ColladaSceneReader(const std::string& fileName, std::string_view bytes, Progress* progress)
      : file_(fileName, bytes),
        nodes_(file_),
        toMetres_(nodes_.sceneSpace().axes.to({})),
        progress_(progress) {}

  /// A file that shows nothing is a library, of which all meshes are taken.
  Polygons read() {
    const xml_node root = file_.root();
    xml_node scene = file_.find("visual_scene",
                                root.child("scene").child("instance_visual_scene").attribute("url").value());
    if (scene.empty()) scene = root.child("library_visual_scenes").child("visual_scene");
    const ColladaSpace space = nodes_.spaceOf(scene, nodes_.sceneSpace());
    addContent(scene, space, space, 0);
    if (hidden_ > 0) result_.notes.push_back("Hidden nodes dropped: " + std::to_string(hidden_) + ".");
    if (result_.ends.empty() && !missing_.empty())
      file_.placeOf(missing_.front())
          .fail("what this names is not a mesh in this file; export the scene as meshes, in one file");
    if (result_.ends.empty()) addLibraries();
    if (!missing_.empty()) {
      result_.notes.push_back(
          "Parts that are not meshes in this file were left out: " + std::to_string(missing_.size()) + ".");
    }
    if (hasUnposedSkin_) result_.notes.emplace_back("A skin lacks some of its joints, so it is not posed.");
    return std::move(result_);
  }

 private:
  void addLibraries() {
    result_ = {};
    for (const xml_node library : file_.root().children("library_geometries")) {
      for (const xml_node geometry : library.children("geometry")) {
        const Polygons& mesh = meshOf(geometry);
        addCopy(mesh, mesh.vertices, nodes_.spaceOf(geometry, nodes_.sceneSpace()), geometry);
      }
    }
  }

  /// `library` is where the latest <instance_node> stands.
  void addContent(xml_node parent, const ColladaSpace& space, const ColladaSpace& library, int depth) {
    if (depth > kDeepestNode)
      file_.placeOf(parent).fail("the nodes hold themselves, or nest deeper than " +
                                 std::to_string(kDeepestNode));
    for (const xml_node element : parent.children()) {
      if (++placed_ > kMostPlacedElements)
        file_.placeOf(parent).fail("the scene has more than " + std::to_string(kMostPlacedElements) +
                                   " nodes and transforms; join its meshes first");
      const std::string_view kind = element.name();
      if (kind == "instance_geometry" || kind == "instance_controller") addInstance(element, space, library);
      if (kind != "node" && kind != "instance_node") continue;
      const xml_node node = kind == "node" ? element : file_.find("node", element.attribute("url").value());
      if (node.empty()) missing_.push_back(element);
      const auto [known, isNew] = isHidden_.try_emplace(node);
      if (isNew) known->second = isHiddenColladaNode(node);
      if (known->second) {
        ++hidden_;
        continue;
      }
      addContent(node, nodes_.spaceOf(node, space), kind == "node" ? library : space, depth + 1);
    }
  }

  /// A controller is a skin or a morph of a mesh, or of another controller.
  void addInstance(xml_node instance, ColladaSpace outer, const ColladaSpace& library) {
    Progress::report(progress_, 0);
    std::vector<xml_node> controls;
    std::string_view url = instance.attribute("url").value();
    const bool isControlled = std::string_view(instance.name()) == "instance_controller";
    for (xml_node controller = isControlled ? file_.find("controller", url) : xml_node();
         !controller.empty() && controls.size() < kLongestControllerChain;) {
      controls.push_back(controller.child("skin").empty() ? controller.child("morph")
                                                          : controller.child("skin"));
      url = controls.back().attribute("source").value();
      controller = file_.find("geometry", url).empty() ? file_.find("controller", url) : xml_node();
    }
    const xml_node geometry = file_.find("geometry", url);
    if (geometry.child("mesh").empty() && geometry.child("spline").empty())
      return missing_.push_back(instance);
    const Polygons& mesh = meshOf(geometry);
    std::vector<Vec3> vertices = mesh.vertices;
    ColladaSpace space = nodes_.spaceOf(geometry, outer);
    for (; !controls.empty(); controls.pop_back()) {
      if (std::string_view(controls.back().name()) == "morph") {
        applyColladaMorph(file_, controls.back(), vertices);
        continue;
      }
      // A skin's matrices are in the axes of the node that instances it.
      const Transform toOuter = space.axes.to(outer.axes);
      for (Vec3& vertex : vertices) vertex = transformed(toOuter, vertex);
      if (nodes_.pose(controls.back(), instance, library, vertices)) {
        outer.toScene = {};
      } else {
        hasUnposedSkin_ = true;
      }
      space = outer;
    }
    addCopy(mesh, vertices, space, instance);
  }

  const Polygons& meshOf(xml_node geometry) {
    if (!meshes_.contains(geometry)) meshes_[geometry] = readColladaMesh(file_, geometry.child("mesh"));
    return meshes_[geometry];
  }

  void addCopy(const Polygons& mesh, const std::vector<Vec3>& vertices, const ColladaSpace& space,
               xml_node owner) {
    const Scanner place = file_.placeOf(owner);
    const Transform transform = toMetres_ * space.toScene;
    if (space.axes.metres) result_.unit = 1;
    const auto first = std::ssize(result_.vertices);
    for (const int corner : mesh.corners) {
      if (!isUsablePosition(transformed(transform, vertices[corner])))
        place.fail("vertex " + std::to_string(corner) + " of this mesh comes to lie at no finite position");
    }
    for (const Vec3& vertex : vertices) {
      const Vec3 position = transformed(transform, vertex);
      result_.addVertex(isUsablePosition(position) ? position : Vec3(), place);
    }
    const bool mirrored = transform.Determinant() < 0;
    size_t start = 0;
    for (const size_t end : mesh.ends) {
      for (size_t k = start; k < end; ++k)
        result_.corners.push_back(static_cast<int>(first + mesh.corners[mirrored ? start + end - 1 - k : k]));
      result_.endFace(place);
      start = end;
    }
    result_.dropped += mesh.dropped;
  }

  ColladaDocument file_;
  ColladaNodes nodes_;
  Transform toMetres_;
  Progress* progress_;
  std::map<xml_node, Polygons> meshes_;  ///< by <geometry>
  std::vector<xml_node> missing_;        ///< instances of what the file lacks
  std::map<xml_node, bool> isHidden_;    ///< by <node>
  size_t placed_ = 0;
  size_t hidden_ = 0;
  bool hasUnposedSkin_ = false;
  Polygons result_;
};

}  // namespace

Polygons scanCollada(const std::string& fileName, std::string_view bytes, Progress* progress) {
  return ColladaSceneReader(fileName, bytes, progress).read();
}

}  // namespace elastune
