// Quadratic cells against closed forms and converged references.
#include <doctest/doctest.h>

#include <algorithm>
#include <numbers>
#include <random>

#include "core/base/thread_limit.h"
#include "core/fem/elements/cell_fields.h"
#include "core/fem/linear/cholesky.h"

#include "core/sim/converged/mesh_accuracy.h"

#include "tests/core/sim/bodies.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;
using namespace elastune::test;

namespace {

constexpr BoxSpec kStoutBeam{{1, 0.25, 0.25}, {12, 3, 3}};

/// A box's surface in cut cells. `turn` tilts it, in radians, so that no face lies on the lattice.
MeshedScene cutBox(const Vec3& size, double turn, int nodes, std::vector<Pin> pins = {}) {
  Surface surface = shapeOfTets(makeBoxMesh({size, {4, 1, 1}})).surface;
  const double c = std::cos(turn), s = std::sin(turn);
  for (Vec3& p : surface.vertices) {
    p = {c * p.x - s * p.y, s * p.x + c * p.y, p.z};
    p = {p.x, c * p.y - s * p.z, s * p.y + c * p.z};
  }
  Scene scene = {.mesh = FileMesh{},
                 .nodes = nodes,
                 .gravity = {},
                 .pins = std::move(pins),
                 .materials = {{"neo-hookean", 1e6, 0.3}}};
  return {scene, modelOf(shapeOfSurface(surface), scene)};
}

}  // namespace

TEST_CASE("a beam of bricks or of its own tets sags within 3% for every nu") {
  // The linear tip sag in metres at 9.81 m/s², from fine quadratic bricks.
  for (const auto& reference : {std::pair{0.3, 1.226}, {0.45, 1.195}, {0.499, 1.175}}) {
    CAPTURE(reference.first);
    Scene scene = clampedBox(kStoutBeam, {{"stable-neo-hookean", 2e8, reference.first}});
    scene.gravity = {0, -9.81, 0};
    CHECK(-1e3 * settle(scene).probes[0].y == approx(reference.second).epsilon(0.03));
    const ModelPointer tets = modelOf(shapeOfTets(makeBoxMesh({kStoutBeam.size, {16, 4, 4}})), scene);
    const BodyState result = settle(scene, tets);
    CHECK(-1e3 * result.probes[0].y == approx(reference.second).epsilon(0.03));
    CHECK(result.reactions[0].y == approx(62.5 * 9.81).epsilon(1e-4));
  }
}

TEST_CASE(
    "a glued cube near nu = 0.5 pulls with the converged force, by any path, and no point is flattened") {
  Scene scene = clampedBox({{1, 1, 1}, {5, 5, 5}}, {{"mooney-rivlin", 1e5, 0.499}});
  scene.materials[0].shape["c2_fraction"] = 0.2;
  scene.pins.push_back({plane(0, 1), {true, true, true}, {1, 0, 0}});
  const BodyState direct = settle(scene);
  CHECK(direct.warnings.empty());
  CHECK(direct.reactions[1].x == approx(60555).epsilon(0.03));  // CalculiX
  for (const double move : {1.0, -0.3}) {
    scene.pins[1].move.x = move;
    Run body = runOf(scene);
    const Sweep swept = sweepLoads(body, 4);
    CHECK(swept.last.warnings.empty());
    CHECK(swept.last.volumeRatio == approx(1).epsilon(0.005));
    CHECK(swept.last.reactions[1].x ==
          approx((move > 0 ? direct : settle(scene)).reactions[1].x).epsilon(1e-3));
  }
}

TEST_CASE("a thin strip that lies across the lattice vibrates as a free beam") {
  const auto [scene, model] = cutBox({1, 0.015, 0.08}, 0.4, 0);
  REQUIRE(model->mesh->cut);
  CHECK(materialVolume(*model) == approx(0.015 * 0.08).epsilon(0.02));
  const std::vector<Mode> modes = vibrationModes(scene, model, Material(scene.materials[0]), 2);
  const double unit = 0.015 * std::sqrt(1e6 / 1000 / 12) / (2 * std::numbers::pi);
  CHECK(modes[0].frequency == approx(22.373 * unit).epsilon(0.05));
  CHECK(modes[1].frequency == approx(61.673 * unit).epsilon(0.05));
}

TEST_CASE("pins, forces and probes act on the material of cut cells, wherever the nodes are") {
  for (const int nodes : {500, 1500}) {
    CAPTURE(nodes);
    MeshedScene bar = cutBox({1, 0.1, 0.1}, 0, nodes, {{plane(0, 0.13)}});
    bar.scene.materials[0].poissonRatio = 0;
    setLoad(bar.scene, Force{plane(0, 1), {1, 0, 0}});
    bar.scene.probes = {{0.77, 0.03, 0.06}};
    const BodyState result = settle(bar.scene, bar.model);
    CHECK(result.probes[0].x == approx((0.77 - 0.13) / 1e4).epsilon(0.02));
    CHECK(result.reactions[0].x == approx(-1).epsilon(1e-4));
  }
}

TEST_CASE(
    "cut cells with hanging nodes keep any uniform deformation, and their forces are the energy's slope") {
  const MeshedScene body = cutBox({1, 0.3, 0.2}, 0.4, 900);
  REQUIRE(
      std::ranges::any_of(body.model->mesh->cells, [](const Cell& cell) { return !cell.hanging.empty(); }));
  const Discretization mesh(*body.model);
  const Material material({"ogden", 1e5, 0.49, 1.5});
  Elasticity elasticity(mesh, material, 1);
  std::vector<Vec3> stretched = mesh.nodes;
  for (Vec3& p : stretched) p = {0.5 * p.x, -0.2 * p.y, -0.1 * p.z};
  Field u = toField(stretched), gradient, ahead, behind, direction(u.size());
  CHECK(elasticity.evaluate(u, Precision::Double, gradient).energy ==
        approx(mesh.volume * material.evaluate({1.5, 0.8, 0.9}).energy).epsilon(1e-8));
  const FieldEvaluator fields(*body.model);
  const auto [least, most] =
      std::ranges::minmax(fields.onSurface(fields.measure(material, stretched).stretch));
  CHECK(least == approx(1.5));
  CHECK(most == approx(1.5));

  std::mt19937 random(3);
  for (double& entry : direction) entry = std::uniform_real_distribution(-1.0, 1.0)(random);
  addScaled(u, 1e-3, direction);
  constexpr double kNudge = 1e-7;
  const auto energyAt = [&](double shift, Field& slope) {
    Field moved = u;
    addScaled(moved, shift, direction);
    return elasticity.evaluate(moved, Precision::Double, slope).energy;
  };
  energyAt(0, gradient);
  CHECK((energyAt(kNudge, ahead) - energyAt(-kNudge, behind)) / (2 * kNudge) ==
        approx(dot(gradient, direction)).epsilon(1e-5));

  // dᵀ K d
  const auto values = std::get<Field>(assembleHessian({elasticity, u, {FixedMask(mesh.dofs())}}));
  double curvature = 0;
  for (int a = 0; a < std::ssize(mesh.nodes); ++a) {
    for (const int b : mesh.mass.columns(a)) {
      const auto place = mesh.pattern().place(a, b);
      for (int k = 0; k < 9; ++k)
        curvature +=
            direction[3 * a + k % 3] * direction[3 * b + k / 3] * values[place.valueOf(k % 3, k / 3)];
    }
  }
  CHECK(curvature == approx((dot(ahead, direction) - dot(behind, direction)) / (2 * kNudge)).epsilon(1e-4));
}

TEST_CASE("the estimate finds how stiff linear tets are, and refining mends it") {
  Scene fine = clampedBox({kStoutBeam.size, {8, 2, 2}}, {{"neo-hookean", 2e5, 0.45}}), linear = fine;
  linear.element = Element::Plain;
  fine.nodes = 9000;
  const Material material(linear.materials[0]);
  const auto lowest = [&](const Scene& scene, const ModelPointer& model) {
    return vibrationModes(scene, model, material, 1)[0].frequency;
  };
  const double truth = lowest(fine, loadModel(fine));
  const auto model = loadModel(linear);
  const double error = std::pow(lowest(linear, model) / truth, 2) - 1;
  REQUIRE(error > 0.3);
  CHECK(meshAccuracy({linear, model}, material).modes[0].stiffnessError() == approx(error).epsilon(0.05));
  const Refinement refined = refine({linear, model}, material);
  CHECK(refined.limit.empty());
  CHECK(lowest(refined.meshed.scene, refined.meshed.model) == approx(truth).epsilon(0.01));
}

TEST_CASE("listed vertices hold the face that they span, on any cells") {
  Scene scene = clampedBox({{1, 0.2, 0.2}, {10, 2, 2}}, {{"neo-hookean", 1e8, 0.3}});
  scene.gravity = {0, -9.81, 0};
  const double sag = settle(scene).probes[0].y;

  scene.pins = {{std::vector{0, 1, 2, 3, 4, 5, 6, 7, 8}}};
  scene.nodes = 1500;
  CHECK(settle(scene).probes[0].y == approx(sag).epsilon(0.02));
  CHECK(settle(scene, modelOf(*loadShape(scene.mesh), scene)).probes[0].y == approx(sag).epsilon(0.02));
}

TEST_CASE("a pin spares its exceptions, and one beside the body is refused") {
  Scene scene = clampedBox({{1, 0.2, 0.2}, {10, 2, 2}}, {{"neo-hookean", 1e8, 0.3}});
  scene.gravity = {0, -9.81, 0};
  const double sag = settle(scene).maxDisplacement;
  scene.pins[0].except = {{{0, 0.2, 0}, 0.087}};
  CHECK(settle(scene).maxDisplacement > 1.05 * sag);
  scene.pins = {{Box{{-1, -1, -1}, {-0.005, 1, 1}}}};
  checkRefusal([&] { settle(scene); }, "selects none of the body");
}

TEST_CASE("an error is put in words") {
  CHECK(describeStiffnessError(0.123) == "about 12% too stiff");
  CHECK(describeStiffnessError(-0.03) == "about 3% too soft");
  CHECK(describeStiffnessError(9.4) == "about 10 times too stiff");
  CHECK(describeStiffnessError(0.004) == "within 1% of the true stiffness");
}

TEST_CASE("cut cells and their motion do not depend on the thread count") {
  const auto swung = [](int threads) {
    setThreadLimit(threads);
    MeshedScene bar = cutBox({1, 0.2, 0.2}, 0.2, 800, {{Box{{-1, -1, -1}, {0.1, 1, 1}}}});
    bar.scene.gravity = {0, -9.81, 0};
    return swing(bar.scene, 5, bar.model).displacement;
  };
  const std::vector<Vec3> one = swung(1);
  CHECK(one == swung(0));
}

TEST_CASE("a fish with thin fins is within 5%, and in the window starts coarser and opens again the same" *
          doctest::test_suite(kPublicData)) {
  const auto path = publicData("surface/blub_low.obj");
  const Scene scene = {.mesh = FileMesh{path}};
  const std::vector<Mode> modes =
      vibrationModes(scene, loadModel(scene), Material({"neo-hookean", 1e5, 0.45}), 6);
  const std::array converged{0.0907, 0.1878, 0.2534, 0.4593, 0.4910, 0.7012};  // cut cells with 14,000 nodes
  for (size_t m = 0; m < converged.size(); ++m)
    CHECK(modes[m].frequency == approx(converged[m]).epsilon(0.05));

  const LoadedScene quick = sceneForMeshFile(path, nullptr, Priority::RealTime);
  CHECK(quick.model->nodes().size() < 1700);
  CHECK(quick.model->nodes() == loadModel(quick.scene)->nodes());
}
