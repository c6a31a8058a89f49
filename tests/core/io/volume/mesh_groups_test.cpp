#include "core/io/volume/mesh_groups.h"

#include <algorithm>

#include "core/base/text.h"
#include "core/io/mesh_file.h"
#include "core/io/text_file.h"
#include "core/io/volume/abaqus/abaqus.h"
#include "core/io/volume/clean_mesh.h"
#include "core/io/volume/gmsh.h"
#include "core/io/volume/medit.h"
#include "core/io/volume/tetgen.h"
#include "core/io/volume/vega.h"
#include "core/io/volume/vtk/vtk.h"
#include "core/mesh/box_mesh.h"
#include "tests/core/io/file_texts.h"
#include "tests/support.h"

using namespace elastune;
using test::replaced;

namespace {

/// Two tets on one face: 1 2 3 4 has volume 1, and 1 3 2 5 has volume 2.
const std::string kPairNodes = "1 0 0 0\n2 1 0 0\n3 0 2 0\n4 0 0 3\n5 0 0 -6\n";
const std::string kPairDeck =
    "*NODE\n1,0,0,0\n2,1,0,0\n3,0,2,0\n4,0,0,3\n5,0,0,-6\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n2,1,3,2,5\n";
const std::string kPairVega =
    "*VERTICES\n5 3 0 0\n" + kPairNodes + "*ELEMENTS\nTET\n2 4 0\n1 1 2 3 4\n2 1 3 2 5\n";
const std::string kGmshPairGroups = "soft tissue: cells 2; bone: region 1; Point 9: nodes 1; cut #1: nodes 3";

/// Each group with its kind, and its volume or its number of nodes.
std::string listed(const Shape& model) {
  if (model.groups.empty()) return "";
  std::vector<std::string> entries;
  for (const MeshGroup& group : model.groups) {
    const std::string kind = group.isRegion ? ": region " : ": cells ";
    entries.push_back(group.name + (group.tets.empty()
                                        ? ": nodes " + std::to_string(group.points.size())
                                        : kind + formatNumber(totalVolume({group.points, group.tets}), 9)));
  }
  return join(entries, "; ");
}

std::string listed(const RawMesh& raw) { return listed(cleanMesh(raw, "a")); }

std::string seedText(const std::string& name) { return readTextFile(test::fixture("fuzz/seeds/" + name)); }

/// Six tets of volume 1 to each box, and no groups.
RawMesh rowOfBoxes(int boxes) {
  const TetMesh mesh = makeBoxMesh({{6.0 * boxes, 1, 1}, {boxes, 1, 1}});
  RawMesh raw{.vertices = mesh.vertices};
  for (const auto& [a, b, c, d] : mesh.tets) raw.cells.push_back({CellShape::Tetrahedron, {a, b, c, d}});
  return raw;
}

/// One tet in group 5, which has a name in Latin-1, and one in group 6.
std::string binaryGmshPair(bool version40, bool bigEndian) {
  test::BinaryText file{version40 ? "$MeshFormat\n4 1 8\n" : "$MeshFormat\n4.1 1 8\n", bigEndian};
  const int tagBytes = version40 ? 4 : 8;
  const auto put = [&](int width, std::initializer_list<int> values) {
    for (const int value : values) file.put(width, value);
  };
  const auto putHeader = [&](int blocks, int count) {
    put(8, {blocks, count});
    if (!version40) put(8, {1, count});
  };
  const auto putBlock = [&](int entity, int kind, int count) {
    put(4, {version40 ? entity : 3, version40 ? 3 : entity, kind});
    put(8, {count});
  };
  put(4, {1});
  file.bytes += "\n$EndMeshFormat\n$PhysicalNames\n1\n3 5 \"cr\xE2ne\"\n$EndPhysicalNames\n$Entities\n";
  put(8, {1, 0, 0, 2});
  put(4, {1});
  for (int i = 0; i < (version40 ? 7 : 4); ++i) put(8, {0});
  for (const int volume : {1, 2}) {
    put(4, {volume});
    put(8, {0, 0, 0, 0, 0, 0, 1});
    put(4, {4 + volume});
    put(8, {0});
  }
  file.bytes += "\n$EndEntities\n$Nodes\n";
  putHeader(1, 5);
  putBlock(1, 0, 5);
  if (!version40) put(8, {1, 2, 3, 4, 5});
  int node = 0;
  for (const Vec3& point : {Vec3{0, 0, 0}, {1, 0, 0}, {0, 2, 0}, {0, 0, 3}, {0, 0, -6}}) {
    if (version40) put(4, {++node});
    for (int axis = 0; axis < 3; ++axis) file.putReal(8, point[axis]);
  }
  file.bytes += "\n$EndNodes\n$Elements\n";
  putHeader(2, 2);
  putBlock(1, 4, 1);
  put(tagBytes, {1, 1, 2, 3, 4});
  putBlock(2, 4, 1);
  put(tagBytes, {2, 1, 3, 2, 5});
  return file.bytes + "\n$EndElements\n";
}

}  // namespace

TEST_CASE("groups keep what cleaning leaves of their cells and nodes") {
  constexpr auto kTet = CellShape::Tetrahedron;
  RawMesh raw{.vertices = makeBoxMesh({{1, 2, 3}, {1, 1, 1}}).vertices,
              .cells = {{},
                        {kTet, {0, 1, 2, 3}},
                        {CellShape::Hexahedron, {0, 4, 6, 2, 1, 5, 7, 3}},
                        {kTet, {9, 4, 5, 6}},
                        {kTet, {4, 9, 5, 6}}},
              .groups = {{"cap", {0, 1, 4}, {}, GroupRole::Region},
                         {"brick", {2}, {}, GroupRole::Region},
                         {"ends", {}, {9, 8, 0, 9}},
                         {"lost", {}, {8}}}};
  raw.vertices.insert(raw.vertices.end(), {{9, 9, 9}, {2, 0, 0}});
  const Shape model = cleanMesh(raw, "a");
  CHECK(listed(model) == "brick: cells 6; cap: region 1; ends: nodes 2");
  CHECK(model.groups.at(1).points == std::vector<Vec3>{{1, 0, 0}, {1, 0, 3}, {1, 2, 0}, {2, 0, 0}});
  CHECK(model.groups.at(2).points == std::vector<Vec3>{{0, 0, 0}, {2, 0, 0}});
  CHECK(std::vector(model.notes.end() - 3, model.notes.end()) ==
        std::vector<std::string>{"Groups with no cell or corner in the volume dropped: lost.",
                                 "Regions in the file: brick (the body itself), cap.",
                                 "Node sets in the file: ends."});
}

TEST_CASE("cells in no region are the body, and a region inside another comes after it") {
  RawMesh raw = rowOfBoxes(1);
  raw.groups = {{"core", {0}, {}, GroupRole::Region}, {"bone", {0, 1, 2, 3, 4}, {}, GroupRole::Region}};
  CHECK(listed(raw) == "bone: region 5; core: region 1");
}

TEST_CASE("the names of groups are unique and printable") {
  RawMesh raw = rowOfBoxes(1);
  raw.groups = {{"a", {0}}, {"A", {1}}, {"a", {2}}, {"caf\xE9\t\x1B", {3}}, {" ", {4}}};
  CHECK(listed(raw) == "a: cells 1; A (cells): cells 1; a (cells 2): cells 1; café: cells 1; Group: cells 1");
}

TEST_CASE("the number of regions and groups is limited") {
  RawMesh raw = rowOfBoxes(50);
  for (int cell = 0; cell < 300; ++cell)
    raw.groups.push_back({std::to_string(cell), {cell}, {}, GroupRole::Region});
  const Shape model = cleanMesh(raw, "a");
  CHECK(model.groups.size() == kMaxFileGroups);
  CHECK(std::ranges::count(model.groups, true, &MeshGroup::isRegion) == kMaxFileRegions);
  CHECK(model.notes.front() == "Only the largest 64 of the file's 299 regions are set apart from the body.");
  CHECK(model.notes.back().ends_with("dropped: 256, 257, 258, 259, 260, 261 and 38 more."));
}

TEST_CASE("Gmsh: the physical groups of versions 1 and 2") {
  const auto version2 = [](const std::string& names, const std::string& elements) {
    return parseGmsh("a", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n" + names +
                              "$EndPhysicalNames\n$Nodes\n5\n" + kPairNodes + "$EndNodes\n$Elements\n" +
                              elements + "$EndElements\n");
  };
  CHECK(listed(version2("2\n3 1 \"all\"\n3 2 \"bone\"\n",
                        "4\n1 1 2 2 1 4 99\n2 4 2 1 1 1 2 3 4\n3 4 2 2 1 1 2 3 4\n4 4 2 1 2 1 3 2 5\n")) ==
        "bone: region 1; Curve 2: nodes 1; all: cells 3");
  CHECK(listed(version2("1\n7 \"old\"\n", "2\n1 4 2 7 1 1 2 3 4\n2 4 2 0 2 1 3 2 5\n")) == "old: region 1");
  CHECK(listed(version2("0\n", "2\n1 4 2 0 1 1 2 3 4\n2 4 2 0 2 1 3 2 5\n")) ==
        "Volume 2: cells 2; Volume 1: region 1");
  CHECK(listed(parseGmsh("a", "$NOD\n5\n" + kPairNodes +
                                  "$ENDNOD\n$ELM\n2\n1 4 7 1 4 1 2 3 4\n2 4 8 1 4 1 3 2 5\n$ENDELM\n")) ==
        "Region 8: cells 2; Region 7: region 1");
}

TEST_CASE("Gmsh: the physical groups of version 4") {
  const std::string text = seedText("gmsh/groups-4.1.msh");
  CHECK(listed(parseGmsh("a", text)) == kGmshPairGroups);
  CHECK(listed(parseGmsh("a", test::asWindowsText(text))) == kGmshPairGroups);
  for (const bool version40 : {false, true}) {
    for (const bool bigEndian : {false, true})
      CHECK(listed(parseGmsh("a", binaryGmshPair(version40, bigEndian))) ==
            "Region 6: cells 2; crâne: region 1");
  }
  const std::string partitions =
      "$PartitionedEntities\n2\n0\n0 0 1 1\n1 3 1 2 1 2 0 0 0 1 2 0 1 1 0\n7 3 2 1 2 0 0 -6 1 2 0 1 2 0\n"
      "$EndPartitionedEntities\n$Nodes";
  const std::string parted =
      replaced(replaced(replaced(text, "$Nodes", partitions), "3 2 4 1", "3 7 4 1"), "1 -1 0", "0 0");
  CHECK(listed(parseGmsh("a", parted)) == "soft tissue: cells 2; bone: region 1; Point 9: nodes 1");
}

TEST_CASE("Gmsh: broken names and entities give a note") {
  const std::string text = seedText("gmsh/groups-4.1.msh");
  const Shape unnamed = cleanMesh(parseGmsh("a", replaced(text, "3 2 \"", "x 2 \"")), "a");
  CHECK(listed(unnamed).starts_with("Region 2: cells 2; bone: region 1"));
  CHECK(unnamed.notes[1].starts_with("Physical groups or their names may be missing: a, line 8"));
  CHECK(listed(parseGmsh("a", replaced(text, "1 0 1 2\n", "many\n"))) ==
        "Volume 2: cells 2; Volume 1: region 1");
}

TEST_CASE("Abaqus: the sets of parts, instances and the assembly") {
  const Shape model = cleanMesh(parseAbaqus("a", seedText("abaqus/sets.inp")), "a");
  CHECK(listed(model) ==
        "Left.Soft tissue: cells 2; Right.Soft tissue: region 2; Left.Bone: region 1; Right.Bone: region 1; "
        "Left.Nall: nodes 5; Right.Nall: nodes 5; Tips: nodes 3; Held: nodes 4; Left.Eall: cells 3; "
        "Right.Eall: cells 3; Bones: cells 2");
  CHECK(model.groups.at(6).points == std::vector<Vec3>{{0, 0, 3}, {5, 0, 3}, {5, 0, -6}});
  CHECK(model.notes.size() == 4);
  CHECK(model.notes.front().starts_with("Loose parts"));
}

TEST_CASE("Abaqus: without sections, sets that divide the body are its regions") {
  const auto with = [](const std::string& sets) { return listed(parseAbaqus("a", kPairDeck + sets)); };
  const std::string top = "*ELSET,ELSET=top\n1\n", low = "*ELSET,ELSET=low\n2\n";
  CHECK(with(top + "*NSET,NSET=all,GENERATE\n1,5\n*ELSET,ELSET=all\ntop,2\n") == "top: cells 1");
  CHECK(with("*ELSET,ELSET=Volume1\n1\n" + top + low) == "low: cells 2; top: region 1; Volume1: cells 1");
  CHECK(with(top + low + "*ELSET,ELSET=all\ntop,low\n*SOLID SECTION,ELSET=all,MATERIAL=m\n") ==
        "top: cells 1; low: cells 2");
  CHECK(with(top + "*NSET,NSET=top\n4\n") == "top: nodes 1; top (cells): cells 1");
}

TEST_CASE("Abaqus: a broken set gives a note") {
  for (const std::string broken : {"\n9\n", "\nabsent\n", "\n1 2\n", "\n-1\n", ",GENERATE\n5,1\n",
                                   ",INSTANCE=x\n1\n", ",INPUT=absent\n"}) {
    CAPTURE(broken);
    const Shape model =
        cleanMesh(parseAbaqus("a", kPairDeck + "*NSET,NSET=tip\n4\n*NSET,NSET=tip" + broken), "a");
    CHECK(listed(model) == "tip: nodes 1");
    CHECK(model.notes.front().ends_with("passed over in these sets: tip."));
  }
  std::string doubling = kPairDeck + "*NSET,NSET=a\n1\n";
  for (int line = 0; line < 60; ++line) doubling += "a\n";
  CHECK(cleanMesh(parseAbaqus("a", doubling), "a").notes == std::vector<std::string>{MemberBudget::kNote});
}

TEST_CASE("VTK ids, TetGen attributes and Medit references are regions") {
  const std::string expected = "Region 0: cells 2; Region -3: region 1";
  CHECK(listed(parseVtk("a",
                        "ASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 5 float\n0 0 0 1 0 0 0 2 0 0 0 3 0 0 -6\n"
                        "CELLS 3 14\n3 0 1 2 4 0 1 2 3 4 0 2 1 4\nCELL_TYPES 3\n5 10 10\nCELL_DATA 3\n"
                        "FIELD f 2\nCellEntityIds 1 3 int\n8 -3 0\nregion 1 3 int\n4 5 6\n")) == expected);
  const auto tetgen = [](const std::string& elements) {
    return listed(parseTetgen({"a", "5 3 0 0\n" + kPairNodes}, {"a", "2 4 1\n" + elements}));
  };
  CHECK(tetgen("1 1 2 3 4 -3\n2 1 3 2 5 0.0\n") == expected);
  CHECK(tetgen("1 1 2 3 4 7\n2 1 3 2 5 7\n").empty());
  CHECK(listed(parseMedit(
            "a",
            "MeshVersionFormatted 2 Dimension 3 Vertices 5 0 0 0 0 1 0 0 0 0 2 0 0 0 0 3 0 0 0 -6 0\n"
            "Triangles 2 1 2 4 6 1 2 5 0 Tetrahedra 2 1 2 3 4 -3 1 3 2 5 0 End")) ==
        expected + "; Surface 6: nodes 3");
}

TEST_CASE("Vega: the largest region is the body, and the others have their materials") {
  const std::string sets = kPairVega +
                           "*SET shell\n1\n*SET both\n1, 2\n*MATERIAL hard\nENU, 1500, 2e7, 0.3\n"
                           "*MATERIAL soft\nENU, 1000, 1e5, 0.45\n";
  const VegaFile file = parseVega("a", sets + "*REGION\nboth, soft\n*REGION\nshell, hard\n");
  const Shape model = cleanMesh(file.mesh, "a");
  CHECK(listed(model) == "both: cells 2; shell: region 1");
  CHECK(file.material->name == "soft");
  const FileMaterial shell = model.groups.at(1).material.value();
  CHECK(std::array{shell.density, shell.youngsModulus, shell.poissonRatio} == std::array{1500.0, 2e7, 0.3});

  CHECK(listed(parseVega("a", sets + "*REGION\nshell, hard\n").mesh) == "soft: cells 2; shell: region 1");
  CHECK(listed(parseVega("a", sets + "*REGION\nshell, hard\n*REGION\nallElements, soft\n").mesh).empty());
  CHECK(!cleanMesh(parseVega("a", sets + "*REGION\nshell, soft\n").mesh, "a").groups.at(1).material);
}

TEST_CASE("the turtle has a hard shell" * doctest::test_suite(test::kPublicData)) {
  const Shape model = readMeshFile(test::publicData("volume/veg/turtle-volumetric-heterogeneous.veg"));
  REQUIRE(model.groups.size() == 2);
  const MeshGroup& shell = model.groups.at(1);
  CHECK(shell.name == "backshell");
  CHECK(shell.isRegion);
  CHECK(shell.material->youngsModulus == 25e6);
}
