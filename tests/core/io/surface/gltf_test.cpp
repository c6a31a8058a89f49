#include "core/io/surface/gltf/gltf.h"

#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>

#include "core/mesh/surface_repair.h"
#include "tests/core/io/file_texts.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;

namespace {

/// A glTF file of one mesh, written piece by piece. Accessor 0 is a tet of volume 1, and 1 its triangles.
struct GltfDraft {
  GltfDraft() {
    add("VEC3", 5126, {0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3});
    add("SCALAR", 5121, {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3});
  }

  /// Adds a view, and an accessor of the same number.
  void add(const std::string& type, int component, const std::vector<double>& values,
           const std::string& more = "", const std::string& moreOfView = "") {
    const size_t start = data.bytes.size();
    for (const double value : values) {
      if (component == 5126) data.putReal(4, value);
      if (component != 5126) data.put(component < 5122 ? 1 : 2, static_cast<std::int64_t>(value));
    }
    const size_t width = type == "SCALAR" ? 1 : type == "MAT4" ? 16 : type.back() - '0';
    const std::string comma = count > 0 ? "," : "";
    views += comma + R"({"buffer": 0, "byteOffset": )" + std::to_string(start) + R"(, "byteLength": )" +
             std::to_string(data.bytes.size() - start) + moreOfView + "}";
    accessors += comma + R"({"bufferView": )" + std::to_string(count++) + R"(, "type": ")" + type +
                 R"(", "componentType": )" + std::to_string(component) + R"(, "count": )" +
                 std::to_string(values.size() / width) + more + "}";
  }

  /// Two joints, nodes 1 and 2. The tet's tip follows the second, and the rest the first.
  void addSkinWeights() {
    add("VEC4", 5121, {0, 9, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0});
    add("VEC4", 5121, {255, 0, 0, 0, 255, 0, 0, 0, 128, 127, 0, 0, 255, 0, 0, 0}, R"(, "normalized": true)");
    primitive = R"("attributes": {"POSITION": 0, "JOINTS_0": 2, "WEIGHTS_0": 3}, "indices": 1)";
  }

  std::string json() const {
    return R"({"asset": {"version": "2.0"}, )" + root + R"("nodes": [)" + nodes + R"(], "meshes": [{)" +
           mesh + R"("primitives": [{)" + primitive + R"(}]}], "accessors": [)" + accessors +
           R"(], "bufferViews": [)" + views + R"(], "buffers": [{"uri": "a.bin"}, {"uri": "absent.bin"}]})";
  }

  ImportedSurface read(const std::string& bytes = "") const {
    return parseGltf("a.gltf", bytes.empty() ? json() : bytes, [&](const std::string& name) {
      if (name != "a.bin") throw InputError(name + ": no such file");
      return data.bytes;
    });
  }

  void check(double volume, const Box& bounds) const {
    const Surface surface = read().surface;
    CHECK(enclosedVolume(surface) == test::approx(volume).epsilon(1e-3));
    CHECK(norm(boundsOf(surface.vertices).low - bounds.low) < 1e-3);
    CHECK(norm(boundsOf(surface.vertices).high - bounds.high) < 1e-3);
  }

  void checkRefused(const std::string& message) const {
    test::checkRefusal([&] { read(); }, message);
  }

  std::string root, nodes = R"({"mesh": 0})", mesh,
                    primitive = R"("attributes": {"POSITION": 0}, "indices": 1)";
  std::string accessors, views;
  test::BinaryText data;
  int count = 0;
};

const Box kTetBounds{{}, {1, 2, 3}};

}  // namespace

TEST_CASE("glTF shows its default scene, or else all that it has") {
  GltfDraft file;
  file.nodes = R"({"mesh": 0}, {"mesh": 0, "translation": [5, 0, 0]})";
  file.check(2, {{}, {6, 2, 3}});
  file.root = R"("scene": 1, "scenes": [{"nodes": [0]}, {"nodes": [1, 1]}], )";
  file.check(1, {{5, 0, 0}, {6, 2, 3}});
  file.root = "";
  file.nodes =
      R"({"mesh": 0}, {"children": [2], "extensions": {"KHR_node_visibility": {"visible": false}}}, {"mesh": 0})";
  file.check(1, kTetBounds);
  file.nodes = "";
  file.check(1, kTetBounds);
}

TEST_CASE("a glTF skin is posed by its joints alone") {
  GltfDraft file;
  file.addSkinWeights();
  file.nodes = R"({"mesh": 0, "skin": 0, "scale": [9, 9, 9]}, {"scale": [2, 1, 1], "children": [2]},
                  {"translation": [0, 0, 3]})";
  file.root = R"("skins": [{"joints": [1, 2]}], )";
  file.check(4, {{}, {2, 2, 6}});
  file.add("MAT4", 5126,
           {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -3, 1});
  file.root = R"("skins": [{"joints": [1, 2], "inverseBindMatrices": 4}], )";
  file.check(2, {{}, {2, 2, 3}});
  file.root = R"("skins": [{"joints": [1]}], )";
  file.checkRefused("follows joint 1");
}

TEST_CASE("a glTF skin that only bends the model a little leaves it in its bind pose") {
  GltfDraft file;
  file.addSkinWeights();
  file.root = R"("skins": [{"joints": [1, 2]}], )";
  file.nodes = R"({"mesh": 0, "skin": 0}, {}, {"translation": [-0.1, 0, 0]})";
  file.check(1, kTetBounds);
  CHECK(file.read().notes.size() == 1);
  file.nodes = test::replaced(file.nodes, "-0.1", "-1");
  file.check(1, {{-1, 0, 0}, {1, 2, 3}});
  CHECK(file.read().notes.empty());
}

TEST_CASE("glTF morph weights come from the node, or else from the mesh") {
  GltfDraft file;
  file.add("VEC3", 5126, {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3});
  file.primitive += R"(, "targets": [{"NORMAL": 99}, {"POSITION": 2}, {"POSITION": 99}])";
  file.check(1, kTetBounds);
  file.mesh = R"("weights": [1, 0.5, 0], )";
  file.check(1.5, {{}, {1, 2, 4.5}});
  file.nodes += R"(, {"mesh": 0, "weights": [0, 2, 0], "translation": [2, 0, 0]})";
  file.check(4.5, {{}, {3, 2, 9}});
}

TEST_CASE("glTF instances are placed within their node") {
  GltfDraft file;
  file.add("VEC3", 5126, {0, 0, 0, 10, 0, 0});
  file.add("VEC4", 5122, {0, 0, 0, 32767, 0, 0, 23170, 23170}, R"(, "normalized": true)");
  file.add("VEC3", 5126, {1, 1, 1, 3, 1, -1});
  file.nodes = R"({"mesh": 0, "scale": [2, 1, 1], "extensions": {"EXT_mesh_gpu_instancing":
                   {"attributes": {"TRANSLATION": 2, "ROTATION": 3, "SCALE": 4, "_ID": 99}}}})";
  file.check(8, {{0, 0, -3}, {20, 3, 3}});
  file.nodes = test::replaced(file.nodes, R"("SCALE": 4)", R"("SCALE": 0)");
  file.checkRefused("accessors[0].count: must be 2");
}

TEST_CASE("glTF accessors may be quantized, strided and sparse") {
  GltfDraft file;
  file.primitive = R"("attributes": {"POSITION": 2}, "indices": 1)";
  SUBCASE("signed bytes with a gap") {
    file.add("VEC4", 5120, {-128, -127, -127, 9, 127, -127, -127, 9, -127, 127, -127, 9, -127, -127, 127, 9},
             R"(, "normalized": true)", R"(, "byteStride": 4)");
    file.accessors = test::replaced(file.accessors, "VEC4", "VEC3");
    file.check(8.0 / 6, {{-1, -1, -1}, {1, 1, 1}});
  }
  SUBCASE("unsigned shorts, of which one is replaced") {
    file.add(
        "VEC3", 5123, {0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3},
        R"(, "sparse": {"count": 1, "indices": {"bufferView": 3, "componentType": 5121}, "values": {"bufferView": 4}})");
    file.add("SCALAR", 5121, {3});
    file.add("VEC3", 5123, {0, 0, 60000});
    file.check(20000, {{}, {1, 2, 60000}});
    file.accessors = test::replaced(file.accessors, R"("bufferView": 2, )", "");
    CHECK(boundsOf(file.read().surface.vertices) == Box{{}, {0, 0, 60000}});
  }
  SUBCASE("too many") {
    file.add("VEC3", 5123, {0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3}, R"(, "byteOffset": 2)");
    file.checkRefused("accessors[2]: its 4 elements do not fit");
  }
}

TEST_CASE("glTF strips and fans make triangles, and lines are dropped") {
  GltfDraft file;
  file.add("SCALAR", 5121, {0, 2, 1, 3, 0, 2});
  file.add("SCALAR", 5121, {3, 0, 1, 2, 0});
  file.primitive = R"("attributes": {"POSITION": 0}, "indices": 2, "mode": 5)";
  file.check(1, kTetBounds);
  file.primitive =
      R"("attributes": {"POSITION": 0}, "indices": 3, "mode": 6}, {"attributes": {"POSITION": 0}, "indices": 2, "mode": 3},
                      {"attributes": {}}, {"attributes": {"POSITION": 0}, "indices": 4)";
  file.add("SCALAR", 5121, {0, 2, 1});
  file.check(1, kTetBounds);
  CHECK(file.read().dropped == 5);
}

TEST_CASE("GLB chunks may be padded in any way") {
  const GltfDraft file;
  std::string json = test::replaced(file.json(), R"("uri": "a.bin")", "");
  json.resize(json.size() / 4 * 4 + 5, ' ');
  for (const auto& [counted, uncounted] : {std::pair(0, 0), std::pair(3, 0), std::pair(0, 3)}) {
    test::BinaryText glb{"glTF"};
    glb.put(4, 2);
    glb.put(4, 28 + std::ssize(json + file.data.bytes) + counted + uncounted);
    glb.put(4, std::ssize(json) + counted);
    glb.bytes += "JSON" + json + std::string(counted + uncounted, '\0');
    glb.put(4, std::ssize(file.data.bytes));
    CHECK(enclosedVolume(file.read(glb.bytes + std::string("BIN\0", 4) + file.data.bytes).surface) ==
          test::approx(1));
  }
}

TEST_CASE("glTF data that does not shape the mesh refuses nothing") {
  GltfDraft file;
  file.root =
      R"("materials": [{"a": NaN, "a": "}\"", "extensions": {"ACME_paint": {}}}], "images": [{"uri": "absent.png"}],
                 "animations": 7, "extensionsRequired": ["KHR_texture_basisu", "ACME_paint"], "extras": )" +
      std::string(100, '[') + std::string(100, ']') + ", ";
  file.nodes = R"({"mesh": 0, "camera": 5, "name": 1, "extras": {"b": Infinity}}, {"scale": "large"})";
  file.primitive =
      R"("attributes": {"POSITION": 0, "NORMAL": 2, "COLOR_0": 99}, "indices": 1, "material": 99)";
  file.accessors += R"(, {"bufferView": 2, "count": -1, "max": [NaN]})";
  file.views += R"(, {"buffer": 1})";
  file.check(1, kTetBounds);
}

TEST_CASE("glTF that cannot be read is refused with the way out") {
  GltfDraft file;
  file.root = R"("extensionsRequired": ["EXT_meshopt_compression"], )";
  file.checkRefused("EXT_meshopt_compression is not supported; export it again without compression");
  file.root = R"("extensionsRequired": ["ACME_subdivision"], )";
  file.checkRefused("ACME_subdivision is not supported; export it again without");
  test::checkRefusal([&] { file.read(R"({"meshes": {"a": {}}})"); }, "export it again as glTF 2.0");
  file.root = "";
  file.views = test::replaced(file.views, R"("buffer": 0)", R"("buffer": 1)");
  file.checkRefused("buffers[1].uri: absent.bin: no such file");
}

TEST_CASE("glTF meshes may be compressed by Draco") {
  GltfDraft file;
  const Surface tet = file.read().surface;
  draco::TriangleSoupMeshBuilder builder;
  builder.Start(4);
  const int id = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
  for (int face = 0; face < 4; ++face) {
    std::array<std::array<float, 3>, 3> corners{};
    for (int i = 0; i < 9; ++i)
      corners[i / 3][i % 3] = static_cast<float>(2 * tet.vertices[tet.triangles[face][i / 3]][i % 3]);
    builder.SetAttributeValuesForFace(id, draco::FaceIndex(face), corners[0].data(), corners[1].data(),
                                      corners[2].data());
  }
  draco::EncoderBuffer encoded;
  REQUIRE(draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &encoded).ok());
  file.add("SCALAR", 5120, {encoded.data(), encoded.data() + encoded.size()});
  file.primitive +=
      R"(, "extensions": {"KHR_draco_mesh_compression": {"bufferView": 2, "attributes": {"POSITION": 0}}})";
  file.check(8, {{}, {2, 4, 6}});
  file.primitive = test::replaced(file.primitive, R"("bufferView": 2)", R"("bufferView": 0)");
  file.checkRefused("KHR_draco_mesh_compression: its data is damaged");
}

TEST_CASE("a glTF skin is posed beside a much larger mesh too") {
  GltfDraft file;
  file.addSkinWeights();
  file.root = R"("skins": [{"joints": [1, 2]}], )";
  file.nodes = R"({"mesh": 0, "skin": 0}, {}, {"translation": [0, 0, 3]}, {"mesh": 0, "scale": [5, 5, 5]})";
  file.check(125 + 2, {{}, {5, 10, 15}});
}

TEST_CASE("glTF's unused skins, repeated names and shared cameras refuse nothing") {
  GltfDraft file;
  file.nodes =
      R"({"mesh": 0, "skin": 7, "name": "a", "name": "b", "children": [2]}, {"children": [2]}, {"camera": 0})";
  file.check(1, kTetBounds);
}
