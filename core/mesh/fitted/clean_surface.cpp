#include "core/mesh/fitted/clean_surface.h"

#include <map>
#include <set>
#include <unordered_map>

#include "core/mesh/box_mesh.h"
#include "core/mesh/disjoint_sets.h"
#include "core/mesh/fitted/shell_union.h"
#include "core/mesh/fitted/true_surface.h"
#include "core/mesh/surface_repair.h"
#include "core/mesh/winding_number.h"

namespace elastune {
namespace {

/// Of the diagonal: how far beside a triangle its sides are tested.
constexpr double kBeside = 1e-5;

double surfaceArea(const Surface& surface) {
  double area = 0;
  for (const Triangle& t : surface.triangles) area += norm(areaOf(surface.vertices, t)) / 2;
  return area;
}

/// Without the triangles around edges that more than two of them share. Nothing if those are not rare.
std::optional<Surface> withoutPinches(Surface surface) {
  constexpr double kMostLost = 0.01;
  std::set<Edge> directed;
  std::vector<bool> pinched(surface.vertices.size());
  for (const Triangle& t : surface.triangles) {
    for (int k = 0; k < 3; ++k) {
      if (const Edge edge{t.at(k), t.at((k + 1) % 3)}; !directed.insert(edge).second)
        pinched[edge[0]] = pinched[edge[1]] = true;
    }
  }
  const size_t lost = std::erase_if(
      surface.triangles, [&](const Triangle& t) { return pinched[t[0]] || pinched[t[1]] || pinched[t[2]]; });
  if (static_cast<double>(lost) > kMostLost * static_cast<double>(surface.triangles.size()))
    return std::nullopt;
  dropUnusedVertices(surface.vertices, surface.triangles);
  return surface;
}

/// Closes each hole by a fan of triangles. Nothing unless the surface is nearly a manifold, with simple rims.
std::optional<Surface> capped(const Surface& open) {
  std::optional<Surface> manifold = withoutPinches({open.vertices, open.triangles});
  if (!manifold) return std::nullopt;
  Surface& surface = *manifold;
  std::set<Edge> directed;
  for (const auto& [a, b, c] : surface.triangles) directed.insert({{a, b}, {b, c}, {c, a}});
  std::map<int, int> next;  // along a rim
  for (const auto& [a, b] : directed) {
    if (!directed.contains({b, a}) && !next.emplace(a, b).second) return std::nullopt;
  }
  while (!next.empty()) {
    const int middle = static_cast<int>(surface.vertices.size());
    Vec3 sum;
    double rim = 0;
    for (auto edge = next.extract(next.begin()); edge; edge = next.extract(edge.mapped())) {
      const Vec3 &a = surface.vertices[edge.key()], &b = surface.vertices[edge.mapped()];
      sum += norm(b - a) / 2 * (a + b);
      rim += norm(b - a);
      surface.triangles.push_back({edge.mapped(), edge.key(), middle});
    }
    surface.vertices.push_back(sum / rim);
  }
  // Caps on loose patches would only make flat pillows of them.
  constexpr double kMostGrowth = 1.75;
  return surfaceArea(surface) < kMostGrowth * surfaceArea(open) ? manifold : std::nullopt;
}

/// Follows the surface from cell to cell of a grid, so that only the cells that it crosses are looked at.
class Wrapper {
 public:
  Wrapper(const Surface& surface, double spacing)
      : winding_(surface),
        spacing_(spacing),
        bounds_(boundsOf(surface.vertices).widened(kMargin * Vec3{spacing, spacing, spacing})) {}

  void visitFrom(const Vec3& point) {
    const Vec3 place = (point - bounds_.low) / spacing_;
    std::vector<Index> waiting{
        {static_cast<int>(place.x), static_cast<int>(place.y), static_cast<int>(place.z)}};
    while (!waiting.empty()) {
      const Index cell = waiting.back();
      waiting.pop_back();
      if (!visited_.insert(cell).second || !march(cell)) continue;
      for (int side = 0; side < 6; ++side) waiting.emplace_back(cell).at(side / 2) += 2 * (side % 2) - 1;
    }
  }

  Surface wrap;

 private:
  using Index = std::array<int, 3>;
  /// In cells. It is not whole, so that the grid misses a flat side of the body.
  static constexpr double kMargin = 1.47;

  bool holds(const Vec3& point) const { return bounds_.nearest(point) == point && winding_.at(point) > 0.5; }

  int cornerAt(const Index& index) {
    const auto [entry, isNew] = cornerOf_.try_emplace(index, static_cast<int>(corners_.size()));
    if (isNew) {
      corners_.push_back(bounds_.low + spacing_ * Vec3{1.0 * index[0], 1.0 * index[1], 1.0 * index[2]});
      inside_.push_back(holds(corners_.back()));
    }
    return entry->second;
  }

  int crossing(int in, int out) {
    constexpr int kHalvings = 6;
    const auto [entry, isNew] = crossings_.try_emplace({in, out}, static_cast<int>(wrap.vertices.size()));
    if (isNew) {
      Vec3 inner = corners_[in], outer = corners_[out];
      for (int i = 0; i < kHalvings; ++i) (holds((inner + outer) / 2) ? inner : outer) = (inner + outer) / 2;
      wrap.vertices.push_back((inner + outer) / 2);
    }
    return entry->second;
  }

  /// Returns whether the surface crosses the cell.
  bool march(const Index& cell) {
    const size_t before = wrap.triangles.size();
    for (const Tet& tet : cellTets(cell, Split::Diagonal)) {
      std::vector<int> in, out;
      for (const int bits : tet) {
        const int corner = cornerAt({cell[0] + bits % 2, cell[1] + bits / 2 % 2, cell[2] + bits / 4});
        (inside_[corner] ? in : out).push_back(corner);
      }
      if (in.empty() || out.empty()) continue;
      std::vector<int> polygon;
      for (const int a : in) {
        for (const int b : out) polygon.push_back(crossing(a, b));
      }
      for (size_t first = 0; first + 3 <= polygon.size(); ++first) {
        Triangle& t =
            wrap.triangles.emplace_back(Triangle{polygon[first], polygon[first + 1], polygon[first + 2]});
        // The edge from corner to corner that its middle vertex lies on passes through it.
        const size_t middle = first + 1;
        if (dot(areaOf(wrap.vertices, t),
                corners_[out[middle % out.size()]] - corners_[in[middle / out.size()]]) < 0)
          std::swap(t[0], t[1]);
      }
    }
    return wrap.triangles.size() > before;
  }

  WindingNumber winding_;
  double spacing_;
  Box bounds_;
  std::set<Index> visited_;
  std::map<Index, int> cornerOf_;
  std::vector<Vec3> corners_;
  std::vector<bool> inside_;
  std::unordered_map<Edge, int, EdgeHash> crossings_;
};

/// Without the shells whose bounds have less than this share of the largest one's diagonal.
Surface withoutSpecks(const Surface& surface, double share) {
  Surface kept;
  const std::vector<Surface> shells = shellsOf(surface);
  const auto sizeOf = [](const Surface& shell) { return boundsOf(shell.vertices).diagonal(); };
  const double least = share * sizeOf(std::ranges::max(shells, {}, sizeOf));
  for (const Surface& shell : shells) {
    if (sizeOf(shell) >= least) append(kept, shell);
  }
  return kept;
}

}  // namespace

Surface weldedSurface(const Surface& surface) {
  Surface welded;
  const double step = 1e-9 * boundsOf(surface.vertices).diagonal();
  std::map<std::array<long long, 3>, int> known;
  for (Triangle t : surface.triangles) {
    for (int& vertex : t) {
      const Vec3& p = surface.vertices[vertex];
      const auto [entry, isNew] =
          known.try_emplace({std::llround(p.x / step), std::llround(p.y / step), std::llround(p.z / step)},
                            static_cast<int>(welded.vertices.size()));
      if (isNew) welded.vertices.push_back(p);
      vertex = entry->second;
    }
    if (t[0] != t[1] && t[1] != t[2] && t[2] != t[0]) welded.triangles.push_back(t);
  }
  return welded;
}

std::vector<Surface> shellsOf(const Surface& surface) {
  DisjointSets sets(surface.vertices.size());
  for (const auto& [a, b, c] : surface.triangles) {
    sets.merge(a, b);
    sets.merge(a, c);
  }
  const std::vector<int> shellOf = sets.labels();
  std::vector<Surface> shells(std::ranges::max(shellOf) + 1);
  std::vector<int> within(shellOf.size());
  for (size_t v = 0; v < shellOf.size(); ++v) {
    within[v] = static_cast<int>(shells[shellOf[v]].vertices.size());
    shells[shellOf[v]].vertices.push_back(surface.vertices[v]);
  }
  for (const auto& [a, b, c] : surface.triangles)
    shells[shellOf[a]].triangles.push_back({within[a], within[b], within[c]});
  std::erase_if(shells, [](const Surface& shell) { return shell.triangles.empty(); });
  return shells;
}

Surface exposedSurface(const Surface& surface) {
  const WindingNumber winding(surface);
  const double step = kBeside * boundsOf(surface.vertices).diagonal();
  Surface exposed{surface.vertices, surface.triangles};
  std::erase_if(exposed.triangles, [&](const Triangle& t) {
    const Vec3 area = areaOf(surface.vertices, t);
    // Beside a sliver, the test would be about its neighbours.
    return norm(area) > 1e4 * step * step &&
           std::abs(winding.at(centroidOf(surface.vertices, t) + step * normalized(area))) > 0.5;
  });
  return exposed;
}

std::optional<Surface> cleanSurface(const Surface& surface) {
  constexpr double kTinyPart = 0.05;
  const auto isExposed = [](const Surface& own) {
    return exposedSurface(own).triangles.size() == own.triangles.size();
  };
  if (std::optional<Surface> closed = capped(surface); closed && isExposed(*closed)) return closed;
  std::optional<Surface> large = capped(withoutSpecks(surface, kTinyPart));
  if (!large || isExposed(*large)) return large;
  const std::optional<Surface> joined = unionOfShells(shellsOf(*large));
  return joined ? std::optional(weldedSurface(*joined)) : std::nullopt;
}

double lostShare(const Surface& surface, const Surface& kept, double reach) {
  if (kept.triangles.empty()) return 1;
  constexpr double kSolid = 0.75;  // the winding number beside an open sheet is ½
  const WindingNumber winding(surface);
  const SimplexTree tree(kept.vertices, kept.triangles);
  const double step = kBeside * boundsOf(surface.vertices).diagonal();
  double lost = 0;
  for (const Triangle& t : surface.triangles) {
    const Vec3 middle = centroidOf(surface.vertices, t), area = areaOf(surface.vertices, t);
    if (!(norm(area) > 0) || tree.nearest(middle, reach)) continue;
    const Vec3 beside = step * normalized(area);
    if (winding.at(middle - beside) > kSolid && winding.at(middle + beside) < 1 - kSolid)
      lost += norm(area) / 2;
  }
  return lost / (lost + surfaceArea(kept));
}

Wrap wrapSurface(const Surface& surface, Progress* progress) {
  constexpr double kSpeck = 0.05, kSlightLoss = 0.03;
  Wrap wrap;
  for (const double cellsOnSurface : {8e3, 32e3, 128e3}) {
    const double spacing = std::sqrt(surfaceArea(surface) / cellsOnSurface);
    Wrapper wrapper(surface, spacing);
    for (const Triangle& t : surface.triangles) {
      Progress::report(progress, 0);
      wrapper.visitFrom(centroidOf(surface.vertices, t));
    }
    wrap = {wrapper.wrap.triangles.empty() ? Surface() : withoutSpecks(wrapper.wrap, kSpeck), spacing};
    wrap.lost = lostShare(surface, wrap.surface, spacing);
    if (wrap.lost < kSlightLoss) break;
  }
  return wrap;
}

}  // namespace elastune
