// Cutting tets along a border leaves several times as many, and slivers among them. This merges them again.
#include <map>
#include <set>
#include <utility>

#include "core/mesh/fitted/curved_tets.h"
#include "core/mesh/fitted/true_surface.h"

namespace elastune {
namespace {

constexpr int kOutside = -1;

bool hasCorner(std::span<const int> corners, int vertex) { return std::ranges::count(corners, vertex) > 0; }

/// Of some tets, taken as straight: the worst shape, where 1 is regular, and the longest edge.
struct Shapes {
  void add(const std::vector<Vec3>& vertices, const Tet& tet) {
    double squares = 0;
    for (const auto& [a, b] : cellEdges(CellBasis::Tet)) {
      const double length = norm(vertices[tet.at(a)] - vertices[tet.at(b)]);
      squares += length * length;
      longest = std::max(longest, length);
    }
    worst = std::min(worst, 6 * std::numbers::sqrt2 * tetVolume(vertices, tet) / std::pow(squares / 6, 1.5));
  }

  double worst = 1, longest = 0;
};

}  // namespace

void CurvedTets::setApart(const std::function<bool(int)>& isInside) {
  std::map<std::pair<int, bool>, int> numbers;
  for (int t = 0; t < std::ssize(tets_); ++t)
    sides_[t] = numbers.try_emplace({sides_[t], isInside(t)}, static_cast<int>(numbers.size())).first->second;
}

bool CurvedTets::keepsBorders(int gone, int kept) const {
  // A curved face may turn by about 12°, and the vertex may not slide over a crease. A face that is square to
  // an axis may belong to a box, and stays so.
  constexpr double kLeastCosine = 0.98, kSteepest = 0.4, kFlat = 1 - 1e-12;
  std::map<Edge, std::pair<int, int>> sidesOfFace;  // by the face's edge that lies opposite `gone`
  for (const int t : around_[gone]) {
    for (const auto& [a, b] : cellEdges(CellBasis::Tet)) {
      const Edge edge = edgeOf(tets_[t].at(a), tets_[t].at(b));
      if (hasCorner(edge, gone)) continue;
      const auto [entry, isNew] = sidesOfFace.try_emplace(edge, sides_[t], kOutside);
      if (!isNew) entry->second.second = sides_[t];
    }
  }
  std::map<std::pair<int, int>, bool> reachesKept;  // per border
  const Vec3 way = normalized(vertices_[kept] - vertices_[gone]);
  for (const auto& [edge, sides] : sidesOfFace) {
    if (sides.first == sides.second) continue;
    reachesKept[std::minmax(sides.first, sides.second)] |= hasCorner(edge, kept);
    if (hasCorner(edge, kept)) continue;
    const Vec3 before = normalized(areaOf(vertices_, {gone, edge[0], edge[1]})),
               after = normalized(areaOf(vertices_, {kept, edge[0], edge[1]}));
    const bool square = std::max({std::abs(before.x), std::abs(before.y), std::abs(before.z)}) > kFlat;
    if (dot(before, after) < (square ? kFlat : kLeastCosine) || std::abs(dot(before, way)) > kSteepest)
      return false;
  }
  return std::ranges::all_of(reachesKept, [](const auto& border) { return border.second; });
}

bool CurvedTets::collapse(int gone, int kept) {
  // Shapes may get this much worse than the worst before, or than a fair one, and edges this much longer.
  constexpr double kWorse = 0.6, kFairShape = 0.3, kLonger = 1.2, kLeastJacobian = 0.2;
  Shapes before, after;
  std::vector<int> moved;
  for (const int t : around_[gone]) {
    Tet tet = tets_[t];
    before.add(vertices_, tet);
    if (hasCorner(tet, kept)) continue;
    std::ranges::replace(tet, gone, kept);
    after.add(vertices_, tet);
    moved.push_back(t);
  }
  if (moved.empty() || moved.size() == around_[gone].size() ||
      !(after.worst > std::max(kWorse * std::min(before.worst, kFairShape), 0.0)) ||
      after.longest > kLonger * before.longest || !keepsBorders(gone, kept))
    return false;

  std::set<int> newEnds;
  for (const int t : moved) {
    for (const int corner : tets_[t]) {
      if (corner != gone && tetsAt({kept, corner}).empty()) newEnds.insert(corner);
    }
  }
  for (const int end : newEnds) setBulge(kept, end, bulgeOf(gone, end));
  for (const int t : moved) std::ranges::replace(tets_[t], gone, kept);
  const auto isSound = [&](int t) {
    const auto [least, mean] = volumesOf(t);
    return mean > 0 && least > kLeastJacobian * mean;
  };
  if (!std::ranges::all_of(moved, isSound)) {
    for (const int t : moved) std::ranges::replace(tets_[t], kept, gone);
    for (const int end : newEnds) setBulge(kept, end, {});
    return false;
  }
  for (const int t : std::exchange(around_[gone], {})) {
    if (!hasCorner(tets_[t], gone)) {
      around_[kept].push_back(t);
      continue;
    }
    for (const int corner : tets_[t]) std::erase(around_[corner], t);
    tets_[t][0] = -1;
  }
  return true;
}

std::vector<int> CurvedTets::compact() {
  std::vector<int> numbers;
  TetMesh straight;
  std::vector<Metric> metrics;
  for (size_t v = 0; v < vertices_.size(); ++v) {
    numbers.push_back(static_cast<int>(straight.vertices.size()));
    if (around_[v].empty()) continue;
    straight.vertices.push_back(vertices_[v]);
    if (!metrics_.empty()) metrics.push_back(metrics_[v]);
  }
  std::vector<int> staying;
  for (int t = 0; t < std::ssize(tets_); ++t) {
    if (tets_[t][0] < 0) continue;
    staying.push_back(t);
    for (int& corner : straight.tets.emplace_back(tets_[t])) corner = numbers[corner];
  }
  CurvedTets fewer(straight);
  fewer.metrics_ = std::move(metrics);
  for (size_t t = 0; t < staying.size(); ++t) {
    fewer.descents_[t] = descents_[staying[t]];
    fewer.sides_[t] = sides_[staying[t]];
    const Tet& old = tets_[staying[t]];
    for (const auto& [a, b] : cellEdges(CellBasis::Tet))
      fewer.setBulge(numbers[old.at(a)], numbers[old.at(b)], bulgeOf(old.at(a), old.at(b)));
  }
  numbers.push_back(static_cast<int>(straight.vertices.size()));
  *this = std::move(fewer);
  return numbers;
}

int CurvedTets::thin(int firstNew, double longest) {
  constexpr int kMostPasses = 4;
  constexpr double kLongestAtOld = 0.25;  // an old vertex goes only if the cut has passed close by
  for (int pass = 0, changes = 1; pass < kMostPasses && changes > 0; ++pass) {
    std::set<std::pair<double, Edge>> edges;
    std::vector<double> reaches(vertices_.size());
    for (const Tet& tet : tets_) {
      for (const auto& [a, b] : cellEdges(CellBasis::Tet)) {
        if (tet[0] < 0) break;
        const Edge edge = edgeOf(tet.at(a), tet.at(b));
        for (const int end : edge) reaches[end] = std::max(reaches[end], lengthOf(edge));
        if (edge[1] >= firstNew) edges.emplace(lengthOf(edge), edge);
      }
    }
    changes = 0;
    for (const auto& [length, edge] : edges) {
      for (const auto& [gone, kept] : {edge, Edge{edge[1], edge[0]}}) {
        if (length <= (gone < firstNew ? kLongestAtOld : longest) * reaches[gone] && collapse(gone, kept))
          ++changes;
      }
    }
  }
  return compact()[firstNew];
}

}  // namespace elastune
