// The forms that an Abaqus or CalculiX deck may give its nodes and elements.

#include <algorithm>

#include "core/io/volume/abaqus/abaqus.h"
#include "core/io/volume/clean_mesh.h"
#include "tests/core/io/file_texts.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;
using test::checkRefusal;
using test::replaced;

namespace {

/// The corners of two unit cubes, one on the other.
const std::string kTowerNodes =
    "*NODE\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n"
    "9,0,0,2\n10,1,0,2\n11,1,1,2\n12,0,1,2\n";
const std::string kLowerCube = kTowerNodes + "*ELEMENT,TYPE=C3D8\n1,1,2,3,4,5,6,7,8\n";
const std::string kTower = kLowerCube + "2,5,6,7,8,9,10,11,12\n";

Shape modelOfDeck(const std::string& text) { return cleanMesh(parseAbaqus("a.inp", text), "a.inp"); }

double volumeOfDeck(const std::string& text) { return totalVolume(modelOfDeck(text).tets); }

}  // namespace

TEST_CASE("Abaqus: every type of solid adds its volume, and no other type does") {
  for (const auto& [element, volume] : {std::pair("GK3D8\n2,5,6,7,8,9,10,11,12", 1.0),
                                        {"F3D8\n2,5,6,7,8,9,10,11,12", 1},
                                        {"GK3D6N\n2,5,6,7,9,10,11", 0.5},
                                        {"F3D4\n2,5,6,7,9", 1.0 / 6},
                                        {"GK3D12M\n2,5,6,7,1,1,1,9,10,11,1,1,1", 0.5},
                                        {"GK3D18\n2,5,6,7,8,1,1,1,1,1,9,10,11,12,1,1,\n1,1,1", 1},
                                        {"COH3D8P\n2,5,6,7,8,9,10,11,12,1,2,3,4", 1},
                                        {"F3D4\n2,5,6,7,9\n*FLUID PROPERTY", 0},
                                        {"GK3D4L\n2,5,6,7,9", 0},
                                        {"CIN3D8\n2,5,6,7,8,9,10,11,12", 0},
                                        {"S4\n2,9,10,11,99", 0},
                                        {"U1\n2,1,2,3,4,5,6,7,8", 0},
                                        {"U2\n2,8,12", 0}}) {
    const std::string text = kLowerCube + "*ELEMENT,TYPE=" + element;
    INFO(text);
    CHECK(volumeOfDeck(text) == test::approx(1 + volume));
  }
  checkRefusal([] { modelOfDeck(kLowerCube + "*ELEMENT,TYPE=U7\n2,5,6,7,8,9,10,11,12\n"); },
               "line 16: the shape of elements of type U7 is not known");
}

TEST_CASE("Abaqus: lines may hold more than is needed, or go on without a comma") {
  for (const auto& [from, to] : std::vector<std::array<std::string, 2>>{
           {"6,7,8\n", "6,7,8,1,2\n"},
           {"6,7,8\n", "6,7,8,1,2,\n"},
           {"6,7,8\n", "6,7,8,1,2,\n3,4,5,6,7,8,9,10,11,12,1,2\n"},
           {"3,4,5,6", "3,4\n5,6"},
           {"2,1,0,0", "2,1,0,0,20"},
           {"2,1,0,0", "2, 1., 0, 0, 20, 30, 40, 50"},
           {"2,1,0,0", "2,0.1+01,1.234-17,0"},
           {"*NODE\n1,0", "*PARAMETER\na = 2\nb = a**3 - 2.e+0*(3 + 1)\n*NODE\n1,<b>"}}) {
    INFO(to);
    CHECK(volumeOfDeck(replaced(kTower, from, to)) == test::approx(2));
  }
  checkRefusal([] { modelOfDeck(replaced(kTower, "6,7,8\n", "6,7\n")); },
               "line 15: the element has 7 of its 8");
  checkRefusal([] { modelOfDeck(replaced(kTower, "2,1,0,0", "2, 1,5, 0,5, 2,5")); }, "decimals need a point");
  for (const std::string value : {"1/2", "'text'", "b", "(1", "max(1, 2)"}) {
    checkRefusal([&] { modelOfDeck("*PARAMETER\na = " + value + "\n" + replaced(kTower, "1,0", "1,<a>")); },
                 "*PARAMETER that is plain arithmetic");
  }
}

TEST_CASE("Abaqus: a missing include is a note, unless the mesh needs it") {
  const std::string include = "*INCLUDE, INPUT=absent.inp\n";
  for (const std::string& text : {kTower + include, include + kTower, kLowerCube + "*STEP\n" + include,
                                  kTower + "*MATERIAL, NAME=a\n" + include}) {
    INFO(text);
    const std::vector<std::string> notes = modelOfDeck(text).notes;
    CHECK(
        std::ranges::any_of(notes, [](const std::string& note) { return note.ends_with("was not found."); }));
  }
  for (const std::string& text :
       {include, kTowerNodes + include, kLowerCube + include, kTower + "*ELEMENT, TYPE=C3D8\n" + include,
        kTower + "*ELEMENT, TYPE=C3D8, INPUT=absent.inp\n", replaced(kTower, kTowerNodes, include),
        "*PART, NAME=a\n" + include + "*END PART\n" + kTower}) {
    checkRefusal([&] { modelOfDeck(text); }, "'absent.inp' was not found");
  }
}

TEST_CASE("Abaqus: instances and parts in contact are not welded") {
  const Shape model = modelOfDeck("*PART, NAME=a\n" + kLowerCube +
                                  "*END PART\n*INSTANCE, NAME=b, PART=a\n*END INSTANCE\n"
                                  "*INSTANCE, NAME=c, PART=a\n1,0,0\n*END INSTANCE\n");
  CHECK(model.tets.vertices.size() == 16);
  const std::string apart = replaced(replaced(kTower, "2,5,6,7,8", "2,15,16,17,18"), "*ELEMENT",
                                     "15,0,0,1\n16,1,0,1\n17,1,1,1\n18,0,1,1\n*ELEMENT");
  CHECK(modelOfDeck(apart).tets.vertices.size() == 12);
  CHECK(modelOfDeck(apart + "*CONTACT PAIR\na, b\n").tets.vertices.size() == 16);
}

TEST_CASE("Abaqus: the surplus nodes of Gmsh's higher orders make no elements, and are noted") {
  const std::string rest = "1,2,3,4,5,6,7,\n1,2,3,4,5,6,7,8,9,10,11,12,1,2,3,4,\n3,1,2,3,4,9,10,11,12\n";
  const Shape model = modelOfDeck(kTowerNodes + "*ELEMENT,TYPE=C3D8\n1,1,2,3,4,5,6,7,8," + rest +
                                  "2,5,6,7,8,9,10,11,12," + rest);
  CHECK(totalVolume(model.tets) == test::approx(2));
  CHECK(model.notes.back() == "Elements with more nodes than their type, of which the first were taken: 2.");
  CHECK(modelOfDeck(kLowerCube + "*ELEMENT,TYPE=U1\n2,1,2,3,4\n").notes.back().ends_with("body: U1."));
}

TEST_CASE("Abaqus: the last definition of a parameter holds everywhere") {
  const std::string deck = replaced(kTower, "1,0,0,0", "1,<a>,0,0");
  for (const std::string& text :
       {deck + "*PARAMETER\na = 0\nb = 'c; a = 1; d'",
        "*PARAMETER\na = 5\n" + deck + "*PARAMETER\nb = 1; a = 0", "*PARAMETER\na = 5\na -= 2 + 3\n" + deck})
    CHECK(volumeOfDeck(text) == test::approx(2));
  checkRefusal([] { modelOfDeck(kTower + "*Parameter Shape Variation"); },
               "*parameter shape variation is not");
}

TEST_CASE("Abaqus: an assembly's reference points are no sign that an include held elements") {
  CHECK(volumeOfDeck("*PART,NAME=p\n" + kTower +
                     "*END PART\n*ASSEMBLY\n*INSTANCE,NAME=i,PART=p\n*END INSTANCE\n" + kTowerNodes +
                     "*END ASSEMBLY\n*INCLUDE,INPUT=absent.inp\n") == test::approx(2));
}
