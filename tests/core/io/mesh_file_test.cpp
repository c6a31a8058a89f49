#include "core/io/mesh_file.h"

#include <doctest/doctest.h>

#include <bit>

#include "core/base/error.h"
#include "core/io/volume/clean_mesh.h"
#include "core/io/volume/gmsh.h"
#include "core/io/volume/tetgen.h"
#include "tests/core/io/file_texts.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;
using test::replaced;

namespace {

const std::vector<Vec3> kCorners{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}, {0, 0, 3}};
const std::string kNodes = "4 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 2 0\n3 0 0 3\n";
const std::string kElements = "1 4 0\n0 0 1 2 3\n";
const std::string kNodeLines = "4\n1 0 0 0\n2 1 0 0\n7 0 2 0\n4 0 0 3\n";
const std::string kGmsh22 = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" + kNodeLines +
                            "$EndNodes\n$Elements\n2\n1 2 0 1 2 7\n2 4 2 5 6 1 2 7 4\n$EndElements\n";

RawMesh tetgen(const std::string& nodes, const std::string& elements) {
  return parseTetgen({"a.node", nodes}, {"a.ele", elements});
}

void checkIsTheTet(const RawMesh& raw) {
  const Shape model = cleanMesh(raw, "a");
  CHECK(model.tets.vertices == kCorners);
  CHECK(model.tets.tets == std::vector<Tet>{{0, 1, 2, 3}});
}

/// The tet as a binary file of version 2.2 or 4.1.
std::string binaryGmsh(bool version4, bool bigEndian) {
  std::string bytes = version4 ? "$MeshFormat\n4.1 1 8\n" : "$MeshFormat\n2.2 1 8\n";
  const auto put = [&](int width, std::initializer_list<std::int64_t> values) {
    for (const std::int64_t value : values) {
      for (int b = 0; b < width; ++b)
        bytes += static_cast<char>(value >> 8 * (bigEndian ? width - 1 - b : b));
    }
  };
  const auto putBlock = [&](std::int64_t count, std::int64_t kind) {
    put(8, {1, count, 1, count});
    put(4, {3, 1, kind});
    put(8, {count});
  };
  put(4, {1});
  bytes += version4 ? "\n$EndMeshFormat\n$Nodes\n" : "\n$EndMeshFormat\n$Nodes\n4\n";
  if (version4) {
    putBlock(4, 0);
    put(8, {1, 2, 3, 4});
  }
  for (int node = 0; node < 4; ++node) {
    if (!version4) put(4, {node + 1});
    for (int axis = 0; axis < 3; ++axis) put(8, {std::bit_cast<std::int64_t>(kCorners[node][axis])});
  }
  bytes += "\n$EndNodes\n$Elements\n";
  if (version4) {
    putBlock(1, 4);
  } else {
    bytes += "1\n";
    put(4, {4, 1, 0});
  }
  put(version4 ? 8 : 4, {1, 1, 2, 3, 4});
  return bytes + "\n$EndElements";
}

}  // namespace

TEST_CASE("TetGen files read alike with any base, attributes, comments and order") {
  checkIsTheTet(tetgen(kNodes, kElements));
  checkIsTheTet(
      tetgen("# nodes\n\n4 3 1 1\n1 0 0 0 .5 1 # first\n2,1,0,0,.5,1\n3\t0 2.0D0 0 .5 1\n4.0 0 0 +3e0 .5 1",
             "1 10 1\n1 1 2 3 4 1 1 1 1 1 1 -7\n# Generated\n"));
}

TEST_CASE("TetGen nodes may have a marker that the header omits") {
  checkIsTheTet(tetgen(replaced(kNodes, "0 2 0", "0 2 0 1"), kElements));
}

TEST_CASE("a bad TetGen file is reported with its name and line") {
  const auto check = [](const std::string& nodes, const std::string& elements, const char* message) {
    CHECK_THROWS_WITH_AS(tetgen(nodes, elements), doctest::Contains(message), InputError);
  };
  check("", kElements, "a.node: the file is empty");
  check(replaced(kNodes, "0 2 0", "0 nan 0"), kElements,
        "a.node, line 4: expected a coordinate but found 'nan'");
  check(replaced(kNodes, "0 2 0", "0 2"), kElements, "a.node, line 4: the line ends");
  check(replaced(kNodes, "0 2 0", "0 2,5 0"), kElements, "a.node, line 4: the line has too many values");
  check(replaced(kNodes, "3 0 0 3", "2 0 0 3"), kElements, "a.node, line 5: node 2 is defined twice");
  check(replaced(kNodes, "4 3", "19000000 3"), kElements, "a.node, line 5: the file ends");
  check(replaced(kNodes, "4 3", "99999999999 3"), kElements, "a.node, line 1: the number of nodes is");
  check(replaced(kNodes, "4 3", "4 2"), kElements, "a volume needs 3");
  check(kNodes, "1 4 0\n0 1 2 3 4\n", "a.ele, line 2: a cell uses node 4");
  check(kNodes, kElements + "1 0 1 2 3\n", "a.ele, line 3: the header announces 1 tets");
}

TEST_CASE("every version of Gmsh's format reads alike") {
  checkIsTheTet(parseGmsh("a.msh", "$NOD\n" + kNodeLines + "$ENDNOD\n$ELM\n1\n1 4 1 1 4 1 2 7 4\n$ENDELM\n"));
  checkIsTheTet(parseGmsh("a.msh", kGmsh22));
  checkIsTheTet(parseGmsh(
      "a.msh", "\xEF\xBB\xBF" + replaced(kGmsh22, "$Nodes\n", "$Notes\n$Nodes?\n$EndNotes\n$Nodes\r\n\r\n")));
  checkIsTheTet(parseGmsh("a.msh", "$MeshFormat\n4 0 8\n$EndMeshFormat\n$Nodes\n1 4\n1 3 0 " + kNodeLines +
                                       "$EndNodes\n$Elements\n1 1\n1 3 4 1\n1 1 2 7 4\n$EndElements\n"));
  checkIsTheTet(parseGmsh("a.msh",
                          "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n2 4 1 7\n1 1 1 1\n1\n0 0 0 0.5\n"
                          "3 1 0 3\n2\n7\n4\n1 0 0\n0 2 0\n0 0 3\n$EndNodes\n"
                          "$Elements\n1 1 1 1\n3 1 4 1\n1 1 2 7 4\n$EndElements\n"));
  for (const bool version4 : {false, true}) {
    for (const bool bigEndian : {false, true})
      checkIsTheTet(parseGmsh("a.msh", binaryGmsh(version4, bigEndian)));
  }
}

TEST_CASE("Gmsh's rarer forms have their volume") {
  for (const char* name : {"version-3.msh", "binary-parametric.msh", "order-3-incomplete.msh"}) {
    INFO(std::string(name));
    CHECK(totalVolume(readMeshFile(test::fixture("fuzz/seeds/gmsh") / name).tets) == test::approx(2));
  }
  checkIsTheTet(parseGmsh("a.msh", "written by hand\n" + replaced(kGmsh22, "$Elements", "tets:\n$Elements")));
}

TEST_CASE("the faces of any volume format are embedded, in as many tets as are asked for") {
  for (const char* name : {"vtk/polydata.vtk", "vtk/strips.vtk", "vtu/triangles.vtu", "vtu/box.vtp",
                           "abaqus/shells.inp", "gmsh/surface.msh", "medit/surface.mesh"}) {
    INFO(std::string(name));
    const Shape model = readMeshFile(test::fixture("fuzz/seeds") / name);
    CHECK(!model.hasTets());
    const TetMesh lattice = tetsOf(model, 1000);
    CHECK(totalVolume(lattice) == test::approx(2).epsilon(0.01));
    CHECK(static_cast<double>(lattice.tets.size()) == test::approx(1000).epsilon(0.4));
  }
}

TEST_CASE("a bad Gmsh file is reported with its name and line") {
  const auto check = [](const std::string& from, const std::string& to, const char* message) {
    CHECK_THROWS_WITH_AS(parseGmsh("a.msh", replaced(kGmsh22, from, to)), doctest::Contains(message),
                         InputError);
  };
  CHECK_THROWS_WITH(parseGmsh("a.msh", "solid"), doctest::Contains("line 1: expected a Gmsh section"));
  check("2.2", "5", "a.msh, line 2: MSH version 5");
  check("2.2 0", "2.2 1", "no binary data follows");
  check("4\n1 0", "3\n1 0", "a.msh, line 9: the section should end here");
  check("2 7 4", "2 3 4", "a.msh, line 14: a cell uses node 3");
  check("2 4 2", "2 35 2", "a polygon or polyhedron");
  check("2 4 2", "2 999 2", "a.msh, line 14: element type 999");
}

TEST_CASE("a Gmsh file cut off anywhere is refused") {
  for (const std::string& whole : {kGmsh22, binaryGmsh(false, false), binaryGmsh(true, true)}) {
    for (size_t length = 0; length + 1 < whole.size(); ++length) {
      CHECK_THROWS_AS(parseGmsh("a.msh", whole.substr(0, length)), InputError);
    }
  }
}

TEST_CASE("files are found by their extension in any case") {
  for (const char* name : {"Two Tets.NODE", "Two Tets.ELE"}) {
    CHECK(totalVolume(readMeshFile(test::fixture("meshes") / name).tets) == test::approx(1000));
  }
  CHECK_THROWS_WITH_AS(readMeshFile("absent.node"), "absent.node: no such file", InputError);
  CHECK_THROWS_WITH_AS(readMeshFile(test::fixture("support.h")), doctest::Contains(".msh (Gmsh)"),
                       InputError);
}

TEST_CASE("public meshes have their published volumes" * doctest::test_suite(test::kPublicData)) {
  for (const auto& [name, volume] :
       std::initializer_list<std::pair<std::string, double>>{{"gmsh/dinosaur.msh", 0.0254424248},
                                                             {"gmsh/polyfem_41_binary.msh", 0.833333333},
                                                             {"gmsh/sphere_P2.msh", 2.8620888},
                                                             {"gmsh/hybrid_block.msh", 1},
                                                             {"gmsh/ipc_bar-2523.msh", 5},
                                                             {"gmsh/sofa_liver.msh", 36.5608511},
                                                             {"tetgen/octahedron.ele", 85.3333333},
                                                             {"tetgen/spot_4k.node", 0.679728891},
                                                             {"tetgen/spot_tet10.node", 0.679728891}}) {
    const auto path = test::publicData("volume/" + name);
    CHECK(totalVolume(readMeshFile(path).tets) == test::approx(volume).epsilon(1e-8));
  }
}

TEST_CASE("a Gmsh file may repeat its mesh, but physical patches alone make no body") {
  const std::string nodes =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 2 0\n4 0 0 3\n$EndNodes\n";
  const std::string tet = nodes + "$Elements\n1\n1 4 0 1 2 3 4\n$EndElements\n";
  CHECK(totalVolume(cleanMesh(parseGmsh("a", tet + tet), "a").tets) == test::approx(1));
  test::checkRefusal([&] { parseGmsh("a", tet + replaced(tet, "0 0 3", "0 0 4")); },
                     "node 4 is defined twice");
  const std::string faces = "1 2 1 7 1 3 2\n2 2 1 7 1 2 4\n3 2 1 7 1 4 3\n";
  CHECK(
      !shapeFromCells(parseGmsh("a", nodes + "$Elements\n4\n" + faces + "4 2 1 7 2 3 4\n$EndElements\n"), "a")
           .hasTets());
  test::checkRefusal(
      [&] { shapeFromCells(parseGmsh("a", nodes + "$Elements\n3\n" + faces + "$EndElements\n"), "a"); },
      "add a Physical Volume");
}
