// Answers that are refined until they are within the tolerance, against closed forms.
#include <doctest/doctest.h>

#include "core/mesh/box_mesh.h"
#include "core/mesh/fitted/clean_surface.h"
#include "core/sim/converged/converged.h"
#include "core/sim/converged/converged_tuning.h"
#include "core/sim/converged/fitted_mesher.h"
#include "core/sim/stresses.h"
#include "tests/core/sim/bodies.h"
#include "tests/support.h"

namespace elastune::test {
namespace {

/// A box as a bare surface, which has to be meshed.
std::shared_ptr<const Shape> blockShape(const Vec3& size,
                                        const std::function<Vec3(const Vec3&)>& map = std::identity()) {
  Shape shape = shapeOfSurface(shapeOfTets(makeBoxMesh({size})).surface);
  transformShape(shape, map);
  return std::make_shared<const Shape>(std::move(shape));
}

/// Along z from 0, with a polygon for its section, of which a corner lies lowest.
std::shared_ptr<const Shape> rodShape(double radius, double length, int sides) {
  Surface surface{{{0, 0, 0}, {0, 0, length}}};
  for (int side = 0; side < sides; ++side) {
    const Vec3 rim = rotated({0, -radius, 0}, {0, 0, 1}, 360 * kDegree * side / sides);
    surface.vertices.insert(surface.vertices.end(), {rim, rim + Vec3{0, 0, length}});
    const int a = 2 + 2 * side, b = 2 + 2 * ((side + 1) % sides);
    surface.triangles.insert(surface.triangles.end(),
                             {{0, b, a}, {1, a + 1, b + 1}, {a, b, b + 1}, {a, b + 1, a + 1}});
  }
  return std::make_shared<const Shape>(shapeOfSurface(surface));
}

Scene sceneOf(const MaterialSpec& material) {
  return {.mesh = FileMesh(), .nodes = 300, .gravity = {}, .materials = {material}};
}

ConvergedState converge(const Scene& scene, const std::shared_ptr<const Shape>& shape = {}) {
  Converger converger(scene, shape ? shape : loadShape(scene.mesh));
  ConvergedState result = convergedEquilibrium(converger, Material(scene.materials[0]));
  CHECK(result.state.converged);
  CHECK(result.convergence.limit == "");
  CHECK(result.convergence.error.value() <= scene.tolerance.value());
  return result;
}

double peakStress(const ConvergedState& result, const Scene& scene) {
  const FieldEvaluator evaluator = evaluatorOf(*result.problem);
  const CellFields fields = evaluator.measure(Material(scene.materials[0]), result.state.displacement);
  return std::ranges::max(evaluator.peaks(fields), {}, &StressPeak::stress).stress;
}

ContactPatch patchOf(const ConvergedState& result, const Scene& scene, int id) {
  const FieldEvaluator evaluator = evaluatorOf(*result.problem);
  const CellFields fields = evaluator.measure(Material(scene.materials[0]), result.state.displacement);
  return contactPressure(result.problem->model(), evaluator, fields, result.state).patches.at(id);
}

bool hasNote(const ConvergedState& result, const std::string& words) {
  return std::ranges::any_of(result.convergence.notes,
                             [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

}  // namespace

TEST_CASE("a soft slice in a stiff bar is a spring in series") {
  Scene scene = sceneOf({"stvk", 1e8, 0});
  scene.pins = {{.select = Box{{-1, -1, -1}, {0, 1, 1}}}};
  scene.regions = {{.select = Box{{0.213, -1, -1}, {0.217, 1, 1}}, .stiffness = 1e-3}};
  scene.probes = {{0.5, 0.02, 0.02}};
  setLoad(scene, Force{Box{{0.5, -1, -1}, {1, 1, 1}}, {0.01, 0, 0}});
  const ConvergedState result = converge(scene, blockShape({0.5, 0.04, 0.04}));
  CHECK(result.state.probes[0].x == approx(0.01 / 0.0016 * (0.496 / 1e8 + 0.004 / 1e5)).epsilon(1e-3));
  CHECK(peakStress(result, scene) == approx(0.01 / 0.0016).epsilon(1e-3));
}

TEST_CASE("a thin strip sags as a beam does, however it is turned and shifted") {
  for (const double degrees : {0.0, 37.0}) {
    CAPTURE(degrees);
    const auto turned = [&](const Vec3& p) { return rotated(p, {1, 0, 0}, degrees * kDegree); };
    const auto placed = [&](const Vec3& p) { return turned(p) + degrees * Vec3{0, 0.01, -0.02}; };
    Scene scene = sceneOf({"neo-hookean", 2e10, 0});
    scene.gravity = turned({0, -10, 0});
    scene.pins = {{.select = Box{{-1, -9, -9}, {0.01, 9, 9}}}};
    scene.probes = {placed({0.11, 0, 0.01})};
    const ConvergedState result = converge(scene, blockShape({0.11, 0.0005, 0.02}, placed));
    // 3 ρ g L⁴ / (2 E t²), and at the clamp 3 ρ g L² / t.
    CHECK(dot(result.state.probes[0], turned({0, -1, 0})) ==
          approx(1.5 * 1e4 * 1e-4 / (2e10 * 0.25e-6)).epsilon(0.02));
    CHECK(peakStress(result, scene) == approx(3 * 1e4 * 0.01 / 0.0005).epsilon(0.1));
  }
}

TEST_CASE("a small ball meets Hertz's force, area and pressure, and the stated error covers the true one") {
  Scene scene = clampedBox({{0.1, 0.1, 0.1}, {2, 2, 2}}, {{"neo-hookean", 1e5, 0.3}});
  scene.gravity = {};
  scene.pins = {{.select = Box{{-1, 0, -1}, {1, 0, 1}}}};
  scene.tolerance = 0.05;
  setLoad(scene, Obstacle{Sphere{{0.043, 0.11, 0.052}, 0.01}, {0, -2e-4, 0}, 0});
  const ConvergedState result = converge(scene);
  const double hertz = 4.0 / 3 * 1e5 / 0.91 * std::sqrt(0.01) * std::pow(2e-4, 1.5);
  CHECK(-result.state.loads[0].force.y == approx(hertz).epsilon(result.convergence.error.value() + 0.02));
  const double area = std::numbers::pi * 0.01 * 2e-4;
  const ContactPatch patch = patchOf(result, scene, 0);
  CHECK(patch.area == approx(area).epsilon(0.1));
  CHECK(patch.peakPressure == approx(1.5 * hertz / area).epsilon(0.1));
}

TEST_CASE("a block between smooth plates touches with its whole face, at an even pressure") {
  Scene scene = clampedBox({{0.04, 0.02, 0.03}, {2, 2, 2}}, {{"neo-hookean", 1e5, 0}});
  scene.gravity = {};
  scene.pins.clear();
  scene.floor = Floor{0, 0};
  setLoad(scene, Obstacle{Plane{{0, 0.02, 0}, {0, -1, 0}}, {0, -2e-4, 0}, 0});
  const ConvergedState result = converge(scene);
  for (const int id : {0, Load::kFloor}) {
    CHECK(patchOf(result, scene, id).area == approx(0.0012).epsilon(0.02));
    CHECK(patchOf(result, scene, id).peakPressure == approx(1000).epsilon(0.1));
  }
}

TEST_CASE(
    "the mesh of time steps bends at a region's border, and finds a thin layer, a thin wall and a thin pin") {
  SUBCASE("a soft slice, in a surface and in a box") {
    Scene scene = sceneOf({"stvk", 1e8, 0});
    scene.pins = {{.select = Box{{-1, -1, -1}, {0, 1, 1}}}};
    scene.regions = {{.select = Box{{0.213, -1, -1}, {0.214, 1, 1}}, .stiffness = 1e-3}};
    scene.probes = {{0.5, 0.02, 0.02}};
    setLoad(scene, Force{Box{{0.5, -1, -1}, {1, 1, 1}}, {0.01, 0, 0}});
    const double stretch = 0.01 / 0.0016 * (0.499 / 1e8 + 0.001 / 1e5);
    CHECK(settle(scene, modelOf(*blockShape({0.5, 0.04, 0.04}), scene)).probes[0].x ==
          approx(stretch).epsilon(0.01));
    scene.mesh = BoxSpec{{0.5, 0.04, 0.04}};
    CHECK(settle(scene).probes[0].x == approx(stretch).epsilon(0.01));
  }
  SUBCASE("an oblique strip") {
    const auto turned = [&](const Vec3& p) { return rotated(p, {1, 0, 0}, 25 * kDegree); };
    Scene scene = sceneOf({"neo-hookean", 2e10, 0});
    scene.nodes = 0;
    scene.gravity = turned({0, -10, 0});
    scene.pins = {{.select = Box{{-1, -9, -9}, {0.01, 9, 9}}}};
    scene.probes = {turned({0.11, 0, 0.01})};
    const BodyState state = settle(scene, modelOf(*blockShape({0.11, 0.0005, 0.02}, turned), scene));
    CHECK(dot(state.probes[0], turned({0, -1, 0})) == approx(1.5 / (2e10 * 0.25e-6)).epsilon(0.1));
  }
  SUBCASE("a rubber layer between pins that end within a cell") {
    Scene scene = clampedBox({{0.04, 0.006, 0.04}, {6, 1, 6}}, {{"neo-hookean", 1e6, 0.499}});
    scene.gravity = {};
    scene.pins = {{.select = Box{{-1, -1, -1}, {1, 0.001, 1}}},
                  {.select = Box{{-1, 0.005, -1}, {1, 1, 1}}, .move = {0, -1e-5, 0}}};
    const double truth = converge(scene).state.reactions[0].y;
    CHECK(settle(scene).reactions[0].y == approx(truth).epsilon(0.15));
    scene.nodes = 0;
    CHECK(settle(scene, modelOf(*blockShape({0.04, 0.006, 0.04}), scene)).reactions[0].y ==
          approx(truth).epsilon(0.15));
  }
}

TEST_CASE("a surface that is confined at nine times E does not crumple") {
  Scene scene = sceneOf({"neo-hookean", 1e5, 0.499});
  scene.internalDamping = 0.02;
  scene.pins = {{.select = Box{{-1, -1, -1}, {1, 0, 1}}, .axes = {false, true, false}}};
  for (const double side : {0.0, 0.1}) {
    scene.pins.push_back({.select = Box{{side, -1, -1}, {side, 1, 1}}, .axes = {true, false, false}});
    scene.pins.push_back({.select = Box{{-1, -1, side}, {1, 1, side}}, .axes = {false, false, true}});
  }
  setLoad(scene, Obstacle{Plane{{0, 0.05, 0}, {0, -1, 0}}, {0, -0.0025, 0}, 0});
  const double force = -0.01 * Material(scene.materials[0]).evaluate({1, 0.95, 1}).stress[1];
  const BodyState state = swing(scene, 40, modelOf(*blockShape({0.1, 0.05, 0.1}), scene));
  CHECK(state.reactions[0].y == approx(force).epsilon(0.02));
}

TEST_CASE("a beam that sags onto a small ball does not pass through it") {
  Scene scene = clampedBox({{0.4, 0.02, 0.02}, {8, 1, 1}}, {{"neo-hookean", 2e7, 0}});
  scene.gravity = {0, -10, 0};
  const Vec3 centre{0.37, -0.025, 0.0073};
  setLoad(scene, Obstacle{Sphere{centre, 0.005}, {}, 0});
  // A propped cantilever: the prop at a takes away what the free sag there exceeds the gap by.
  const double a = centre.x, rigidity = 2e7 * std::pow(0.02, 4) / 12;
  const double sag = 4 * a * a * (6 * 0.16 - 4 * 0.4 * a + a * a) / (24 * rigidity);
  const ConvergedState result = converge(scene);
  CHECK(result.state.load(0)->force.y == approx((sag - 0.02) * 3 * rigidity / (a * a * a)).epsilon(0.04));
}

TEST_CASE("a round column buckles as the elastica does, whichever way it takes") {
  Scene scene = sceneOf({"neo-hookean", 1e6, 0.3});
  scene.nodes = 0;
  scene.pins = {{.select = Box{{-1, -1, 0}, {1, 1, 0}}}};
  scene.probes = {{0, 0, 0.2}};
  const double euler = std::pow(std::numbers::pi, 3) * 1e6 * std::pow(0.005, 4) / 4 / (4 * 0.04);
  setLoad(scene, Force{Box{{-1, -1, 0.2}, {1, 1, 0.2}}, {0, 0, -1.152 * euler}});  // its tip turns by 60°
  const Vec3 tip = converge(scene, rodShape(0.005, 0.2, 48)).state.probes[0];
  CHECK(std::hypot(tip.x, tip.y) == approx(0.593 * 0.2).epsilon(0.04));
}

TEST_CASE("a plane meets a fitted mesh where it meets the facets") {
  const auto rod = rodShape(0.05, 0.02, 90);
  Scene scene = sceneOf({"neo-hookean", 1e6, 0.3});
  scene.floor = Floor{-0.05};
  const FirstTets first = firstTetsOf(scene, *rod, 4e-3);
  const auto model = FittedMesher(scene, rod, first).model(CellBasis::CubicTet);
  const Obstacle floor = Problem(scene, model).loads().solver.obstacles.at(0);
  CHECK(floor.origin().y + floor.move.y == approx(boundsOf(model->surface.vertices).low.y).epsilon(1e-9));
}

TEST_CASE("a pin's box that is a hair thick cuts no flat tets") {
  Scene scene = sceneOf({"neo-hookean", 1e6, 0.3});
  scene.pins = {{.select = Box{{-1, -1, 0.0207 - 1e-9}, {1, 1, 0.0207 + 1e-9}}}};
  const auto rod = rodShape(0.01, 0.05, 48);
  const FirstTets first = firstTetsOf(scene, *rod, 4e-3);
  const auto model = FittedMesher(scene, rod, first).model(CellBasis::CubicTet);
  CHECK(std::ranges::min(model->cells(), {}, &Cell::size).size() > 1e-4);
}

TEST_CASE("the stress at a small pore is found") {
  Surface surface = blockShape({0.04, 0.04, 0.1})->surface;
  Surface pore = weldedSurface(shapeOfTets(makeBoxMesh({{2, 2, 2}, {12, 12, 12}})).surface);
  for (Vec3& p : pore.vertices)
    p = Vec3{0.02, 0.02, 0.05} - 0.002 * normalized(p - Vec3{1, 1, 1});  // inside out
  append(surface, pore);
  Scene scene = sceneOf({"neo-hookean", 1e6, 0.3});
  scene.pins = {{.select = Box{{-1, -1, 0}, {1, 1, 0}}, .axes = {false, false, true}}};
  setLoad(scene, Force{Box{{-1, -1, 0.1}, {1, 1, 0.1}}, {0, 0, 1.6}});
  // Goodier (1933): 2.045 times the pull along it, and 0.136 times around it.
  CHECK(peakStress(converge(scene, std::make_shared<const Shape>(shapeOfSurface(surface))), scene) ==
        approx(1980).epsilon(0.12));
}

TEST_CASE("a mesh that is fine enough is kept, and none is refined without a tolerance") {
  Scene scene = clampedBox({{1, 0.25, 0.25}, {12, 3, 3}}, {{"neo-hookean", 1e7, 0.3}});
  scene.gravity = {0, -10, 0};
  CHECK(!converge(scene).convergence.model->mesh->fitted);
  scene.mesh = BoxSpec{{1, 0.25, 0.25}};
  CHECK(converge(scene).convergence.model->mesh->fitted);
  scene.tolerance.reset();
  Converger converger(scene, loadShape(scene.mesh));
  const Convergence given = convergedEquilibrium(converger, Material(scene.materials[0])).convergence;
  CHECK(given.model->nodes().size() == 20);
  CHECK(!given.error);
}

TEST_CASE("a force on a point gets a note, and is not chased") {
  Scene scene = clampedBox({{1, 0.25, 0.25}, {4, 1, 1}}, {{"neo-hookean", 1e7, 0.3}});
  scene.gravity = {};
  setLoad(scene, Force{Box{{1, 0.25, 0}, {1, 0.25, 0}}, {0, -1, 0}});
  const ConvergedState result = converge(scene);
  CHECK(hasNote(result, "forces[0] acts on a point"));
  CHECK(result.convergence.model->nodes().size() < 10'000);
}

TEST_CASE("the modes of a body on point pins get a note, and are not chased") {
  Scene scene = clampedBox({{1, 0.25, 0.25}, {4, 1, 1}}, {{"neo-hookean", 1e7, 0.3}});
  scene.pins.push_back({.select = Box{{1, 0.25, 0}, {1, 0.25, 0}}});
  Converger converger(vibratingPart(scene), loadShape(scene.mesh));
  const Convergence convergence = convergedModes(converger, Material(scene.materials[0]), 2).convergence;
  CHECK(convergence.notes.at(0).starts_with("A pin holds a point"));
  CHECK(convergence.model->nodes().size() < 10'000);
}

TEST_CASE("a bar with a stiff skin vibrates as its layers add up, and tuning finds its E") {
  Scene scene = clampedBox({{0.4, 0.01, 0.02}, {8, 1, 1}}, {{"neo-hookean", 1e7, 0}});
  for (const double low : {0.0, 0.0098})
    scene.regions.push_back({.select = Box{{-1, low, -1}, {1, low + 0.0002, 1}}, .stiffness = 50});
  const double stiffness = 1e7 * 1e-4 / 12 * (1 + 49 * (1 - std::pow(0.96, 3)));
  const double hertz = 3.516 / (2 * std::numbers::pi * 0.16) * std::sqrt(stiffness / 1000);
  Converger converger(vibratingPart(scene), loadShape(scene.mesh));
  CHECK(convergedModes(converger, Material(scene.materials[0]), 1).modes.at(0).frequency ==
        approx(hertz).epsilon(0.01));
  CHECK(convergedWobble(converger, scene.materials[0], 2 * hertz).first.youngsModulus ==
        approx(4e7).epsilon(0.02));
}

}  // namespace elastune::test
