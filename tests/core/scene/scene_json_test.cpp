#include "core/scene/file/scene_json.h"

#include <nlohmann/json.hpp>

#include "core/scene/models/builtin_models.h"
#include "tests/refusal.h"

namespace elastune {
namespace {

constexpr const char* kFolder = "/projects/scenes";

Scene read(const std::string& text) {
  const Json json = parseJson(text, "a.json");
  return sceneFromJson(JsonField(json, "a.json"), kFolder);
}

/// The smallest scene, with these members added or replaced.
Scene readWith(const std::string& members) {
  Json json = parseJson(R"({"mesh": {"box": {"size": [1, 2, 3], "cells": [1, 1, 2]}},
                            "materials": [{"family": "stvk"}]})",
                        "");
  json.update(parseJson("{" + members + "}", ""));
  return read(formatJson(json));
}

Scene reread(const Scene& scene) { return read(formatJson(toJson(scene, kFolder))); }

TEST_CASE("a scene needs only a mesh and materials") {
  const Scene scene = readWith("");
  CHECK(scene ==
        Scene{.mesh = BoxSpec{{1, 2, 3}, {1, 1, 2}, Split::Mirrored}, .materials = {{.family = "stvk"}}});
  CHECK(reread(scene) == scene);
}

TEST_CASE("contact, twists, pressure and regions are read and written") {
  const Scene scene =
      readWith(R"("floor": {"height": -1, "friction": 0.2}, "drop": 0.5, "cavity_pressure": -30,
      "obstacles": [{"sphere": {"centre": [1, 2, 3], "radius": 4}, "move": [0, -1, 0], "friction": 0},
                    {"plane": {"point": [0, 5, 0], "normal": [0, -2, 0]}, "force": [0, -7, 0]}],
      "twists": [{"centre": [1, 0, 0], "radius": 0.2, "axis": [1, 0, 0], "degrees": 400},
                 {"centre": [0, 1, 0], "radius": 0.3, "axis": [0, 1, 0], "torque": -2}],
      "pins": [{"select": {"group": "Füße"}, "turn": {"axis": [0, 0, 1], "centre": [1, 1, 1], "degrees": 90}}],
      "regions": [{"name": "a \"b\"", "select": {"simplices": {"points": [[0, 0, 0], [1, 0, 0], [0, 1, 0]], "corners": [[0, 1, 2], [1]]}},
                   "stiffness": 3, "density": 20},
                  {"select": {"spheres": [[0, 0, 0, 1]]}, "except": [[0, 0, 0, 0.5]], "material": {"family": "arap"}}])");
  CHECK(scene.floor == Floor{-1, 0.2});
  CHECK(loadsOf<Obstacle>(scene).at(0) == Obstacle{Sphere{{1, 2, 3}, 4}, {0, -1, 0}, 0});
  CHECK(loadsOf<Obstacle>(scene).at(1).thrust == Thrust{{0, -7, 0}});
  CHECK(loadsOf<Twist>(scene).at(0).control == Control::Displacement);
  CHECK(scene.pins.at(0).turn == Turn{{0, 0, 1}, {1, 1, 1}, 90});
  CHECK(scene.regions.at(1).material.value().family == "arap");
  CHECK(reread(scene) == scene);

  for (const auto& refused : std::vector<std::pair<std::string, std::string>>{
           {R"("floor": {"friction": -1})", "floor.friction: must be 0 or more"},
           {R"("obstacles": [{"plane": {"point": [0, 0, 0], "normal": [0, 0, 0]}}])",
            "plane.normal: must be a direction"},
           {R"("obstacles": [{"sphere": {"centre": [0, 0, 0], "radius": 0}}])", "sphere.radius"},
           {R"("obstacles": [{"plane": {"point": [0, 0, 0], "normal": [0, 1, 0]}, "force": [0, -1, 0]}])",
            "must push"},
           {R"("regions": [{"select": {"vertices": [0]}, "stiffness": 2, "material": {"family": "stvk"}}])",
            "has both"}})
    test::checkRefusal([&] { readWith(refused.first); }, refused.second);
}

TEST_CASE("every scene key is read and written") {
  const Scene scene =
      readWith(R"("format": 3, "mesh": {"file": "../meshes/é x.obj", "scale": 0.01, "tets": 500},
      "element": "plain", "density": 950, "gravity": [0, 0, -1], "time_step": 0.01,
      "integrator": "backward-euler", "damping": 0,
      "pins": [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}, "axes": "zx", "move": [0.1, 0, 0]}],
      "forces": [{"select": {"vertices": [0, 7]}, "total": [1, 2, 3]}],
      "loads": [{"centre": [1, 0, 0], "radius": 0.2, "force": [0, 5, 0]},
                {"centre": [0, 1, 0], "radius": 0.3, "displacement": [0, 0, 0.1]}],
      "probes": [[1, 1, 1]], "materials": [{"family": "stvk"}, {"family": "arap", "alpha": 2}])");
  const Scene expected = {.mesh = FileMesh{"/projects/meshes/é x.obj", 0.01, 500},
                          .element = Element::Plain,
                          .density = 950,
                          .gravity = {0, 0, -1},
                          .timeStep = 0.01,
                          .integrator = Integrator::BackwardEuler,
                          .damping = 0,
                          .pins = {{Box{{0, 0, 0}, {0, 1, 1}}, {true, false, true}, {0.1, 0, 0}}},
                          .loads = {{0, Force{VertexNumbers{0, 7}, {1, 2, 3}}},
                                    {1, Pull{{{1, 0, 0}, 0.2}, Control::Force, {0, 5, 0}}},
                                    {2, Pull{{{0, 1, 0}, 0.3}, Control::Displacement, {0, 0, 0.1}}}},
                          .probes = {{1, 1, 1}},
                          .materials = {{.family = "stvk"}, {.family = "arap", .alpha = 2}}};
  CHECK(scene == expected);
  CHECK(reread(scene) == scene);
  CHECK(toJson(scene, "/projects")["format"] == 3);
  CHECK(toJson(scene, "/projects")["mesh"]["file"] == "meshes/é x.obj");
}

TEST_CASE("a mesh path may use backslashes") {
  CHECK(readWith(R"("mesh": {"file": "..\\meshes\\a.msh"})").mesh ==
        MeshSource(FileMesh{"/projects/meshes/a.msh"}));
}

TEST_CASE("a scene is saved even if the system cannot look into its mesh's folder") {
  for (const std::string& folder : {"/" + std::string(300, 'a') + "/", std::string(5000, 'a') + "/"}) {
    const Scene scene = readWith(R"("mesh": {"file": ")" + folder + R"(a.msh"})");
    CHECK(toJson(scene, kFolder)["mesh"]["file"] == (folder[0] == '/' ? "../.." : "") + folder + "a.msh");
    CHECK(reread(scene) == scene);
  }
}

TEST_CASE("a built-in model keeps its pins unless the scene has its own") {
  for (const BuiltinModel& model : builtinModels()) {
    CAPTURE(model.name);
    const Scene builtin = builtinScene(model.name);
    CHECK(reread(builtin) == builtin);
    const std::string mesh = R"("mesh": {"builtin": ")" + model.name + "\"}";
    CHECK(readWith(mesh).pins == builtin.pins);
    CHECK(reread(readWith(mesh + R"(, "pins": [])")).pins.empty());
  }
}

TEST_CASE("a bad scene is refused with its field") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {R"("format": 4, "cloth": 1)", "a.json: format: this scene has format 4"},
      {R"("format": "1")", "format: must be a whole number"},
      {R"("gravty": [0, 0, 0])", "gravty: unknown key. Did you mean 'gravity'?"},
      {R"("gravity": -9.81)", "gravity: must be a list of 3"},
      {R"("gravity": [0, null, 0])", "gravity[1]: must be a number, not null"},
      {R"("density": 0)", "density: must be greater than 0"},
      {R"("time_step": -1)", "time_step: must be greater than 0"},
      {R"("damping": -1)", "damping: must be 0 or more"},
      {R"("integrator": "rk4")", "integrator: 'rk4' is unknown. Choose from tr-bdf2, backward-euler."},
      {R"("mesh": "beam")", "mesh: must be an object"},
      {R"("mesh": {"builtin": "beam", "file": "a.msh"})", "mesh: needs exactly one of"},
      {R"("mesh": {"builtin": "dinosaurs"})",
       "mesh.builtin: 'dinosaurs' is unknown. Did you mean 'dinosaur'?"},
      {R"("mesh": {"builtin": "beam", "scale": 2})", "mesh.scale: applies only to a mesh from a file"},
      {R"("mesh": {"file": ""})", "mesh.file: must be a path"},
      {R"("mesh": {"file": "a.obj", "tets": 1e12})", "mesh.tets: must be a whole number"},
      {R"("mesh": {"box": {"size": [1, 0, 1], "cells": [1, 1, 1]}})",
       "mesh.box.size[1]: must be greater than 0"},
      {R"("mesh": {"box": {"size": [1, 1, 1], "cells": [1, 1, 0]}})", "mesh.box.cells[2]: must be a whole"},
      {R"("mesh": {"box": {"size": [1, 1, 1], "cells": [65536, 65536, 65536]}})", "mesh.box.cells: gives"},
      {R"("pins": [{}])", "pins[0].select: is missing"},
      {R"("pins": [{"select": {"vertices": [0, -1]}}])",
       "pins[0].select.vertices[1]: must be a whole number"},
      {R"("pins": [{"select": {"simplices": {"points": [[0, 0, 0]], "corners": [[1]]}}}])",
       "simplices.corners[0][0]: must be a whole"},
      {R"("pins": [{"select": {"vertices": []}}])", "pins[0].select.vertices: selects nothing"},
      {R"("pins": [{"select": {"box": [[0, 1, 0], [1, 0, 1]]}}])", "pins[0].select.box: the low corner"},
      {R"("pins": [{"select": {"vertices": [0]}, "axes": "xw"}])", "pins[0].axes: must be one or more"},
      {R"("forces": [{"select": {"vertices": [0]}}])", "forces[0].total: is missing"},
      {R"("loads": [{"centre": [0, 0, 0], "radius": 1}])", "loads[0]: needs exactly one of"},
      {R"("probes": [1, 2, 3])", "probes[0]: must be a list of 3"},
      {R"("materials": [])", "materials: needs at least one material"},
      {R"("materials": [{"family": "stvk"}, {"family": "stvk", "nu": 0.5}])",
       "a.json: materials[1].nu: must be"},
  };
  for (const auto& bad : cases) test::checkRefusal([&] { readWith(bad.first); }, bad.second);
  test::checkRefusal([] { read("[]"); }, "a.json: must be an object");
  test::checkRefusal([] { read("{}"); }, "a.json: mesh: is missing");
  test::checkRefusal([] { read(R"({"family": "stvk"})"); }, "a material, not a scene");
}

}  // namespace
}  // namespace elastune
