#include "core/mesh/cells/cell_mesh.h"

#include <algorithm>

namespace elastune {
namespace {

constexpr std::array<Vec3, 20> kBrickPlaces{
    {{0, 0, 0},   {1, 0, 0},   {1, 1, 0},   {0, 1, 0},   {0, 0, 1},   {1, 0, 1},   {1, 1, 1},
     {0, 1, 1},   {0.5, 0, 0}, {1, 0.5, 0}, {0.5, 1, 0}, {0, 0.5, 0}, {0.5, 0, 1}, {1, 0.5, 1},
     {0.5, 1, 1}, {0, 0.5, 1}, {0, 0, 0.5}, {1, 0, 0.5}, {1, 1, 0.5}, {0, 1, 0.5}}};
constexpr std::array<std::array<int, 2>, 12> kBrickEdges{
    {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}}};
constexpr std::array<Vec3, 10> kTetPlaces{{{0, 0, 0},
                                           {1, 0, 0},
                                           {0, 1, 0},
                                           {0, 0, 1},
                                           {0.5, 0, 0},
                                           {0.5, 0.5, 0},
                                           {0, 0.5, 0},
                                           {0, 0, 0.5},
                                           {0.5, 0, 0.5},
                                           {0, 0.5, 0.5}}};
constexpr std::array<std::array<int, 2>, 6> kTetEdges{{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}};

/// With t = place towards a node's side, and 1 − place away from it, a corner has Π t × (2 Σ t − 5), and the
/// middle of an edge has 4 p (1 − p) along it in place of that t (Ergatoudis, Irons and Zienkiewicz 1968).
void evaluateBrick(const Vec3& place, ShapeValues& shape) {
  const std::array<double, 3> p{place.x, place.y, place.z};
  std::array<std::array<double, 3>, 3> factor{}, slope{};  // per axis, for a node at 0, ½ and 1
  for (int axis = 0; axis < 3; ++axis) {
    factor[axis] = {1 - p[axis], 4 * p[axis] * (1 - p[axis]), p[axis]};
    slope[axis] = {-1, 4 - 8 * p[axis], 1};
  }
  for (size_t n = 0; n < kBrickPlaces.size(); ++n) {
    const auto i = static_cast<int>(2 * kBrickPlaces[n].x), j = static_cast<int>(2 * kBrickPlaces[n].y),
               k = static_cast<int>(2 * kBrickPlaces[n].z);
    const double a = factor[0][i], b = factor[1][j], c = factor[2][k];
    const Vec3 slopes{slope[0][i], slope[1][j], slope[2][k]};
    shape.values[n] = a * b * c;
    shape.gradients[n] = {slopes.x * b * c, a * slopes.y * c, a * b * slopes.z};
    if (n >= 8) continue;
    const double plane = 2 * (a + b + c) - 5;
    shape.gradients[n] = plane * shape.gradients[n] + 2 * shape.values[n] * slopes;
    shape.values[n] *= plane;
  }
}

/// In barycentric coordinates b, a corner has b (2b − 1) and the middle of an edge 4 bi bj. A corner of a
/// linear tet has b.
void evaluateTet(const Vec3& place, ShapeValues& shape) {
  const std::array<double, 4> b{1 - place.x - place.y - place.z, place.x, place.y, place.z};
  constexpr std::array<Vec3, 4> kSlopes{{{-1, -1, -1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  if (shape.values.size() == b.size()) {
    std::ranges::copy(b, shape.values.begin());
    std::ranges::copy(kSlopes, shape.gradients.begin());
    return;
  }
  for (int n = 0; n < 4; ++n) {
    shape.values[n] = b[n] * (2 * b[n] - 1);
    shape.gradients[n] = (4 * b[n] - 1) * kSlopes[n];
  }
  for (int edge = 0; edge < 6; ++edge) {
    const auto [i, j] = kTetEdges[edge];
    shape.values[4 + edge] = 4 * b[i] * b[j];
    shape.gradients[4 + edge] = 4 * (b[i] * kSlopes[j] + b[j] * kSlopes[i]);
  }
}

/// The gradients of the three own coordinates.
std::array<Vec3, 3> dualAxes(const std::array<Vec3, 3>& axes) {
  const double inverse = 1 / dot(cross(axes[0], axes[1]), axes[2]);
  return {inverse * cross(axes[1], axes[2]), inverse * cross(axes[2], axes[0]),
          inverse * cross(axes[0], axes[1])};
}

Vec3 clampedIntoCell(const Cell& cell, const Vec3& position) {
  Vec3 place = cell.placeOf(position);
  for (int axis = 0; axis < 3; ++axis) place[axis] = std::clamp(place[axis], 0.0, 1.0);
  return cell.positionOf(cell.basis != CellBasis::Brick ? place / std::max(1.0, place.x + place.y + place.z)
                                                        : place);
}

}  // namespace

std::span<const Vec3> nodePlaces(CellBasis basis) {
  if (basis == CellBasis::Brick) return kBrickPlaces;
  return std::span(kTetPlaces).first(basis == CellBasis::Tet ? kTetPlaces.size() : 4);
}

std::span<const std::array<int, 2>> cellEdges(CellBasis basis) {
  return basis == CellBasis::Brick ? std::span<const std::array<int, 2>>(kBrickEdges) : kTetEdges;
}

void evaluateBasis(CellBasis basis, const Vec3& place, ShapeValues& shape) {
  shape.values.resize(nodePlaces(basis).size());
  shape.gradients.resize(shape.values.size());
  (basis == CellBasis::Brick ? evaluateBrick : evaluateTet)(place, shape);
}

Vec3 Cell::placeOf(const Vec3& position) const {
  const std::array<Vec3, 3> dual = dualAxes(axes);
  const Vec3 offset = position - origin;
  return {dot(dual[0], offset), dot(dual[1], offset), dot(dual[2], offset)};
}

bool Cell::holds(const Vec3& position) const {
  return norm(clampedIntoCell(*this, position) - position) < 1e-6 * size();
}

void Cell::evaluate(const Vec3& position, ShapeValues& shape) const {
  evaluateBasis(basis, placeOf(position), shape);
  const std::array<Vec3, 3> dual = dualAxes(axes);
  for (Vec3& g : shape.gradients) g = g.x * dual[0] + g.y * dual[1] + g.z * dual[2];
  if (hanging.empty()) return;
  std::array<double, kBrickPlaces.size()> values{};
  std::array<Vec3, kBrickPlaces.size()> gradients{};
  std::ranges::copy(shape.values, values.begin());
  std::ranges::copy(shape.gradients, gradients.begin());
  shape.values.assign(nodes.size(), 0);
  shape.gradients.assign(nodes.size(), {});
  const double* weight = hanging.data();
  for (size_t own = 0; own < values.size(); ++own) {
    for (size_t n = 0; n < nodes.size(); ++n, ++weight) {
      if (*weight == 0) continue;
      shape.values[n] += *weight * values[own];
      shape.gradients[n] += *weight * gradients[own];
    }
  }
}

double Cell::volume() const {
  double sum = 0;
  for (const MaterialPoint& point : points) sum += point.volume;
  return sum;
}

double Cell::size() const {
  return std::cbrt(std::abs(dot(cross(axes[0], axes[1]), axes[2])) / (basis == CellBasis::Brick ? 1 : 6));
}

TetMesh linearTetsOf(const CellMesh& mesh) {
  TetMesh tets{mesh.nodes};
  for (const Cell& cell : mesh.cells) {
    tets.tets.push_back({cell.nodes[0], cell.nodes[1], cell.nodes[2], cell.nodes[3]});
    tets.fill.push_back(cell.volume() / tetVolume(tets.vertices, tets.tets.back()));
  }
  if (std::ranges::min(tets.fill) > 1 - 1e-9) tets.fill.clear();
  return tets;
}

CellPoint nearestMaterial(const CellMesh& mesh, const Vec3& position) {
  CellPoint nearest;
  double least = Box::kFar;
  const auto consider = [&](int cell, const Vec3& point) {
    const double squared = dot(point - position, point - position);
    if (!(squared < least)) return;
    least = squared;
    nearest = {cell, point};
  };
  for (int c = 0; c < std::ssize(mesh.cells); ++c) {
    const Cell& cell = mesh.cells[c];
    if (!mesh.cut) consider(c, clampedIntoCell(cell, position));
    if (!mesh.cut) continue;
    for (const MaterialPoint& sample : cell.samples) consider(c, sample.position);
    for (const SurfacePoint& point : cell.surface) consider(c, point.position);
  }
  if (mesh.cut && least < dot(mesh.sampleSpacing, mesh.sampleSpacing)) nearest.position = position;
  return nearest;
}

}  // namespace elastune
