#include "core/io/surface/collada/collada_nodes.h"

#include <cmath>

#include "core/base/text.h"

namespace elastune {
namespace {

using pugi::xml_node;

/// By the images of the axes and of the origin.
Transform withAxes(const std::array<Vec3, 3>& axes, const Vec3& origin = {}) {
  Transform transform;
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) transform[row][column] = axes[column][row];
    transform[row][3] = origin[row];
  }
  return transform;
}

template <class LinearMap>
Transform matrixOf(const LinearMap& map) {
  return withAxes({map(Vec3{1, 0, 0}), map(Vec3{0, 1, 0}), map(Vec3{0, 0, 1})});
}

/// As in RenderMan: points slide along `slide` so that `turned` turns towards it by `angle`.
Transform skewing(double angle, const Vec3& turned, const Vec3& slide) {
  const Vec3 along = normalized(slide);
  const Vec3 across = normalized(turned - dot(turned, along) * along);
  const double before = std::atan2(dot(turned, along), dot(turned, across));
  const double shear = std::tan(before + angle) - std::tan(before);
  return matrixOf([&](const Vec3& p) { return p + shear * dot(p, across) * along; });
}

/// The identity for an element that is no transform.
Transform transformOf(const ColladaDocument& file, xml_node element) {
  const std::string_view kind = element.name();
  std::vector<double> values;
  const auto is = [&](std::string_view name, size_t count) {
    if (kind == name) values = file.numbers(element, count);
    return kind == name;
  };
  const auto vector = [&](size_t first) { return Vec3{values[first], values[first + 1], values[first + 2]}; };
  if (is("matrix", 16)) return colladaMatrix(values);
  if (is("translate", 3)) return withAxes({{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, vector(0));
  if (is("scale", 3)) return withAxes({{{values[0], 0, 0}, {0, values[1], 0}, {0, 0, values[2]}}});
  if (is("rotate", 4) && vector(0) != Vec3())
    return matrixOf([&](const Vec3& p) { return rotated(p, normalized(vector(0)), values[3] * kDegree); });
  if (is("skew", 7)) return skewing(values[0] * kDegree, vector(1), vector(4));
  if (!is("lookat", 9)) return {};
  const Vec3 back = normalized(vector(0) - vector(3));
  const Vec3 right = normalized(cross(vector(6), back));
  return withAxes({right, cross(back, right), back}, vector(0));
}

bool isNode(xml_node element) { return std::string_view(element.name()) == "node"; }

}  // namespace

Transform colladaMatrix(std::span<const double> values) {
  Transform matrix;
  for (unsigned i = 0; i < 12; ++i) matrix[i / 4][i % 4] = values[i];
  return matrix;
}

const Transform& ColladaNodes::toParent(xml_node node) {
  const auto [entry, isNew] = toParent_.try_emplace(node);
  for (xml_node element = node.first_child(); isNew && !element.empty(); element = element.next_sibling())
    entry->second *= transformOf(file_, element);
  return entry->second;
}

ColladaSpace ColladaNodes::spaceOf(xml_node element, const ColladaSpace& outer) {
  const ColladaAxes axes = assets_.axesOf(element, outer.axes);
  return {outer.toScene * axes.to(outer.axes) * toParent(element), axes};
}

Transform ColladaNodes::toScene(xml_node node, const ColladaSpace& library) {
  std::vector<xml_node> chain;
  for (; isNode(node); node = node.parent()) chain.push_back(node);
  ColladaSpace space = std::string_view(node.name()) == "library_nodes" ? library : sceneSpace();
  for (; !chain.empty(); chain.pop_back()) space = spaceOf(chain.back(), space);
  return space.toScene;
}

/// A skin names its joints by sid, but some writers use the id or the name.
const ColladaNodes::NodesByName& ColladaNodes::nodesBelow(xml_node top) {
  const auto [entry, isNew] = nodesBelow_.try_emplace(top);
  NodesByName& nodes = entry->second;
  if (!isNew) return nodes;
  for (const char* key : {"sid", "id", "name"}) {
    const auto add = [&](xml_node node) {
      if (isNode(node)) nodes.emplace(node.attribute(key).value(), node);
    };
    add(top);
    forEachElement(top, add);
  }
  return nodes;
}

xml_node ColladaNodes::findJoint(const std::string& name, xml_node instance) {
  for (const xml_node skeleton : instance.children("skeleton")) {
    const NodesByName& nodes = nodesBelow(file_.find("node", trim(skeleton.child_value())));
    if (const auto found = nodes.find(name); found != nodes.end()) return found->second;
  }
  const NodesByName& all = nodesBelow(file_.root());
  const auto found = all.find(name);
  return found == all.end() ? xml_node() : found->second;
}

std::vector<std::optional<Transform>> ColladaNodes::jointMatrices(xml_node skin, xml_node instance,
                                                                  const ColladaSpace& library) {
  const xml_node inputs = skin.child("joints");
  const std::vector<double> inverses = file_.values(file_.source(inputs, "INV_BIND_MATRIX"), 16);
  std::vector<std::optional<Transform>> matrices;
  for (const std::string& name : ColladaDocument::names(file_.source(inputs, "JOINT"))) {
    const xml_node joint = findJoint(name, instance);
    const size_t first = 16 * matrices.size();
    std::optional<Transform>& matrix = matrices.emplace_back();
    if (!joint.empty() && first < inverses.size())
      matrix = toScene(joint, library) * colladaMatrix(std::span(inverses).subspan(first));
  }
  return matrices;
}

/// position = Σ weight × joint × inverse bind matrix × bind shape matrix × vertex. A vertex without weights
/// keeps the bind shape.
bool ColladaNodes::pose(xml_node skin, xml_node instance, const ColladaSpace& library,
                        std::vector<Vec3>& vertices) {
  if (const xml_node element = skin.child("bind_shape_matrix"); !element.empty()) {
    const Transform bindShape = colladaMatrix(file_.numbers(element, 16));
    for (Vec3& vertex : vertices) vertex = transformed(bindShape, vertex);
  }
  const std::vector<std::optional<Transform>> joints = jointMatrices(skin, instance, library);
  const xml_node list = skin.child("vertex_weights");
  ColladaInputs inputs(list);
  const size_t jointAt = inputs.offsets["JOINT"], weightAt = inputs.offsets["WEIGHT"];
  const std::vector<double> weights = file_.values(file_.source(list, "WEIGHT"), 1);
  const std::vector<int> counts = ColladaDocument::indices(list.child("vcount")),
                         indices = ColladaDocument::indices(list.child("v"));
  std::vector<Vec3> posed = vertices;
  size_t next = 0;
  for (size_t v = 0; v < std::min(counts.size(), vertices.size()); ++v) {
    Vec3 sum;
    double total = 0;
    for (int k = 0; k < counts[v]; ++k, next += inputs.stride) {
      if (next + inputs.stride > indices.size())
        file_.placeOf(list).fail("the list of weights ends too soon");
      const int joint = indices[next + jointAt], weight = indices[next + weightAt];
      if (joint < -1 || joint >= std::ssize(joints) || weight < 0 || weight >= std::ssize(weights))
        file_.placeOf(list).fail("a vertex has a joint or a weight that its skin lacks");
      if (weights[weight] == 0) continue;
      const std::optional<Transform> matrix = joint < 0 ? Transform() : joints[joint];
      if (!matrix) return false;
      sum += weights[weight] * transformed(*matrix, vertices[v]);
      total += weights[weight];
    }
    if (total > 0) posed[v] = sum / total;
  }
  vertices = std::move(posed);
  return true;
}

}  // namespace elastune
