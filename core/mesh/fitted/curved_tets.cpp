#include "core/mesh/fitted/curved_tets.h"

#include "core/base/error.h"
#include "core/base/text.h"
namespace elastune {

CurvedTets::CurvedTets(const TetMesh& straight)
    : vertices_(straight.vertices), tets_(straight.tets), sides_(tets_.size()), around_(vertices_.size()) {
  for (int t = 0; t < std::ssize(tets_); ++t) {
    for (const int vertex : tets_[t]) around_[vertex].push_back(t);
  }
  forgetDescent();
}

void CurvedTets::forgetDescent() {
  descents_.clear();
  for (int t = 0; t < std::ssize(tets_); ++t) descents_.push_back({t});
}

Vec3 CurvedTets::bulgeOf(int a, int b) const {
  const auto found = bulges_.find(edgeOf(a, b));
  return found == bulges_.end() ? Vec3{} : found->second;
}

void CurvedTets::setBulge(int a, int b, const Vec3& bulge) {
  constexpr double kRounding = 1e-10;
  if (norm(bulge) > kRounding * lengthOf({a, b})) {
    bulges_[edgeOf(a, b)] = bulge;
  } else {
    bulges_.erase(edgeOf(a, b));
  }
}

Cell CurvedTets::cellOf(int tet) const {
  const Tet& own = tets_[tet];
  const Vec3& origin = vertices_[own[0]];
  Cell cell{CellBasis::Tet,
            origin,
            {vertices_[own[1]] - origin, vertices_[own[2]] - origin, vertices_[own[3]] - origin},
            {own.begin(), own.end()}};
  for (const auto& [a, b] : cellEdges(CellBasis::Tet)) cell.bulges.push_back(bulgeOf(own.at(a), own.at(b)));
  if (std::ranges::count(cell.bulges, Vec3{}) == std::ssize(cell.bulges)) cell.bulges.clear();
  return cell;
}

std::pair<double, double> CurvedTets::volumesOf(int tet) const {
  const Cell cell = cellOf(tet);
  double least = Box::kFar;
  for (const Vec3& place : nodePlaces(CellBasis::Tet)) least = std::min(least, cell.volumeAt(place));
  return {least, cell.volumeAt(kTetMiddle)};
}

Box CurvedTets::boundsOf(int tet) const {
  Box bounds;
  for (const int vertex : tets_[tet]) bounds.add(vertices_[vertex]);
  for (const auto& [a, b] : cellEdges(CellBasis::Tet))
    bounds.add(pointOn(tets_[tet].at(a), tets_[tet].at(b), 0.5));
  return bounds;
}

std::vector<CurvedTets::Face> CurvedTets::boundary() const {
  std::vector<Face> faces;
  const auto neighbours = faceNeighbours({vertices_, tets_});
  for (int t = 0; t < std::ssize(tets_); ++t) {
    for (int corner = 0; corner < 4; ++corner) {
      if (neighbours[t].at(corner) < 0) faces.push_back({t, corner});
    }
  }
  return faces;
}

Vec3 CurvedTets::pointOn(int a, int b, double share) const {
  return vertices_[a] + share * (vertices_[b] - vertices_[a]) + 4 * share * (1 - share) * bulgeOf(a, b);
}

Edge CurvedTets::longestEdge(int tet) const {
  std::pair<double, Edge> longest;
  for (const auto& [a, b] : cellEdges(CellBasis::Tet)) {
    const Edge edge = edgeOf(tets_[tet].at(a), tets_[tet].at(b));
    const Vec3 way = vertices_[edge[1]] - vertices_[edge[0]];
    const auto squareAt = [&](int end) {
      const auto& [x, y, z] = metrics_[end];
      return dot(way, way.x * x + way.y * y + way.z * z);
    };
    longest =
        std::max(longest, {metrics_.empty() ? dot(way, way) : squareAt(edge[0]) + squareAt(edge[1]), edge});
  }
  return longest.second;
}

std::vector<int> CurvedTets::tetsAt(const Edge& edge) const {
  std::vector<int> tets;
  std::ranges::copy_if(around_[edge[0]], std::back_inserter(tets),
                       [&](int t) { return std::ranges::count(tets_[t], edge[1]) > 0; });
  return tets;
}

int CurvedTets::split(int a, int b, double share) {
  // With δ the change of the barycentric coordinates along a new edge, its bulge is −Σ δi δj bulge_ij.
  const int middle = static_cast<int>(vertices_.size());
  const Vec3 bulge = bulgeOf(a, b);
  vertices_.push_back(pointOn(a, b, share));
  around_.emplace_back();
  if (!metrics_.empty()) {
    const Metric &first = metrics_[a], &second = metrics_[b];
    metrics_.push_back({(first[0] + second[0]) / 2, (first[1] + second[1]) / 2, (first[2] + second[2]) / 2});
  }
  setBulge(a, middle, share * share * bulge);
  setBulge(middle, b, (1 - share) * (1 - share) * bulge);
  for (const int t : tetsAt({a, b})) {
    const int other = static_cast<int>(tets_.size());
    tets_.push_back(tets_[t]);
    ++descents_[t].splits;
    descents_.push_back(descents_[t]);
    sides_.push_back(sides_[t]);
    std::ranges::replace(tets_[t], b, middle);
    std::ranges::replace(tets_[other], a, middle);
    std::ranges::replace(around_[b], t, other);
    around_[middle].insert(around_[middle].end(), {t, other});
    for (const int c : tets_[t]) {
      if (c == a || c == middle) continue;
      around_[c].push_back(other);
      setBulge(middle, c, (1 - share) * bulgeOf(a, c) + share * bulgeOf(b, c) - share * (1 - share) * bulge);
    }
  }
  bulges_.erase(edgeOf(a, b));
  return middle;
}

std::vector<int> CurvedTets::bisect(int tet) {
  std::vector<int> changed;
  for (std::vector<Edge> path{longestEdge(tet)}; !path.empty();) {
    const Edge edge = path.back();
    const std::vector<int> tets = tetsAt(edge);
    const auto longer = std::ranges::find_if(tets, [&](int t) { return longestEdge(t) != edge; });
    if (longer != tets.end()) {
      path.push_back(longestEdge(*longer));
      continue;
    }
    const int middle = split(edge[0], edge[1], 0.5);
    changed.insert(changed.end(), around_[middle].begin(), around_[middle].end());
    path.pop_back();
  }
  return changed;
}

void CurvedTets::bisectAll(const std::function<bool(int)>& isLarge) {
  constexpr size_t kMostTets = 200'000;
  for (int t = 0; t < std::ssize(tets_); ++t) {
    while (isLarge(t)) bisect(t);
    if (tets_.size() > kMostTets) throw InputError("it would need over " + formatCount(kMostTets) + " tets");
  }
}

bool CurvedTets::tryChange(const std::vector<int>& tets, const std::function<void(double)>& apply) const {
  // A tet's Jacobian stays above this share of its mean, and the mean above this share of what it was.
  constexpr double kLeastShare = 0.2;
  std::vector<std::pair<double, double>> before;
  before.reserve(tets.size());
  for (const int t : tets) before.push_back(volumesOf(t));
  const auto isSound = [&] {
    for (size_t i = 0; i < tets.size(); ++i) {
      const auto [least, mean] = volumesOf(tets[i]);
      if (!(mean > kLeastShare * before[i].second &&
            least / mean >= std::min(kLeastShare, before[i].first / before[i].second)))
        return false;
    }
    return true;
  };
  for (const double share : {1.0, 0.6, 0.3}) {
    apply(share);
    if (isSound()) return share == 1;
  }
  apply(0);
  return false;
}

bool CurvedTets::bend(const Edge& edge, const Vec3& middle) {
  const Vec3 bulge = bulgeOf(edge[0], edge[1]), shift = middle - pointOn(edge[0], edge[1], 0.5);
  return norm(shift) < 1e-10 * lengthOf(edge) ||
         tryChange(tetsAt(edge), [&](double share) { setBulge(edge[0], edge[1], bulge + share * shift); });
}

bool CurvedTets::move(int vertex, const Vec3& target) {
  const Vec3 from = vertices_[vertex];
  return from == target || tryChange(around_[vertex], [&](double share) {
           vertices_[vertex] = target + (1 - share) * (from - target);
         });
}

}  // namespace elastune
