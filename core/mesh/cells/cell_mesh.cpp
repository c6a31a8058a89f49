#include "core/mesh/cells/cell_mesh.h"

#include <algorithm>

#include "core/mesh/cells/cubature.h"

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

constexpr auto kCubicNodes = [] {
  std::array<std::array<int, 3>, 20> nodes{{{0, 0, 0}, {1, 1, 1}, {2, 2, 2}, {3, 3, 3}}};
  size_t next = 4;
  for (int a = 0; a < 4; ++a) {
    for (int b = a; b < 4; ++b) {
      for (int c = std::max(b, a + 1); c < 4; ++c) nodes.at(next++) = {a, b, c};
    }
  }
  return nodes;
}();
constexpr auto kCubicPlaces = [] {
  std::array<Vec3, kCubicNodes.size()> places{};
  for (size_t n = 0; n < places.size(); ++n) {
    const auto share = [&](int corner) {
      return static_cast<double>(std::ranges::count(kCubicNodes.at(n), corner)) / 3;
    };
    places.at(n) = {share(1), share(2), share(3)};
  }
  return places;
}();
/// The gradients of the barycentric coordinates.
constexpr std::array<Vec3, 4> kSlopes{{{-1, -1, -1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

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

/// A node's function has a factor (3 b − k) / (k + 1) for each of its three corners, where k counts how often
/// that corner has come before (Silvester 1969).
void evaluateCubicTet(const Vec3& place, ShapeValues& shape) {
  const std::array<double, 4> b{1 - place.x - place.y - place.z, place.x, place.y, place.z};
  for (size_t n = 0; n < kCubicNodes.size(); ++n) {
    double value = 1;
    Vec3 gradient;
    for (int i = 0, k = 0; i < 3; ++i) {
      const int corner = kCubicNodes[n][i];
      k = i > 0 && corner == kCubicNodes[n][i - 1] ? k + 1 : 0;
      const double factor = (3 * b[corner] - k) / (k + 1);
      gradient = factor * gradient + 3 * value / (k + 1) * kSlopes[corner];
      value *= factor;
    }
    shape.values[n] = value;
    shape.gradients[n] = gradient;
  }
}

/// The gradients of the three own coordinates.
std::array<Vec3, 3> dualAxes(const std::array<Vec3, 3>& axes) {
  const double inverse = 1 / dot(cross(axes[0], axes[1]), axes[2]);
  return {inverse * cross(axes[1], axes[2]), inverse * cross(axes[2], axes[0]),
          inverse * cross(axes[0], axes[1])};
}

Vec3 placeWithin(CellBasis basis, Vec3 place) {
  for (int axis = 0; axis < 3; ++axis) place[axis] = std::clamp(place[axis], 0.0, 1.0);
  return basis != CellBasis::Brick ? place / std::max(1.0, place.x + place.y + place.z) : place;
}

}  // namespace

std::span<const Vec3> nodePlaces(CellBasis basis) {
  if (basis == CellBasis::Brick) return kBrickPlaces;
  if (basis == CellBasis::CubicTet) return kCubicPlaces;
  return std::span(kTetPlaces).first(basis == CellBasis::Tet ? kTetPlaces.size() : 4);
}

std::span<const std::array<int, 3>> cubicNodes() { return kCubicNodes; }

std::span<const std::array<int, 2>> cellEdges(CellBasis basis) {
  return basis == CellBasis::Brick ? std::span<const std::array<int, 2>>(kBrickEdges) : kTetEdges;
}

void evaluateBasis(CellBasis basis, const Vec3& place, ShapeValues& shape) {
  shape.values.resize(nodePlaces(basis).size());
  shape.gradients.resize(shape.values.size());
  if (basis == CellBasis::CubicTet) return evaluateCubicTet(place, shape);
  (basis == CellBasis::Brick ? evaluateBrick : evaluateTet)(place, shape);
}

Vec3 Cell::bulgeAt(const Vec3& place) const {
  const auto& [x, y, z] = place;
  const double w = 1 - x - y - z;
  return 4 * (x * (w * bulges[0] + y * bulges[1] + z * bulges[4]) + y * (w * bulges[2] + z * bulges[5]) +
              z * w * bulges[3]);
}

std::array<Vec3, 3> Cell::axesAt(const Vec3& place) const {
  if (bulges.empty()) return axes;
  const auto& [x, y, z] = place;
  const double w = 1 - x - y - z;
  const Vec3 back = x * bulges[0] + y * bulges[2] + z * bulges[3];
  return {axes[0] + 4 * (w * bulges[0] + y * bulges[1] + z * bulges[4] - back),
          axes[1] + 4 * (x * bulges[1] + w * bulges[2] + z * bulges[5] - back),
          axes[2] + 4 * (x * bulges[4] + y * bulges[5] + w * bulges[3] - back)};
}

Vec3 Cell::placeOf(const Vec3& position) const {
  const auto along = [](const std::array<Vec3, 3>& own, const Vec3& offset) {
    const std::array<Vec3, 3> dual = dualAxes(own);
    return Vec3{dot(dual[0], offset), dot(dual[1], offset), dot(dual[2], offset)};
  };
  if (bulges.empty()) return along(axes, position - origin);
  const Vec3 offset = position - positionOf(kTetMiddle),
             linear = kTetMiddle + along(axesAt(kTetMiddle), offset);
  const double longest = std::max({dot(axes[0], axes[0]), dot(axes[1], axes[1]), dot(axes[2], axes[2])});
  if (dot(offset, offset) > 4 * longest) return linear;
  // Newton's method. In a thin cell it may find a root outside first, so it is tried from the
  // integration points too, which thus cannot be missed.
  constexpr int kMostSteps = 10;
  constexpr double kLastStep = 1e-7, kBeside = 0.5;
  Vec3 best = placeWithin(basis, linear);  // beside a thin cell, the linear guess may be wild
  double least = kBeside;
  const std::vector<MaterialPoint>& starts = tetRule(CellBasis::CubicTet);
  for (size_t start = 0; start <= starts.size() && least > kLastStep; ++start) {
    Vec3 place = start == 0 ? linear : starts[start - 1].position, step{1, 1, 1};
    for (int i = 0; i < kMostSteps && norm(step) > kLastStep; ++i)
      place += step = along(axesAt(place), position - positionOf(place));
    const double outside = norm(placeWithin(basis, place) - place);
    if (!(norm(step) <= kLastStep && outside < least)) continue;
    least = outside;
    best = place;
  }
  return best;
}

Vec3 Cell::clamped(const Vec3& position) const { return positionOf(placeWithin(basis, placeOf(position))); }

bool Cell::holds(const Vec3& position) const { return norm(clamped(position) - position) < 1e-6 * size(); }

void Cell::evaluate(const Vec3& position, ShapeValues& shape) const {
  const Vec3 place = placeOf(position);
  evaluateBasis(basis, place, shape);
  const std::array<Vec3, 3> dual = dualAxes(axesAt(place));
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

double Cell::volumeAt(const Vec3& place) const {
  const auto [x, y, z] = axesAt(place);
  return dot(cross(x, y), z) / (basis == CellBasis::Brick ? 1 : 6);
}

double Cell::size() const { return std::cbrt(std::abs(volumeAt(kTetMiddle))); }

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
    if (!mesh.cut) consider(c, cell.clamped(position));
    if (!mesh.cut) continue;
    for (const MaterialPoint& sample : cell.samples) consider(c, sample.position);
    for (const SurfacePoint& point : cell.surface) consider(c, point.position);
  }
  if (mesh.cut && least < dot(mesh.sampleSpacing, mesh.sampleSpacing)) nearest.position = position;
  return nearest;
}

}  // namespace elastune
