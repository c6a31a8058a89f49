#include "core/io/surface/gltf/gltf.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/io/surface/gltf/gltf_mesh.h"
#include "core/io/surface/gltf/gltf_nodes.h"
#include "core/mesh/surface_repair.h"

namespace elastune {
namespace {

/// A pose only bends a model's limbs if it keeps the volume within this, and as shares of the diagonal also
/// the bounds and the average vertex. Blended skins lose a few per cent of their volume at bent joints.
constexpr double kSlightChange = 0.05;
/// Of the diagonal. A pose that moves no vertex farther is the bind pose, rounded.
constexpr double kSamePose = 1e-4;

class GltfSceneReader {
 public:
  GltfSceneReader(std::string fileName, const JsonField& root, GltfData& data, Progress* progress)
      : fileName_(std::move(fileName)),
        root_(root),
        meshes_(gltfList(root, "meshes")),
        nodes_(root),
        data_(data),
        progress_(progress) {}

  /// A file that shows nothing is a library: all its trees are taken, or failing those all its meshes.
  ImportedSurface read() {
    std::vector<int> shown;
    if (const std::vector<JsonField> scenes = gltfList(root_, "scenes"); !scenes.empty()) {
      const auto chosen = root_.find("scene");
      shown =
          nodes_.meshNodes(nodes_.listedIn(scenes[chosen ? gltfIndex(*chosen, scenes.size()) : 0], "nodes"));
    }
    if (shown.empty()) shown = nodes_.meshNodes(nodes_.roots());
    for (const int node : shown) addNode(node);
    for (int mesh = 0; shown.empty() && mesh < std::ssize(meshes_); ++mesh)
      addCopies(meshFor({mesh, morphWeightsOf(meshes_[mesh])}), meshes_[mesh], {}, {Transform()}, {});
    choosePose();
    result_.unit = 1;  // glTF is always in metres
    return std::move(result_);
  }

 private:
  static std::vector<double> morphWeightsOf(const JsonField& meshOrNode) {
    std::vector<double> weights;
    for (const JsonField& weight : gltfList(meshOrNode, "weights")) weights.push_back(weight.number());
    return weights;
  }

  static bool followsJoints(const JsonField& mesh) {
    return std::ranges::any_of(gltfList(mesh, "primitives"), [](const JsonField& primitive) {
      return primitive.at("attributes").find("JOINTS_0").has_value();
    });
  }

  const GltfMesh& meshFor(const GltfMeshUse& use) {
    if (!known_.contains(use)) known_[use] = readGltfMesh(meshes_[use.mesh], use, data_, progress_);
    return known_[use];
  }

  void addNode(int node) {
    const JsonField& field = nodes_.field(node);
    GltfMeshUse use{gltfIndex(field.at("mesh"), meshes_.size()), morphWeightsOf(field)};
    if (use.morphWeights.empty()) use.morphWeights = morphWeightsOf(meshes_[use.mesh]);
    std::vector<Transform> joints;
    if (const auto skin = field.find("skin"); skin && followsJoints(meshes_[use.mesh])) {
      if (skins_.empty()) skins_ = gltfList(root_, "skins");
      joints = nodes_.jointMatrices(skins_[gltfIndex(*skin, skins_.size())], data_);
    }
    use.joints = joints.size();
    addCopies(meshFor(use), field, nodes_.toScene(node), nodes_.instances(node, data_), joints);
  }

  /// A skinned vertex is posed at Σ weight × joint matrix × position, whatever its node's transform.
  void addCopies(const GltfMesh& mesh, const JsonField& owner, const Transform& toScene,
                 const std::vector<Transform>& instances, const std::vector<Transform>& joints) {
    Surface& surface = result_.surface;
    const Surface& shape = mesh.surface;
    checkSurfaceSize(fileName_, surface.vertices.size() + instances.size() * shape.vertices.size(),
                     surface.triangles.size() + instances.size() * shape.triangles.size());
    for (const Transform& instance : instances) {
      Progress::report(progress_, 0);
      const Transform transform = toScene * instance;
      const int first = static_cast<int>(surface.vertices.size());
      for (size_t v = 0; v < shape.vertices.size(); ++v) {
        Vec3 position = transformed(transform, shape.vertices[v]);
        if (!joints.empty() && !mesh.joints[v].empty()) {
          unposed_.emplace_back(surface.vertices.size(), position);
          Vec3 posed;
          for (const auto& [joint, weight] : mesh.joints[v])
            posed += weight * transformed(joints[joint], shape.vertices[v]);
          position = transformed(instance, posed);
        }
        if (!isUsablePosition(position)) owner.fail("it places a vertex at no finite position.");
        surface.vertices.push_back(position);
      }
      const bool mirrored = transform.Determinant() < 0;
      for (const auto& [a, b, c] : shape.triangles)
        surface.triangles.push_back({first + (mirrored ? c : a), first + b, first + (mirrored ? a : c)});
      result_.dropped += mesh.dropped;
    }
  }

  /// The vertices that follow a joint, and the triangles among them. A floor or a prop would hide their
  /// change.
  Surface skinnedPart(const Surface& whole) const {
    Surface part;
    std::vector<int> place(whole.vertices.size(), -1);
    for (const auto& [vertex, position] : unposed_) {
      place[vertex] = static_cast<int>(part.vertices.size());
      part.vertices.push_back(whole.vertices[vertex]);
    }
    for (const auto& [a, b, c] : whole.triangles) {
      if (std::min({place[a], place[b], place[c]}) >= 0)
        part.triangles.push_back({place[a], place[b], place[c]});
    }
    return part;
  }

  /// Keeps the shape as it was modelled where the skins only bend its limbs. That is its shape at rest, and
  /// the one whose lattice saved scenes name.
  void choosePose() {
    if (unposed_.empty()) return;
    Surface modelled = result_.surface;
    double farthest = 0, mean = 0;
    for (const auto& [vertex, position] : unposed_) {
      const double moved = isUsablePosition(position) ? norm(position - modelled.vertices[vertex]) : HUGE_VAL;
      farthest = std::max(farthest, moved);
      mean += moved / static_cast<double>(unposed_.size());
      modelled.vertices[vertex] = position;
    }
    const Surface posed = skinnedPart(result_.surface), bound = skinnedPart(modelled);
    const Box bounds = boundsOf(posed.vertices), boundBounds = boundsOf(bound.vertices);
    if (farthest > kSamePose * bounds.diagonal()) {
      const double shift =
          std::max({mean, norm(bounds.low - boundBounds.low), norm(bounds.high - boundBounds.high)});
      const double volume = enclosedVolume(posed);
      if (shift > kSlightChange * bounds.diagonal() ||
          std::abs(enclosedVolume(bound) - volume) > kSlightChange * std::abs(volume))
        return;
      result_.notes.emplace_back("Its skeleton only bends it a little, so it is taken in its bind pose.");
    }
    result_.surface = std::move(modelled);
  }

  std::string fileName_;
  const JsonField& root_;
  std::vector<JsonField> meshes_, skins_;
  GltfNodes nodes_;
  GltfData& data_;
  Progress* progress_;
  std::map<GltfMeshUse, GltfMesh> known_;
  std::vector<std::pair<size_t, Vec3>> unposed_;  ///< each skinned vertex, and where its node alone puts it
  ImportedSurface result_;
};

}  // namespace

ImportedSurface parseGltf(const std::string& fileName, std::string_view bytes,
                          const SideFileReader& readSideFile, Progress* progress) {
  const GltfChunks chunks = splitGltf(fileName, bytes);
  const Json json = parseGltfJson(fileName, chunks.json);
  const JsonField root(json, fileName);
  GltfData data(root, chunks, readSideFile);
  return GltfSceneReader(fileName, root, data, progress).read();
}

}  // namespace elastune
