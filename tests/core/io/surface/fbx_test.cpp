#include "core/base/text.h"
#include "core/io/surface/assimp_import.h"
#include "core/mesh/surface_repair.h"
#include "tests/core/io/file_texts.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;

namespace {

/// A tet of volume 1 with this number, as a mesh and its model.
std::string fbxTet(int number, const std::string& more = "") {
  return "Geometry: " + std::to_string(number) + R"(, "Geometry::g", "Mesh" {
    Vertices: *12 { a: 0,0,0,1,0,0,0,2,0,0,0,3 }
    PolygonVertexIndex: *12 { a: 0,2,-2,0,1,-4,0,3,-3,1,2,-4 }
    )" + more +
         "\n}\nModel: " + std::to_string(10 * number) + ", \"Model::m\", \"Mesh\" {\n Version: 232\n}\n";
}

ImportedSurface importTets(const std::string& first, const std::string& second) {
  return importFbx("a.fbx",
                   "FBXHeaderExtension: {\n FBXVersion: 7400\n}\nObjects: {\n" + first + second + R"(}
    Connections: {
      C: "OO",10,0
      C: "OO",1,10
      C: "OO",20,0
      C: "OO",2,20
    })",
                   nullptr);
}

/// A parent of volume 1 and its child of volume 2, each with these properties.
ImportedSurface importFamily(const std::string& parent, const std::string& child,
                             const std::string& settings = "") {
  const auto with = [](const std::string& tet, const std::string& properties) {
    return test::replaced(tet, "Version: 232\n", "Version: 232\nProperties70: {\n" + properties + "\n}\n");
  };
  return importFbx("a.fbx",
                   "FBXHeaderExtension: {\n FBXVersion: 7400\n}\nGlobalSettings: {\nProperties70: {\n" +
                       settings + "\n}\n}\nObjects: {\n" + with(fbxTet(1), parent) +
                       with(test::replaced(fbxTet(2), "0,0,3", "0,0,6"), child) + R"(}
    Connections: {
      C: "OO",10,0
      C: "OO",1,10
      C: "OO",20,10
      C: "OO",2,20
    })",
                   nullptr);
}

/// A record of binary FBX, with its values encoded.
struct FbxRecord {
  std::string name;
  std::vector<std::string> values;
  std::vector<FbxRecord> children;

  void appendTo(std::string& file) const {
    const size_t start = file.size();
    const std::string list = join(values, "");
    file += std::string(12, '\0') + static_cast<char>(name.size()) + name + list;
    for (const FbxRecord& child : children) child.appendTo(file);
    if (!children.empty()) file.append(13, '\0');
    test::BinaryText header;
    for (const size_t field : {file.size(), values.size(), list.size()})
      header.put(4, static_cast<std::int64_t>(field));
    file.replace(start, 12, header.bytes);
  }
};

std::string fbxInteger(char type, std::int64_t value) {
  test::BinaryText text{{type}};
  text.put(type == 'L' || type == 'D' ? 8 : 4, value);
  return text.bytes;
}

std::string fbxString(const std::string& text) { return fbxInteger('S', std::ssize(text)) + text; }

std::string fbxArray(char type, const std::vector<int>& values) {
  const int width = type == 'd' ? 8 : 4;
  test::BinaryText text{fbxInteger(type, std::ssize(values))};
  text.put(4, 0);
  text.put(4, width * std::ssize(values));
  for (const int value : values) type == 'd' ? text.putReal(8, value) : text.put(4, value);
  return text.bytes;
}

}  // namespace

TEST_CASE("a fault in an FBX mesh's texture coordinates loses nothing, and one in its faces is told") {
  const ImportedSurface whole = importTets(fbxTet(1), fbxTet(2, R"(LayerElementUV: 0 {
      MappingInformationType: "ByPolygonVertex"
      ReferenceInformationType: "IndexToDirect"
      UV: *2 { a: 0,0 }
      UVIndex: *12 { a: 5,5,5,5,5,5,5,5,5,5,5,5 }
    }
    Layer: 0 {
      LayerElement: {
        Type: "LayerElementUV"
        TypedIndex: 0
      }
    })"));
  CHECK(enclosedVolume(whole.surface) == test::approx(2));
  CHECK(whole.notes.empty());
  const auto damaged = [](int number) { return test::replaced(fbxTet(number), "0,2,-2", "0,9,-2"); };
  const ImportedSurface half = importTets(fbxTet(1), damaged(2));
  CHECK(enclosedVolume(half.surface) == test::approx(1));
  CHECK(half.notes.size() == 1);
  test::checkRefusal([&] { importTets(damaged(1), damaged(2)); }, "a.fbx: the file is damaged");
}

TEST_CASE("an old FBX file is refused by its version") {
  test::BinaryText binary{std::string("Kaydara FBX Binary  \0\x1A\0", 23)};
  binary.put(4, 6100);
  for (const std::string& bytes :
       {binary.bytes, std::string("FBXHeaderExtension:  {\n FBXVersion: 6100\n}\n")})
    test::checkRefusal([&] { importFbx("a.fbx", bytes, nullptr); }, "a.fbx: this is FBX 6.1, and only 7.1");
}

TEST_CASE("an FBX file keeps its coordinates, and reports its unit if it states one") {
  CHECK(!importFamily("", "").unit);
  const ImportedSurface inches = importFamily("", "", R"(P: "UnitScaleFactor", "double", "Number", "",2.54)");
  CHECK(enclosedVolume(inches.surface) == test::approx(3));
  CHECK(inches.unit == 0.0254);
}

TEST_CASE("hidden FBX meshes are left out, unless nothing is shown") {
  const std::string invisible = R"(P: "Visibility", "Visibility", "", "A",0)",
                    unshown = R"(P: "Show", "bool", "", "",0)",
                    independent = R"(P: "Visibility Inheritance", "Visibility Inheritance", "", "",0)";
  const auto volume = [](const std::string& parent, const std::string& child) {
    return enclosedVolume(importFamily(parent, child).surface);
  };
  CHECK(volume("", test::replaced(invisible, ",0", ",1")) == test::approx(3));
  CHECK(volume("", invisible) == test::approx(1));
  CHECK(volume("", unshown) == test::approx(1));
  CHECK(volume(unshown, "") == test::approx(2));
  CHECK(volume(invisible, independent) == test::approx(2));
  CHECK(volume(invisible, "") == test::approx(3));
  CHECK(importFamily("", invisible).notes == std::vector<std::string>{"Hidden meshes dropped: 1."});
}

TEST_CASE("binary FBX hides a mesh too") {
  FbxRecord objects{"Objects"}, connections{"Connections"};
  for (const int number : {1, 2}) {
    const std::string geometry = fbxInteger('L', number), model = fbxInteger('L', 10 + number);
    const std::string visibility = fbxInteger('D', std::bit_cast<std::int64_t>(number - 1.0));
    objects.children.push_back(
        {"Geometry",
         {geometry, fbxString("g"), fbxString("Mesh")},
         {{"Vertices", {fbxArray('d', {0, 0, 0, number, 0, 0, 0, 2, 0, 0, 0, 3})}},
          {"PolygonVertexIndex", {fbxArray('i', {0, 2, -2, 0, 1, -4, 0, 3, -3, 1, 2, -4})}}}});
    const FbxRecord property{
        "P", {fbxString("Visibility"), fbxString("Visibility"), fbxString(""), fbxString("A"), visibility}};
    objects.children.push_back(
        {"Model", {model, fbxString("m"), fbxString("Mesh")}, {{"Properties70", {}, {property}}}});
    connections.children.push_back({"C", {fbxString("OO"), model, fbxInteger('L', 0)}});
    connections.children.push_back({"C", {fbxString("OO"), geometry, model}});
  }
  test::BinaryText file{std::string("Kaydara FBX Binary  \0\x1A\0", 23)};
  file.put(4, 7400);
  FbxRecord{"FBXHeaderExtension", {}, {{"FBXVersion", {fbxInteger('I', 7400)}}}}.appendTo(file.bytes);
  objects.appendTo(file.bytes);
  connections.appendTo(file.bytes);
  file.bytes.append(13, '\0');
  CHECK(enclosedVolume(importFbx("a.fbx", file.bytes, nullptr).surface) == test::approx(2));
}
