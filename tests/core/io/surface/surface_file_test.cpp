#include "core/io/surface/surface_file.h"

#include <unistd.h>

#include "core/base/text.h"
#include "core/io/mesh_file.h"
#include "core/io/text_file.h"
#include "tests/core/io/file_texts.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;
using test::checkRefusal;
using test::replaced;

namespace {

Shape parseAsNamed(const std::filesystem::path& path, std::string bytes, Progress* progress = nullptr) {
  return parseSurfaceFile(path, lowercase(path.extension().string()), std::move(bytes), progress);
}

constexpr int kTets = 600;

// One tet of volume 1, in every format.
const std::vector<Vec3> kCorners{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}, {0, 0, 3}};
const std::vector<Triangle> kFaces{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};
const std::string kRecords = "0 0 0\n1 0 0\n0 2 0\n0 0 3D0\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n";
const std::string kObj =
    "mtllib absent.mtl\nv 0 0 0\nv 1 0 0\nv 0 2 0 # top\nv 0 0 3D0\n\nf 1/1 3/1 2/1\nf 1//9 2//9 \\\n4//9\n"
    "f -4 -1 -2\nf 2 3 4\n";
const std::string kOff = "OFF\n4 4 0\n" + kRecords;

std::string plyHeader(const std::string& format) {
  return "ply\nformat " + format +
         " 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nelement face 4\n"
         "property list uchar int vertex_indices\nend_header\n";
}

void putPoint(test::BinaryText& file, const Vec3& point) {
  for (int axis = 0; axis < 3; ++axis) file.putReal(4, point[axis]);
}

std::string binaryPly(bool bigEndian) {
  test::BinaryText file{plyHeader(bigEndian ? "binary_big_endian" : "binary_little_endian"), bigEndian};
  for (const Vec3& corner : kCorners) putPoint(file, corner);
  for (const Triangle& face : kFaces) {
    file.put(1, 3);
    for (const int vertex : face) file.put(4, vertex);
  }
  return file.bytes;
}

std::string binaryStl() {
  test::BinaryText file{"solid" + std::string(75, ' ')};
  file.put(4, 4);
  for (const Triangle& face : kFaces) {
    putPoint(file, {});
    for (const int vertex : face) putPoint(file, kCorners[vertex]);
    file.put(2, 0);
  }
  return file.bytes;
}

std::string textStl() {
  std::string text = "solid a vertex\n";
  for (const Triangle& face : kFaces) {
    text += "facet normal nan nan nan\nouter loop\n";
    for (const int vertex : face) {
      const auto [x, y, z] = kCorners[vertex];
      text += "VERTEX " + std::to_string(x) + " " + std::to_string(y) + " " + std::to_string(z) + "\n";
    }
    text += "endloop\nendfacet\n";
  }
  return text + "endsolid\n";
}

/// The tet twice under a node that doubles it; the second is mirrored and moved.
const std::string kGltf = R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
  "nodes": [{"scale": [2, 2, 2], "children": [1, 2]}, {"mesh": 0},
            {"mesh": 0, "scale": [-1, 1, 1], "translation": [-1, 0, 0]}],
  "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
  "accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
                {"bufferView": 1, "componentType": 5125, "count": 12, "type": "SCALAR"}],
  "bufferViews": [{"buffer": 0, "byteLength": 48}, {"buffer": 0, "byteOffset": 48, "byteLength": 48}],
  "buffers": [{"uri": "my%20tet.bin", "byteLength": 96}]})";

std::string gltfBuffer(const std::vector<Vec3>& corners = kCorners,
                       const std::vector<Triangle>& faces = kFaces) {
  test::BinaryText file;
  for (const Vec3& corner : corners) putPoint(file, corner);
  for (const Triangle& face : faces) {
    for (const int vertex : face) file.put(4, vertex);
  }
  return file.bytes;
}

std::string glb(const std::string& buffer) {
  std::string json = replaced(kGltf, R"("uri": "my%20tet.bin",)", "");
  json.resize((json.size() + 3) / 4 * 4, ' ');
  test::BinaryText file{"glTF"};
  file.put(4, 2);
  file.put(4, 28 + std::ssize(json + buffer));
  file.put(4, std::ssize(json));
  file.bytes += "JSON" + json;
  file.put(4, std::ssize(buffer));
  return file.bytes + std::string("BIN\0", 4) + buffer;
}

void checkSolid(const Shape& model, double volume, const Box& bounds) {
  CHECK(totalVolume(tetsOf(model, kTets)) == test::approx(volume).epsilon(0.05));
  CHECK(boundsOf(model.surface.vertices) == bounds);
  CHECK(model.notes.empty());
}

/// `note` is a part of the one note that it must give, if any.
void checkTet(const std::string& name, const std::string& bytes, const std::string& note = "") {
  INFO(name);
  Shape model = parseAsNamed(name, bytes);
  if (!note.empty()) {
    REQUIRE(!model.notes.empty());
    CHECK(model.notes.back().find(note) != std::string::npos);
    model.notes.pop_back();
  }
  checkSolid(model, 1, boundsOf(kCorners));
  CHECK(model.surface.vertices.size() == 4);
}

void checkRefused(const std::string& name, const std::string& bytes, const std::string& message) {
  checkRefusal([&] { parseAsNamed(name, bytes); }, name + message);
}

}  // namespace

TEST_CASE("every simple surface format gives the same solid, however it is saved") {
  for (const auto& [name, text] :
       std::vector<std::array<std::string, 2>>{{"a.OBJ", kObj},
                                               {"a.off", kOff},
                                               {"a.ply", plyHeader("ascii") + kRecords},
                                               {"a.stl", textStl()}}) {
    checkTet(name, text);
    checkTet(name, "\xEF\xBB\xBF" + text);
    checkTet(name, test::asWindowsText(text));
  }
  checkTet("a.off", replaced(kOff, "OFF\n", "OFF"));
  checkTet("a.stl", binaryStl());
  checkTet("a.ply", binaryPly(false));
  checkTet("a.ply", binaryPly(true));
  const std::string strips = replaced(plyHeader("ascii"), "face 4", "tristrips 1");
  checkTet("a.ply", strips + kRecords.substr(0, kRecords.find("3 0 2")) + "6 0 2 1 3 0 2\n");
}

TEST_CASE("an STL file gives the triangles that it holds, whatever it announces") {
  for (const std::uint32_t count : {0U, 3U, 5U, 0x04000000U, 0xFFFFFFFFU}) {
    test::BinaryText number;
    number.put(4, count);
    checkTet("a.stl", binaryStl().replace(80, 4, number.bytes), "the file holds 4");
  }
  checkTet("a.stl", binaryStl() + std::string(100, '\0'));
  checkTet("a.stl", binaryStl() + "Written by a program that signs its files, in 2009");
  checkTet("a.stl", replaced(textStl(), "endsolid\n", ""), "no 'endsolid'");
}

TEST_CASE("PLY records may have other values than declared, or break anywhere") {
  const std::string header = plyHeader("ascii");
  std::string longer, oneValueEach = kRecords, oneLine = kRecords;
  for (const char c : kRecords) longer += c == '\n' ? std::string(" 1 2 3\n") : std::string(1, c);
  std::ranges::replace(oneValueEach, ' ', '\n');
  std::ranges::replace(oneLine, '\n', ' ');
  for (const std::string& records : {longer, oneValueEach, oneLine}) checkTet("a.ply", header + records);
  checkTet("a.ply", replaced(header, "element face", "property uchar red\nelement face") + kRecords);
  checkTet("a.ply", replaced(header, "end_header", "element edge 9\nproperty int a\nend_header") + kRecords);
  checkTet("a.ply", header + kRecords + "END\n", "ignored");
}

TEST_CASE("lines after the faces of an OFF file are ignored") {
  checkTet("a.off", kOff + "0 1\n1 2\n", "ignored");
  checkTet("a.off", kOff + "END", "ignored");
}

TEST_CASE("a double-sided solid, or one on a ground plane, opens as the solid") {
  checkTet("a.obj", kObj + "f 1 2 3\nf 1 4 2\nf 1 3 4\nf 4 3 2\n", "double-sided");
  checkTet("a.obj", kObj + "v -16 0 -16\nv -16 0 16\nv 16 0 16\nv 16 0 -16\nf 5 6 7 8\n", "ground plane");
}

TEST_CASE("a concave polygon keeps its notch, even far from the origin") {
  std::string obj;
  for (const char* z : {"0", "1"}) {
    for (const char* corner : {"3 1", "1 1", "1 3", "0 3", "0 0", "3 0"})
      obj += std::string("v 100000000") + corner + " " + z + "\n";
  }
  obj +=
      "f 6 5 4 3 2 1\nf 7 8 9 10 11 12\nf 1 2 8 7\nf 2 3 9 8\nf 3 4 10 9\nf 4 5 11 10\nf 5 6 12 11\nf 6 1 7 "
      "12\n";
  checkSolid(parseAsNamed("a.obj", obj), 5, {{1e9, 0, 0}, {1e9 + 3, 3, 1}});
}

TEST_CASE("glTF nodes place, scale and mirror their meshes") {
  const Box bounds{{-4, 0, 0}, {2, 4, 6}};
  checkSolid(parseAsNamed("a.glb", glb(gltfBuffer())), 16, bounds);
  const auto folder = std::filesystem::temp_directory_path() / ("elastune é " + std::to_string(getpid()));
  std::filesystem::create_directory(folder);
  checkRefusal([&] { parseAsNamed(folder / "a.gltf", kGltf); }, "tet.bin");
  writeFileAtomically(folder / "my tet.bin", gltfBuffer());
  checkSolid(parseAsNamed(folder / "a.GLTF", test::asWindowsText(kGltf)), 16, bounds);
  checkSolid(parseAsNamed(folder / "a.gltf", replaced(kGltf, "my%20", R"(C:\\models\\my )")), 16, bounds);
  std::filesystem::remove_all(folder);
}

TEST_CASE("an FBX file has the shape of the same model as GLB, in centimetres" *
          doctest::test_suite(test::kPublicData)) {
  const auto fbx = test::publicData("surface/Trex.fbx");
  const Vec3 size = boundsOf(readMeshFile(fbx).surface.vertices).size();
  CHECK(norm(size / 100 - Vec3{7.954, 15.225, 31.030}) < 0.01);
}

TEST_CASE("a damaged surface file is refused with the place and the cause") {
  checkRefused("a.obj", replaced(kObj, "v 1 0", "v nan 0"), ", line 3: expected a coordinate");
  checkRefused("a.obj", replaced(kObj, "v 1 0", "v 1,5 0"), ", line 3: the coordinates hold a comma");
  checkRefused("a.obj", replaced(kObj, "f 2 3 4", "f 2 3 5"), ", line 11: a face uses vertex 5");
  checkRefused("a.obj", replaced(kObj, "f 2 3 4\n", "f 2 3"), ", line 11: the file ends in the middle");
  checkRefused("a.off", replaced(kOff, "4 4", "4 5"), ", line 10: the file ends");
  checkRefused("a.off", replaced(kOff, "4 4", "4000000000 4"), ", line 2: the number of vertices is");
  checkRefused("a.ply", plyHeader("ascii") + replaced(kRecords, "3 1 2 3", "3 1 2 4"),
               ", line 17: a face uses vertex 4");
  checkRefused("a.ply", binaryPly(false).substr(0, 180), ", byte 177: the file ends");
  checkRefused("a.stl", binaryStl().substr(0, 200), ", byte 200: the file ends");
  checkRefused("a.stl", replaced(textStl(), "endloop\nendfacet\nendsolid\n", ""), ", line 27: the file ends");
  checkRefused("a.ply", plyHeader("ascii") + replaced(kRecords, "1 0 0", "1,5 0,0 0,0"),
               ", line 11: the coordinates hold a comma");
  checkRefused("a.ply", plyHeader("ascii") + replaced(kRecords, "1 0 0", "1 0"), ", line 11: the line ends");
  checkRefused("a.glb", glb(gltfBuffer()).substr(0, 300), ", byte 12: the file is cut short");
  checkRefused("a.glb", glb(gltfBuffer({{}, {1, 0, 0}, {0, NAN, 0}, {0, 0, 3}})),
               ": meshes[0].primitives[0]: a coordinate of vertex 2");
  checkRefusal(
      [] {
        parseAsNamed("a.glb", glb(gltfBuffer(kCorners, {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 9}})));
      },
      "vertex");
  checkRefusal([] { parseAsNamed("a.gltf", replaced(kGltf, "[1, 2]", "[0, 1, 2]")); }, "cycle");
  checkRefused("a.fbx", "not a model", ": the file is damaged");
  checkRefused("a.stl", "", ": the file is empty");
}

TEST_CASE("what has no inside is refused") {
  const std::string points = "v 0 0 0\nv 1 0 0\nv 1 1 0.2\nv 0 1 0\n";
  checkRefused("a.obj", points, ": the file has no volume: it has no faces");
  checkRefused("a.obj", points + "f 1 2 3 4\n", ": the file has no volume: it is an open sheet");
  checkRefusal([&] { parseAsNamed("a.obj", points + "f 1 2 3\nf 3 2 1\n"); }, "no volume");
}

TEST_CASE("reading a surface can be cancelled") {
  Progress progress;
  progress.cancel();
  CHECK_THROWS_AS(parseAsNamed("a.obj", kObj, &progress), Cancelled);
}

TEST_CASE("a text STL may hold a NUL, or write its ends as two words") {
  using namespace std::string_literals;
  const std::string facet =
      "facet normal 0 0 1\n outer loop\n vertex 0 0 0\n vertex 1 0 0\n vertex 0 1 0\n endloop\nendfacet\n";
  for (const std::string& text : {"solid a\0\n"s + facet + "endsolid", "solid\n" + facet + "endsolid\0"s,
                                  "solid\n" + test::replaced(facet, "endloop", "end loop") + "end solid"}) {
    const Polygons polygons = scanStl("a", text);
    CHECK(polygons.ends.size() == 1);
    CHECK(polygons.notes.empty());
  }
}
