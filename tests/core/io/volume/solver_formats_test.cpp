// Vega, Medit and Abaqus.

#include <unistd.h>

#include "core/io/included_files.h"
#include "core/io/mesh_file.h"
#include "core/io/text_file.h"
#include "core/io/volume/abaqus/abaqus.h"
#include "core/io/volume/clean_mesh.h"
#include "core/io/volume/medit.h"
#include "core/io/volume/vega.h"
#include "tests/core/io/file_texts.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;
using test::checkRefusal;
using test::replaced;

namespace {

const std::vector<Vec3> kCorners{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}, {0, 0, 3}};
const std::string kVega =
    "*VERTICES\n4 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 2 0\n3 0 0 3\n*ELEMENTS\nTET\n1 4 0\n0 0 1 2 3\n";
const std::string kMedit =
    "MeshVersionFormatted 2\nDimension\n3\nTetrahedra 1\n1 2 3 4 7\nCorners\n1\n2\n"
    "Vertices\n4\n0 0 0 0\n1 0 0 0\n0 2 0 0\n0 0 3D0 0\nEnd\n";
const std::string kAbaqus = "*NODE\n1,0,0,0\n2,1,0,0\n3,0,2,0\n4,0,0,3\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n";

void checkCorners(const RawMesh& raw, const std::vector<Vec3>& expected) {
  const TetMesh mesh = cleanMesh(raw, "a").tets;
  REQUIRE(mesh.vertices.size() == expected.size());
  for (size_t v = 0; v < expected.size(); ++v) CHECK(norm(mesh.vertices[v] - expected[v]) < 1e-12);
  CHECK(mesh.tets.size() == expected.size() / 4);
}

std::string binaryMedit(int version, bool bigEndian) {
  test::BinaryText file{.bigEndian = bigEndian};
  const int whole = version == 4 ? 8 : 4;
  const int real = version == 1 ? 4 : 8;
  const int place = version >= 3 ? 8 : 4;
  const auto section = [&](int code, int length) {
    file.put(4, code);
    file.put(place, std::ssize(file.bytes) + place + length);
  };
  file.put(4, 1);
  file.put(4, version);
  section(3, 4);
  file.put(4, 3);
  section(4, whole + 4 * (3 * real + whole));
  file.put(whole, 4);
  for (const Vec3& corner : kCorners) {
    for (int axis = 0; axis < 3; ++axis) file.putReal(real, corner[axis]);
    file.put(whole, 0);
  }
  section(13, 2 * whole);
  for (const int value : {1, 2}) file.put(whole, value);
  section(8, 6 * whole);
  for (const int value : {1, 1, 2, 3, 4, 0}) file.put(whole, value);
  file.put(4, 54);
  return file.bytes;
}

}  // namespace

TEST_CASE("Vega: cubes, includes, pins and the body's material") {
  const auto path = test::fixture("meshes/vega/tower_cubic.veg");
  const VegaFile tower = parseVegaWithPins(path, readTextFile(path));
  const Shape model = cleanMesh(tower.mesh, "a");
  CHECK(totalVolume(model.tets) == test::approx(2));
  CHECK(model.notes.back() == "Regions in the file: soft (the body itself), top.");
  CHECK(tower.pins == std::vector<Vec3>{{0, 2, 0}, {0, 2, 1}, {1, 2, 1}, {1, 2, 0}});
  CHECK(tower.material->youngsModulus == 4e5);

  checkCorners(parseVega("a.veg", kVega).mesh, kCorners);
  const std::string two =
      "*MATERIAL a\nMOONEYRIVLIN, 900, 1, 2, 13\n*MATERIAL b\nORTHOTROPIC_N1, 1, 1, 1, 1, 0.3\n";
  CHECK(!parseVega("a.veg", kVega + two).material);
  // μ = 6 and K = 26.
  const auto rubber = parseVega("a.veg", kVega + two + "*SET s\n0\n*REGION\ns, a\n").material;
  CHECK(rubber->youngsModulus == test::approx(9.0 * 26 * 6 / 84));
  CHECK(rubber->poissonRatio == test::approx(66.0 / 168));
}

TEST_CASE("Vega: faults are named with their line") {
  for (const auto& [from, to, message] : std::vector<std::array<std::string, 3>>{
           {"0 0 1 2 3\n", "", "line 9: the file ends"},
           {"0 1 2 3", "0 1 2 4", "line 10: a cell uses node 4"},
           {"2 0 2 0", "2 0 nan 0", "line 5: expected a coordinate"},
           {"2 0 2 0", "2 0 2,5 0", "line 5: the line has too many values"},
           {"4 3 0 0", "3 3 0 0", "line 6: the header announces 3"},
           {"4 3 0 0", "4000000000 3 0 0", "line 2: the number of vertices is"},
           {"*ELEMENTS", "*INCLUDE absent.txt", "line 7: the included file 'absent.txt' was not found"}}) {
    const std::string text = replaced(kVega, from, to);
    checkRefusal([&] { parseVega("a.veg", text); }, "a.veg, " + message);
  }
}

TEST_CASE("Vega: a fault in a material, a set or a region is only a note") {
  for (const char* rest :
       {"*MATERIAL m\nENU, 1, 1, 0.5\n*REGION\nallElements, m\n", "*MATERIAL m\nMOONEYRIVLIN, 1, 1, 1, 0\n",
        "*MATERIAL m\nPLASTIC, 1\n", "*MATERIAL m\n*SET s\n0\n", "*SET s\n7, 8\n9\n", "*REGION\ns, m\n",
        "*INCLUDE absent.material\n"}) {
    INFO(std::string(rest));
    const VegaFile file = parseVega("a.veg", kVega + rest);
    checkCorners(file.mesh, kCorners);
    CHECK(!file.material);
    CHECK(file.mesh.notes.size() == 1);
  }
}

TEST_CASE("Medit: higher orders are read, under any keyword, and polyhedra are refused") {
  const auto volumeOf = [](const char* name) {
    return totalVolume(readMeshFile(test::fixture("fuzz/seeds/medit") / name).tets);
  };
  CHECK(volumeOf("p2-prisms.meshb") == test::approx(4));
  CHECK(volumeOf("order-2-as-linear.mesh") == test::approx(2));
  checkCorners(
      parseMedit("a", replaced(kMedit, "Tetrahedra 1\n", "TetrahedraP3 1\n1 2 3 4 1 1 1 1 1 1 1 1 ")),
      kCorners);
  checkCorners(parseMedit("a", replaced(kMedit, "1\n1 2 3 4 7", "2\n1 2 3 4 7 1 2 3 4 7")), kCorners);
  checkRefusal([] { parseMedit("a", replaced(kMedit, "Corners", "Polyhedra")); },
               "polyhedra is not supported");
}

TEST_CASE("includes may neither form a cycle nor nest without end") {
  checkRefusal([] { readMeshFile(test::fixture("meshes/abaqus/cycle.inp")); },
               "line 1: the includes form a cycle");
  const auto folder = std::filesystem::temp_directory_path() / ("elastune-nest-" + std::to_string(getpid()));
  std::filesystem::create_directory(folder);
  for (size_t level = 0; level <= kMaxIncludeDepth; ++level)
    writeFileAtomically(folder / std::to_string(level), "*INCLUDE " + std::to_string(level + 1));
  writeFileAtomically(folder / std::to_string(kMaxIncludeDepth + 1), test::asWindowsText(kVega));
  CHECK(readMeshFile(folder / "1").tets.vertices == kCorners);
  checkRefusal([&] { readMeshFile(folder / "0"); }, "nested deeper than the limit of 32");
  std::filesystem::remove_all(folder);
}

TEST_CASE("Medit: text, and binary of every version") {
  checkCorners(parseMedit("a", kMedit), kCorners);
  checkCorners(parseMedit("a", test::asWindowsText(kMedit)), kCorners);
  for (int version = 1; version <= 4; ++version) {
    for (const bool bigEndian : {false, true})
      checkCorners(parseMedit("a", binaryMedit(version, bigEndian)), kCorners);
  }
  checkRefusal([] { parseMedit("a", binaryMedit(2, false).substr(0, 60)); }, "a, byte 60: the file ends");
  checkRefusal([] { parseMedit("a", replaced(kMedit, "3 4 7", "3 5 7")); },
               "a, line 5: a cell uses vertex 5");
  checkRefusal([] { parseMedit("a", replaced(kMedit, "\n3\n", "\n2\n")); },
               "a, line 3: the file has no volume");
  checkRefusal([] { parseMedit("a", replaced(kMedit, "\n4\n", "\n3\n")); },
               "a, line 14: a section holds more");
}

TEST_CASE("Abaqus: an instance is translated, then turned") {
  std::vector<Vec3> expected = kCorners;
  expected.insert(expected.end(), {{11, 1, 0}, {11, 2, 0}, {9, 1, 0}, {11, 1, 3}});
  const auto path = test::fixture("meshes/abaqus/assembly.inp");
  checkCorners(parseAbaqus(path, readTextFile(path)), expected);
}

TEST_CASE("Abaqus: nodes in other coordinate systems") {
  checkCorners(parseAbaqus("a", "*SYSTEM\n5,0,0,5,1,0\n" + kAbaqus),
               {{5, 0, 0}, {5, 1, 0}, {3, 0, 0}, {5, 0, 3}});
  checkCorners(parseAbaqus("a", "*SYSTEM\n0,0,0,1,0,0\n0,0,1\n" + kAbaqus),
               {{0, 0, 0}, {1, 0, 0}, {0, 0, 2}, {0, -3, 0}});
  const std::string polar = replaced(kAbaqus, "3,0,2,0", "3,2,90,0");
  checkCorners(parseAbaqus("a", replaced(polar, "NODE", "NODE, SYSTEM=C")), kCorners);
  checkCorners(parseAbaqus("a", replaced(replaced(polar, "4,0,0,3", "4,3,0,90"), "NODE", "NODE, SYSTEM=S")),
               kCorners);
}

TEST_CASE("Abaqus: faults are named with their line") {
  for (const auto& [from, to, message] : std::vector<std::array<std::string, 3>>{
           {"2,3,4\n", "2,3", "line 7: the element has 3 of its 4 nodes"},
           {"2,3,4\n", "2,3,9\n*STEP\n", "line 7: an element uses node 9"},
           {"3,0,2,0", "3,0,NaN,0", "line 4: expected a number"},
           {"3,0,2,0", "3,0,5,2,5,0,5", "line 4: the node has too many values"},
           {"*ELEMENT", "*NGEN\n1,4\n*ELEMENT", "line 6: *ngen is not supported"},
           {"*NODE", "*PART, NAME=a\n*NODE", "line 8: the file ends inside a part"},
           {"*NODE", "*INSTANCE, NAME=a, PART=b\n*NODE", "line 1: the instance's part"}}) {
    const std::string text = replaced(kAbaqus, from, to);
    checkRefusal([&] { parseAbaqus("a.inp", text); }, "a.inp, " + message);
  }
  checkRefusal([] { cleanMesh(parseAbaqus("a", replaced(kAbaqus, "C3D4", "M3D4")), "a"); }, "no volume");
}

TEST_CASE("Medit: a bad face matters only without solids, and another order of nodes is refused") {
  const std::string stale = replaced(kMedit, "End", "Edges 1 0 1 0 Triangles 1 1 2 9 0 End");
  checkCorners(parseMedit("a", stale), kCorners);
  checkRefusal([&] { shapeFromCells(parseMedit("a", replaced(stale, "1\n1 2 3 4 7", "0")), "a"); },
               "a cell uses vertex 9");
  const std::string ordered =
      replaced(kMedit, "End", "TetrahedraP2Ordering 5 2 0 0 0 0 2 0 0 0 0 2 0 0 0 0 2 1 1 0 0 End");
  checkCorners(parseMedit("a", ordered), kCorners);
  checkRefusal([&] { parseMedit("a", replaced(ordered, "5 2 0", "5 1 1")); }, "an order of their own");
}
