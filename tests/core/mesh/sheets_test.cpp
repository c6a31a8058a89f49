#include "core/mesh/sheets.h"

#include "core/mesh/embedding.h"
#include "core/mesh/oriented_copy.h"
#include "core/model/model.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;

namespace {

enum class Sidedness { Front, Back, BackCutOtherwise };

void addQuad(Surface& surface, const std::array<int, 4>& q, Sidedness side) {
  const auto [a, b, c, d] = q;
  if (side == Sidedness::Front) surface.triangles.insert(surface.triangles.end(), {{a, b, c}, {a, c, d}});
  if (side == Sidedness::Back) surface.triangles.insert(surface.triangles.end(), {{c, b, a}, {d, c, a}});
  if (side == Sidedness::BackCutOtherwise)
    surface.triangles.insert(surface.triangles.end(), {{d, c, b}, {d, b, a}});
}

Surface sidedCube(const Vec3& low, double size, std::initializer_list<Sidedness> sides, size_t faces = 6) {
  constexpr std::array<std::array<int, 4>, 6> kQuads{
      {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}}};
  Surface surface;
  for (int v = 0; v < 8; ++v)
    surface.vertices.push_back(low + size * Vec3{1.0 * (v & 1), 1.0 * (v >> 1 & 1), 1.0 * (v >> 2)});
  for (const Sidedness side : sides) {
    for (size_t face = 0; face < faces; ++face) addQuad(surface, kQuads[face], side);
  }
  return surface;
}

Surface groundQuad(double size, std::initializer_list<Sidedness> sides) {
  Surface surface{.vertices = {{-size, 0, -size}, {-size, 0, size}, {size, 0, size}, {size, 0, -size}}};
  for (const Sidedness side : sides) addQuad(surface, {0, 1, 2, 3}, side);
  return surface;
}

void checkKept(std::initializer_list<Surface> parts, size_t triangles, double volume, size_t notes) {
  Surface surface;
  for (const Surface& part : parts) append(surface, part);
  CHECK(keepSolidParts(surface).size() == notes);
  CHECK(surface.triangles.size() == triangles);
  CHECK(enclosedVolume(surface) == test::approx(volume));
}

}  // namespace

TEST_CASE("a double-sided solid loses its second side") {
  using enum Sidedness;
  for (const Sidedness back : {Back, BackCutOtherwise}) {
    checkKept({sidedCube({}, 1, {Front, back})}, 12, 1, 1);
    checkKept({sidedCube({}, 1, {Front, back}, 5)}, 10, 5.0 / 6, 1);
    checkKept({sidedCube({}, 1, {Front, back}), sidedCube({3, 0, 0}, 2, {Front})}, 24, 9, 1);
    Surface partly = sidedCube({}, 1, {Front});
    std::ranges::copy(sidedCube({}, 1, {back}, 5).triangles, std::back_inserter(partly.triangles));
    checkKept({partly}, 12, 1, 1);
  }
}

TEST_CASE("fins, and walls between solids, keep both sides") {
  using enum Sidedness;
  checkKept({sidedCube({}, 1, {Front}), groundQuad(0.7, {Front, Back})}, 16, 1, 0);
  checkKept({sidedCube({}, 1, {Front}), sidedCube({1, 0, 0}, 1, {Front})}, 24, 2, 0);
  checkKept({sidedCube({}, 3, {Front}), sidedCube({1, 1, 1}, 1, {Back, Front})}, 36, 27, 0);
}

TEST_CASE("the loose faces of a large solid are no ground for a small one") {
  const Surface whole = sidedCube({}, 10, {Sidedness::Front});
  Surface loose;
  for (size_t t = 0; t < 12; t += 2) {
    Surface face{whole.vertices, {whole.triangles[t], whole.triangles[t + 1]}};
    const Vec3 gap = 1e-3 * normalized(areaVectorOf(face, 0));
    for (Vec3& vertex : face.vertices) vertex += gap;
    append(loose, face);
  }
  append(loose, sidedCube({4, 9.5, 4}, 1, {Sidedness::Front}));
  CHECK(keepSolidParts(loose).empty());
}

TEST_CASE("a ground plane is dropped, and a sheet alone is refused") {
  using enum Sidedness;
  checkKept({groundQuad(10, {Front}), sidedCube({}, 1, {Front})}, 12, 1, 1);
  checkKept({groundQuad(2, {Front}), sidedCube({}, 1, {Front})}, 12, 1, 1);
  checkKept({groundQuad(10, {Back}), sidedCube({0, -0.5, 0}, 1, {Front})}, 12, 1, 1);
  checkKept({groundQuad(10, {Front, Back}), sidedCube({}, 1, {Front, Back})}, 12, 1, 2);
  for (Surface sheet : {groundQuad(1, {Front}), groundQuad(1, {Front, BackCutOtherwise})})
    test::checkRefusal([&] { keepSolidParts(sheet); }, "open sheet");
}

TEST_CASE("a floor goes if it is double-sided or has a wall, but a shallow dome is no floor") {
  using enum Sidedness;
  const Surface cube = sidedCube({0, 1, 0}, 1, {Front});
  checkKept({cube, groundQuad(10, {Front, Back})}, 12, 1, 2);
  Surface wall = groundQuad(10, {Front});
  for (Vec3& p : wall.vertices) p = {p.x, 11.5 - p.z, -10};
  checkKept({cube, groundQuad(10, {Front}), wall}, 12, 1, 1);
  Surface roofed = groundQuad(2, {});
  roofed.vertices.push_back({0, 0.9, 0});
  roofed.triangles = {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}};
  append(roofed, sidedCube({0, 0.8, 0}, 0.7, {Front}));
  CHECK(keepSolidParts(roofed).empty());
}

TEST_CASE("a part that fills another's inside is noted, unless it is a cavity or sticks out") {
  using enum Sidedness;
  const auto notesWith = [](const Surface& part) {
    Surface surface = sidedCube({}, 2, {Front});
    append(surface, part);
    return shapeOfSurface(surface).notes.size();
  };
  CHECK(notesWith(sidedCube({0.5, 0.5, 0.5}, 1, {Front})) == 1);
  CHECK(notesWith(sidedCube({0.5, 0.5, 0.5}, 1, {Back})) == 0);
  CHECK(notesWith(sidedCube({0.5, 0.5, 1.5}, 1, {Front})) == 0);
}
