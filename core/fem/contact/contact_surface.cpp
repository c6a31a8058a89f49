#include "core/fem/contact/contact_surface.h"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>
#include <utility>

namespace elastune {
namespace {

/// Of the body's diagonal. Longer triangles get points between their corners, so that a ball cannot slip
/// through.
constexpr double kLongestEdge = 1.0 / 40;
/// A finer surface is thinned out to about this many points.
constexpr size_t kMostContactPoints = 30'000;
constexpr size_t kLeastPointsPerSite = 24;

/// A blend of up to three surface vertices.
struct Candidate {
  Vec3 position;
  Triangle corners{};
  Vec3 shares{1, 0, 0};
};

struct SiteDraft {
  int cell = 0;
  Vec3 middle;
  double spacing = 0;
  std::vector<Candidate> candidates;
};

/// Gives each vertex the site of the nearest corner of its cell or, in a quadratic one, of the nearest middle
/// of an edge, a face or the whole. Neighbours share a site if they share its place and its nodes.
std::vector<int> sitesOfCells(const Model& model, std::vector<SiteDraft>& sites) {
  const double step = 1e-6 * boundsOf(model.nodes()).diagonal();
  std::map<std::array<long long, 4>, int> shared, known;
  const double parts = model.mesh->cubic() ? 3 : model.quadratic() ? 2 : 1;  // of an edge, between sites
  const double spacing = model.mesh->cubic() ? 2 / parts
                         : model.quadratic() ? 0.5
                                             : std::cbrt(6);  // over Cell::size()
  std::vector<int> siteOf;
  ShapeValues shape;
  for (size_t v = 0; v < model.surface.vertices.size(); ++v) {
    const int c = model.cellOfVertex[v];
    const Cell& cell = model.cells()[c];
    Vec3 steps = cell.placeOf(model.surface.vertices[v]);
    for (int axis = 0; axis < 3; ++axis)
      steps[axis] = std::clamp(std::round(parts * steps[axis]), 0.0, parts);
    const auto keyOf = [](long long number, const Vec3& p) {
      return std::array{number, std::llround(p.x), std::llround(p.y), std::llround(p.z)};
    };
    const auto [entry, isNew] = known.try_emplace(keyOf(c, steps));
    if (isNew) {
      const Vec3 middle = cell.positionOf(steps / parts);
      cell.evaluate(middle, shape);
      int lowest = std::numeric_limits<int>::max();
      for (size_t n = 0; n < cell.nodes.size(); ++n)
        lowest = std::abs(shape.values[n]) > 1e-6 ? std::min(lowest, cell.nodes[n]) : lowest;
      entry->second = shared.try_emplace(keyOf(lowest, middle / step), sites.size()).first->second;
      if (entry->second == std::ssize(sites)) sites.push_back({c, middle, spacing * cell.size()});
    }
    siteOf.push_back(entry->second);
  }
  return siteOf;
}

/// Each new point joins the site of its nearest corner. Thousands of slivers would each get a full grid of
/// points; if that makes too many, a sliver gets one row, less the points that its neighbours nearly have.
void addPointsOnTriangles(const Surface& surface, const std::vector<int>& siteOf,
                          std::vector<SiteDraft>& sites) {
  constexpr double kSliverHeight = 1.0 / 4, kSamePlace = 1.0 / 16;  // of the longest edge allowed
  const Box bounds = boundsOf(surface.vertices);
  const double longest = kLongestEdge * bounds.diagonal();
  const auto side = [&](const Triangle& t, int k) {
    return surface.vertices[t[(k + 1) % 3]] - surface.vertices[t[k]];
  };
  const auto sidesOf = [&](const Triangle& t) {
    return Vec3{norm(side(t, 0)), norm(side(t, 1)), norm(side(t, 2))};
  };
  const auto partsOf = [&](const Vec3& sides) {
    return static_cast<int>(std::ceil(std::max({sides.x, sides.y, sides.z}) / longest));
  };
  size_t gridPoints = 0;
  for (const Triangle& t : surface.triangles) {
    const size_t parts = partsOf(sidesOf(t));
    gridPoints += parts > 1 ? parts * parts / 2 : 0;
  }
  std::unordered_set<long long> taken;
  for (const Triangle& t : surface.triangles) {
    const auto placeOf = [&](const Vec3& shares) {
      return shares.x * surface.vertices[t[0]] + shares.y * surface.vertices[t[1]] +
             shares.z * surface.vertices[t[2]];
    };
    const auto add = [&](const Vec3& shares) {
      sites[siteOf[t[longestAxis({{}, shares})]]].candidates.push_back({placeOf(shares), t, shares});
    };
    const Vec3 sides = sidesOf(t);
    const int parts = partsOf(sides), base = longestAxis({{}, sides});
    if (gridPoints > 4 * kMostContactPoints &&
        norm(cross(side(t, 0), side(t, 1))) < kSliverHeight * longest * sides[base]) {
      for (int i = 1; i < parts; ++i) {
        Vec3 shares;
        shares[base] = 1.0 * i / parts;
        shares[(base + 1) % 3] = 1 - shares[base];
        const Vec3 p = (placeOf(shares) - bounds.low) / (kSamePlace * longest);
        if (taken.insert(std::llround(p.x) << 40 | std::llround(p.y) << 20 | std::llround(p.z)).second)
          add(shares);
      }
      continue;
    }
    for (int i = 0; i < parts; ++i) {
      for (int j = i == 0 ? 1 : 0; j < parts && i + j <= parts; ++j)
        add(Vec3{1.0 * i, 1.0 * j, 1.0 * (parts - i - j)} / parts);
    }
  }
}

/// Puts the candidate nearest to the middle first, and keeps up to `most`, each as far as may be from those
/// before it (Gonzalez 1985). Tips and corners are thus among the first.
void thinOut(SiteDraft& site, size_t most) {
  std::vector<Candidate>& all = site.candidates;
  std::iter_swap(all.begin(), std::ranges::min_element(all, {}, [&](const Candidate& c) {
                   return norm(c.position - site.middle);
                 }));
  std::vector<double> distance(all.size(), Box::kFar);
  size_t kept = 1;
  for (; kept < std::min(most, all.size()); ++kept) {
    size_t farthest = kept;
    for (size_t i = kept; i < all.size(); ++i) {
      const Vec3 offset = all[i].position - all[kept - 1].position;
      distance[i] = std::min(distance[i], dot(offset, offset));
      if (distance[i] > distance[farthest]) farthest = i;
    }
    if (distance[farthest] < 1e-12 * site.spacing * site.spacing) break;
    std::swap(all[kept], all[farthest]);
    std::swap(distance[kept], distance[farthest]);
  }
  all.resize(kept);
}

void addBlendedRow(const SparseRows& attachments, const Candidate& candidate, SparseRows& rows) {
  std::vector<int> nodes;
  std::vector<double> weights;
  for (int k = 0; k < 3; ++k) {
    const int vertex = candidate.corners[k];
    for (size_t i = 0; i < attachments.columns(vertex).size(); ++i) {
      const double weight = candidate.shares[k] * attachments.weights(vertex)[i];
      if (std::abs(weight) < 1e-14) continue;
      const int node = attachments.columns(vertex)[i];
      const auto place = std::ranges::find(nodes, node) - nodes.begin();
      if (place == std::ssize(nodes)) {
        nodes.push_back(node);
        weights.push_back(0);
      }
      weights[place] += weight;
    }
  }
  rows.addRow(nodes, weights);
}

}  // namespace

ContactSurface::ContactSurface(const Model& model, const std::vector<Axes>& held) {
  std::vector<SiteDraft> drafts;
  const std::vector<int> siteOf = sitesOfCells(model, drafts);
  for (int v = 0; v < std::ssize(siteOf); ++v)
    drafts[siteOf[v]].candidates.push_back({model.surface.vertices[v], {v, v, v}});
  addPointsOnTriangles(model.surface, siteOf, drafts);
  const auto heldAxes = [&](const Candidate& candidate) {
    Axes axes{true, true, true};
    for (int i = 0; i < 9; ++i)
      axes[i % 3] = axes[i % 3] && (candidate.shares[i / 3] == 0 || held[candidate.corners[i / 3]][i % 3]);
    return axes;
  };
  for (SiteDraft& draft : drafts)
    std::erase_if(draft.candidates, [&](const Candidate& c) {
      return heldAxes(c) == Axes{true, true, true};
    });
  std::erase_if(drafts, [](const SiteDraft& draft) { return draft.candidates.empty(); });
  std::ranges::stable_sort(drafts, {}, &SiteDraft::cell);

  for (int s = 0, firstOfCell = 0; s < std::ssize(drafts); ++s) {
    thinOut(drafts[s], std::max(kLeastPointsPerSite, 2 * kMostContactPoints / drafts.size()));
    Site site{.first = static_cast<int>(rest_.size()), .spacing = drafts[s].spacing};
    for (const Candidate& candidate : drafts[s].candidates) {
      rest_.push_back(candidate.position);
      held_.push_back(heldAxes(candidate));
      addBlendedRow(model.attachments, candidate, weights_);
      site.radius = std::max(site.radius, norm(candidate.position - rest_[site.first]));
    }
    site.end = static_cast<int>(rest_.size());
    sites_.push_back(site);
    if (s + 1 == std::ssize(drafts) || drafts[s + 1].cell != drafts[s].cell)
      addCluster(std::exchange(firstOfCell, s + 1), s + 1);
  }
}

void ContactSurface::addCluster(int firstSite, int endSite) {
  const auto points = std::span(rest_).first(sites_[endSite - 1].end).subspan(sites_[firstSite].first);
  Box bounds;
  for (const Vec3& point : points) bounds.add(point);
  const auto middle =
      std::ranges::min_element(points, {}, [&](const Vec3& point) { return norm(point - bounds.centre()); });
  Cluster cluster{firstSite, endSite, static_cast<int>(&*middle - rest_.data())};
  for (const Vec3& point : points) cluster.radius = std::max(cluster.radius, norm(point - *middle));
  std::set<int> nodes;
  for (int point = sites_[firstSite].first; point < sites_[endSite - 1].end; ++point) {
    nodes.insert(weights_.columns(point).begin(), weights_.columns(point).end());
    double gain = 0;
    for (const double weight : weights_.weights(point)) gain += std::abs(weight);
    cluster.gain = std::max(cluster.gain, gain);
  }
  cluster.nodes.assign(nodes.begin(), nodes.end());
  clusters_.push_back(std::move(cluster));
}

bool ContactSurface::canBePushed(int point, const Vec3& normal) const {
  double free = 0;
  for (int axis = 0; axis < 3; ++axis) free += held_[point][axis] ? 0 : normal[axis] * normal[axis];
  return free > 1e-4;
}

}  // namespace elastune
