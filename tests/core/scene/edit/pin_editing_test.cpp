#include "core/scene/edit/pin_editing.h"

#include <doctest/doctest.h>

#include <algorithm>

namespace elastune {
namespace {

using Vertices = std::vector<int>;

/// Vertex 4 i + k, for k up to 3, is on the cross-section at x = i.
TetMesh bar() { return makeBoxMesh({{4, 1, 1}, {4, 1, 1}}); }

/// The bar and a copy of it, numbered from 20, half a unit above it.
TetMesh twoBars() {
  TetMesh mesh = bar();
  const TetMesh other = bar();
  for (const Vec3& vertex : other.vertices) mesh.vertices.push_back(vertex + Vec3{0, 1.5, 0});
  for (const auto& [a, b, c, d] : other.tets) mesh.tets.push_back({a + 20, b + 20, c + 20, d + 20});
  return mesh;
}

const Pin kRoller{.select = Box{{0, 0, 0}, {0, 1, 1}}, .axes = {true, false, false}};
const Pin kPulled{.select = Box{{4, 0, 0}, {4, 1, 1}}, .move = {1, 0, 0}};

/// A shape that is its own grid.
struct Editable {
  explicit Editable(TetMesh tets) : shape(shapeOfTets(std::move(tets))) {}
  Shape shape;
  PinEditor editor{shape, shape.tets};
};

TEST_CASE("painting gathers in one pin of spheres, and leaves moved pins and rollers as they are") {
  const auto& [shape, editor] = Editable(bar());
  const std::vector<Pin> pins = editor.withPinned(editor.withPinned({kRoller, kPulled}, {0, 8, 19}), {5, 8});
  REQUIRE(pins.size() == 3);
  CHECK(std::vector{pins[0], pins[1]} == std::vector{kRoller, kPulled});
  CHECK(std::get<std::vector<Sphere>>(pins[2].select).size() == 2);
  CHECK(editor.heldVertices({pins[2]}) == Vertices{5, 8});
  CHECK(editor.withPinned({kRoller}, {0, 1}) == std::vector{kRoller});
}

TEST_CASE("erasing keeps the move and axes of what is left, and drops empty pins") {
  const auto& [shape, editor] = Editable(bar());
  const std::vector<Pin> pins = editor.withoutPinned({kRoller, kPulled}, {0, 16, 17, 18, 19});
  REQUIRE(pins.size() == 1);
  CHECK(pins[0].axes == kRoller.axes);
  CHECK(editor.heldVertices(pins) == Vertices{1, 2, 3});
}

TEST_CASE("painted pins hold the same material on a finer mesh, and can be erased") {
  const auto& [shape, editor] = Editable(bar());
  std::vector<Pin> pins = editor.withPinned(editor.withPinned({kPulled}, {4, 5}), {6, 7});
  REQUIRE(pins.size() == 2);
  CHECK(editor.heldVertices({pins[1]}) == Vertices{4, 5, 6, 7});
  const TetMesh fine = makeBoxMesh({{4, 1, 1}, {16, 4, 4}});
  const Vertices held = PinEditor(shape, fine).heldVertices({pins[1]});
  CHECK(std::ranges::count_if(held, [&](int v) { return fine.vertices[v].x == 1; }) == 25);
  CHECK(std::ranges::all_of(held, [&](int v) { return std::abs(fine.vertices[v].x - 1) < 1; }));
  pins = editor.withoutPinned(pins, {5, 16});
  CHECK(editor.heldVertices(pins) == Vertices{4, 6, 7, 17, 18, 19});
  CHECK(pins[0].move == kPulled.move);
  CHECK(pins[0].select == kPulled.select);  // erasing never holds more
  CHECK(pins[1].except.empty());
  const Pin between{Box{{2.5, 0, 0}, {2.5, 1, 1}}};
  CHECK(editor.withoutPinned({between}, {0, 1}) == std::vector{between});
  CHECK(editor.withoutPinned({between}, {8, 9, 10, 11, 12, 13, 14, 15}).empty());
}

TEST_CASE("erasing mends a pin that lists a missing vertex") {
  const auto& [shape, editor] = Editable(bar());
  const std::vector<Pin> pins = {{Vertices{99, 2}}};
  CHECK(editor.heldVertices(pins) == Vertices{2});
  CHECK(editor.withoutPinned(pins, {1}) == std::vector{Pin{Vertices{2}}});
}

TEST_CASE("the brush takes a ball, at least one vertex, and no neighbouring limb") {
  CHECK(Editable(bar()).editor.brushVertices({2, 0.5, 0.5}, 0.8) == Vertices{8, 9, 10, 11});
  CHECK(Editable(bar()).editor.brushVertices({1.1, 0.1, 0}, 0.01) == Vertices{4});
  CHECK(Editable(twoBars()).editor.brushVertices({2, 1, 0}, 1.1) == Vertices{6, 8, 10, 11, 14});
}

TEST_CASE("an end is a whole face of each loose part, and a place") {
  const auto endOf = [](const TetMesh& mesh, int axis, bool high) {
    const auto& [shape, editor] = Editable(mesh);
    const Pin pin = editor.endPin(axis, high);
    CHECK(!namesVertices(pin.select));
    return editor.heldVertices({pin});
  };
  CHECK(endOf(bar(), 0, false) == Vertices{0, 1, 2, 3});
  CHECK(endOf(bar(), 0, true) == Vertices{16, 17, 18, 19});
  const TetMesh two = twoBars();
  const Vertices bases = endOf(two, 1, false);
  CHECK(bases.size() == 20);
  CHECK(std::ranges::all_of(bases, [&](int v) { return two.vertices[v].y == (v < 20 ? 0 : 1.5); }));

  const TetMesh onItsTip{{{0, 0, 0}, {1, 1, 0}, {0, 1.2, 1}, {0, 3, 0}}, {{0, 1, 3, 2}}};
  CHECK(endOf(onItsTip, 1, false) == Vertices{0, 1, 2});
}

}  // namespace
}  // namespace elastune
