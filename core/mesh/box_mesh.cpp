#include "core/mesh/box_mesh.h"

#include <bit>
#include <string>
#include <utility>

#include "core/base/error.h"

namespace elastune {
namespace {

void checkBox(const BoxSpec& box) {
  double tets = 6;
  for (int axis = 0; axis < 3; ++axis) {
    if (!(box.size[axis] > 0) || !std::isfinite(box.size[axis])) {
      throw InputError("mesh.box.size: every length must be positive");
    }
    if (box.cells[axis] < 1) throw InputError("mesh.box.cells: every count must be at least 1");
    tets *= box.cells[axis];
  }
  if (tets > kMaxTets) {
    throw InputError("mesh.box.cells: the box would have more than " + std::to_string(kMaxTets) + " tets");
  }
}

}  // namespace

std::array<Tet, 6> cellTets(const std::array<int, 3>& index, Split split) {
  std::array<Tet, 6> tets{
      {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}}};
  if (split == Split::Diagonal) return tets;
  const int mirror = (index[0] & 1) | (index[1] & 1) << 1 | (index[2] & 1) << 2;
  for (Tet& tet : tets) {
    for (int& corner : tet) corner ^= mirror;
    if (std::popcount(static_cast<unsigned>(mirror)) % 2 == 1) std::swap(tet[1], tet[2]);
  }
  return tets;
}

TetMesh makeBoxMesh(const BoxSpec& box) {
  checkBox(box);
  const auto [nx, ny, nz] = box.cells;
  TetMesh mesh;
  for (int i = 0; i <= nx; ++i) {
    for (int j = 0; j <= ny; ++j) {
      for (int k = 0; k <= nz; ++k) {
        mesh.vertices.push_back({box.size.x * i / nx, box.size.y * j / ny, box.size.z * k / nz});
      }
    }
  }
  for (int cell = 0; cell < nx * ny * nz; ++cell) {
    const int i = cell / (ny * nz);
    const int j = cell / nz % ny;
    const int k = cell % nz;
    for (Tet tet : cellTets({i, j, k}, box.split)) {
      for (int& corner : tet) {
        corner = ((i + (corner & 1)) * (ny + 1) + j + (corner >> 1 & 1)) * (nz + 1) + k + (corner >> 2);
      }
      mesh.tets.push_back(tet);
    }
  }
  return mesh;
}

}  // namespace elastune
