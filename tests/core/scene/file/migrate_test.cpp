#include <nlohmann/json.hpp>

#include "core/io/text_file.h"
#include "core/scene/edit/pin_editing.h"
#include "core/scene/file/scene_json.h"
#include "tests/core/sim/bodies.h"
#include "tests/refusal.h"
#include "tests/scratch_folder.h"
#include "tests/support.h"

namespace elastune {
namespace {

/// A small beam, with these members added or replaced.
LoadedScene openWith(const std::string& members) {
  Json json = parseJson(
      R"({"mesh": {"box": {"size": [1, 0.2, 0.2], "cells": [4, 1, 1]}}, "materials": [{"family": "stvk"}]})",
      "");
  json.update(parseJson("{" + members + "}", ""));
  const test::ScratchFolder folder;
  writeFileAtomically(folder.path / "a.json", formatJson(json));
  return openFile(folder.path / "a.json");
}

std::string meshIn(const std::string& fixture, const std::string& more = "") {
  return R"("mesh": {"file": )" + Json(test::fixture(fixture).string()).dump() + more + "}, ";
}

TEST_CASE("a scene means the same in every format and without one") {
  const LoadedScene plain = openWith("");
  CHECK(plain.notes.empty());
  for (const std::string format : {R"("format": 1, )", R"("format": 2, )", R"("format": 3, )", ""}) {
    CAPTURE(format);
    CHECK(openWith(format + R"("density": 1000)").scene == plain.scene);
    const LoadedScene old = openWith(format + R"("element": "patch", "integrator": "bdf2", "damping": 2.0)");
    CHECK(old.scene == plain.scene);
    CHECK(old.notes.size() == 1);
  }
}

TEST_CASE("a tolerance is saved unless it is the default, and so is none") {
  for (const std::string text : {"null", "0.01", "0.03"}) {
    const Json saved = toJson(openWith(R"("tolerance": )" + text).scene, "");
    CHECK(saved.value("tolerance", Json(kDefaultTolerance)).dump() == text);
    CHECK(saved.contains("tolerance") == (text != "0.03"));
  }
  test::checkRefusal([] { openWith(R"("tolerance": 3)"); }, "tolerance: must be null or from 0.0001 to 0.5");
}

TEST_CASE("a drag, an element and an integrator that were chosen stay") {
  CHECK(openWith(R"("format": 1, "integrator": "bdf2", "damping": 3)").scene.damping == 3);
  CHECK(openWith(R"("format": 2, "damping": 2)").scene.damping == 2);
  const LoadedScene compared =
      openWith(R"("format": 1, "element": "plain", "integrator": "backward-euler", "damping": 0)");
  CHECK(compared.scene.element == Element::Plain);
  CHECK(compared.scene.integrator == Integrator::BackwardEuler);
  CHECK(compared.notes.empty());
}

TEST_CASE("numbers on a lattice become the places that they named, in the file's own frame") {
  const Shape post = *loadShape(FileMesh{test::fixture("meshes/post.off")});
  const TetMesh lattice = tetsOf(post, 600);
  const VertexNumbers numbers{3, 40, 41};
  const LoadedScene opened =
      openWith(meshIn("meshes/post.off", R"(, "tets": 600, "up": "z", "scale": 0.001)") +
               R"("element": "plain", "pins": [{"select": {"vertices": [3, 40, 41]}}])");
  std::vector<Vec3> named;
  for (const int v : numbers)
    named.push_back(0.001 * Vec3{lattice.vertices[v].x, lattice.vertices[v].z, -lattice.vertices[v].y});
  CHECK(std::get<Simplices>(opened.scene.pins.at(0).select).points == named);
  CHECK(requestedTets(opened.scene.mesh) == 600);
}

TEST_CASE("any one vertex of a lattice still reaches the material, however far out it lay") {
  const Shape post = *loadShape(FileMesh{test::fixture("meshes/post.off")});
  const std::string mesh = meshIn("meshes/post.off", R"(, "tets": 300)") + R"("nodes": 300, )";
  for (size_t v = 0; v < tetsOf(post, 300).vertices.size(); v += 5) {
    CAPTURE(v);
    const std::string select = R"({"vertices": [)" + std::to_string(v) + "]}";
    const LoadedScene opened =
        openWith(mesh + R"("forces": [{"total": [1, 0, 0], "select": )" + select + "}]");
    const LoadMapper mapper(*opened.model);
    const Selection& place = opened.scene.loads.at(0).as<Force>()->select;
    CHECK(!mapper.weightsOf(place)->nodes.empty());
    CHECK(!mapper.hold({{place}}).supports->holdsNothing());
  }
}

TEST_CASE("numbers on a box hold what they held, and those of a file's own tets stay numbers") {
  const std::string pins = R"("pins": [{"select": {"vertices": [0, 1, 2, 3]}}], "gravity": [0, -0.01, 0])";
  for (const std::string element : {R"("element": "plain", )", ""}) {
    const LoadedScene numbered = openWith(element + pins);
    CHECK(!namesVertices(numbered.scene.pins.at(0).select));
    Scene boxed = numbered.scene;
    boxed.pins = {{plane(0, 0)}};
    CHECK(test::settle(numbered.scene).maxDisplacement ==
          test::approx(test::settle(boxed).maxDisplacement).epsilon(1e-9));
  }
  CHECK(openWith(meshIn("meshes/vega/tower_cubic.veg") + pins).scene.pins.at(0).select ==
        Selection(VertexNumbers{0, 1, 2, 3}));
  test::checkRefusal([] { openWith(R"("regions": [{"select": {"vertices": [20]}}])"); },
                     "a.json: regions[0].select: there is no vertex 20");
}

TEST_CASE("a box that was cut finely for the patch element gets a number of nodes") {
  Json json = parseJson(R"({"element": "patch", "mesh": {"box": {"cells": [60, 60, 60]}}})", "");
  Migration migration;
  migration.upgrade(json);
  CHECK(json["nodes"] == 20'000);
  CHECK(migration.note().find("20,000 nodes") != std::string::npos);
}

TEST_CASE("released scenes are saved as format 3 without vertex numbers, and give the same numbers again") {
  const test::ScratchFolder folder;
  for (const char* name : {"format-1/painted.json", "format-1/defaults.json", "format-2/painted.json",
                           "format-2/pressed.json", "format-2/turned.json", "format-2/dropped.json"}) {
    INFO(std::string(name));
    const LoadedScene old = openFile(test::fixture("released") / name);
    writeSceneFile(folder.path / "a.json", old.scene);
    const std::string text = readTextFile(folder.path / "a.json");
    CHECK(parseJson(text, "")["format"] == 3);
    CHECK(text.find("\"vertices\"") == std::string::npos);
    const LoadedScene again = openFile(folder.path / "a.json");
    CHECK(again.scene.pins == old.scene.pins);
    CHECK(again.scene.loads == old.scene.loads);
    CHECK(test::swing(again.scene, 2, again.model).displacement ==
          test::swing(old.scene, 2, old.model).displacement);
  }
}

}  // namespace
}  // namespace elastune
