#include "core/mesh/fitted/borders.h"

#include <set>

namespace elastune {
namespace {

/// The edges of these tets that pass a test, the longest first. In that order, splits leave the best shapes.
std::vector<Edge> edgesWhere(const CurvedTets& mesh, const std::function<bool(int tet)>& isNear,
                             const std::function<bool(int a, int b)>& passes) {
  std::set<Edge> found;
  for (int t = 0; t < std::ssize(mesh.tets()); ++t) {
    const Tet& tet = mesh.tets()[t];
    for (const auto& [a, b] : cellEdges(CellBasis::Tet)) {
      if (passes(tet.at(a), tet.at(b)) && isNear(t)) found.insert(edgeOf(tet.at(a), tet.at(b)));
    }
  }
  std::vector<Edge> edges(found.begin(), found.end());
  std::ranges::stable_sort(edges, std::greater(), [&](const Edge& edge) { return mesh.lengthOf(edge); });
  return edges;
}

/// Per edge, the share of the way from its first vertex at which `holds` changes.
std::vector<double> crossingsOf(const CurvedTets& mesh, const std::vector<Edge>& edges,
                                const decltype(CurvedBorder::holds)& holds) {
  constexpr int kHalvings = 44;
  std::vector<double> shares(edges.size());
  std::vector<Vec3> points(edges.size());
  std::vector<bool> atStart;
  for (int i = 0; i <= kHalvings; ++i) {
    const double step = i == 0 ? 0 : std::ldexp(1, -i);
    for (size_t e = 0; e < edges.size(); ++e)
      points[e] = mesh.pointOn(edges[e][0], edges[e][1], shares[e] + step);
    const std::vector<bool> inside = holds(points);
    if (i == 0) atStart = inside;
    for (size_t e = 0; e < edges.size(); ++e) shares[e] += inside[e] == atStart[e] ? step : 0;
  }
  return shares;
}

/// `side` is the part of the plane that matters. Returns whether the mesh has an edge there.
bool cutAlongPlane(CurvedTets& mesh, const AxisPlane& plane, const Box& side, double tolerance, bool thins) {
  const int axis = plane.axis;
  const auto onPlane = [&](Vec3 point) {
    point[axis] = plane.value;
    return point;
  };
  const auto levelOf = [&](int vertex) {
    const double level = mesh.vertices()[vertex][axis] - plane.value;
    return std::abs(level) > tolerance ? level : 0;
  };
  const auto isNear = [&](int tet) {
    const Box bounds = mesh.boundsOf(tet);
    const Vec3 point = side.nearest(bounds.centre());
    return norm(bounds.nearest(point) - point) <= tolerance;
  };
  const std::vector<Edge> edges =
      edgesWhere(mesh, isNear, [&](int a, int b) { return levelOf(a) * levelOf(b) < 0; });
  const std::vector<double> shares = crossingsOf(mesh, edges, [&](const std::vector<Vec3>& points) {
    std::vector<bool> below(points.size());
    for (size_t p = 0; p < points.size(); ++p) below[p] = points[p][axis] < plane.value;
    return below;
  });
  const int firstNew = static_cast<int>(mesh.vertices().size());
  for (size_t e = 0; e < edges.size(); ++e) mesh.split(edges[e][0], edges[e][1], shares[e]);
  const std::vector<Edge> within =
      edgesWhere(mesh, isNear, [&](int a, int b) { return levelOf(a) == 0 && levelOf(b) == 0; });
  for (const Edge& edge : within) {
    for (const int end : edge) mesh.move(end, onPlane(mesh.vertices()[end]));
  }
  for (const Edge& edge : within) mesh.bend(edge, onPlane(mesh.pointOn(edge[0], edge[1], 0.5)));
  if (within.empty()) return false;
  mesh.setApart([&](int tet) {
    return std::ranges::any_of(mesh.tets()[tet], [&](int vertex) { return levelOf(vertex) > 0; });
  });
  if (thins && !edges.empty()) mesh.thin(firstNew, 1);
  return true;
}

}  // namespace

std::vector<AxisPlane> cutAlong(CurvedTets& mesh, const Box& box, bool thins) {
  // Of the mesh's size, and of a thin box's. A vertex that is this near is moved into the plane.
  constexpr double kNear = 1e-5, kOfBox = 0.01;
  const double size = boundsOf(mesh.vertices()).diagonal();
  std::vector<AxisPlane> planes;
  for (int axis = 0; axis < 3; ++axis) {
    const double width = box.size()[axis];
    for (const double value : {box.low[axis], box.high[axis]}) {
      Box side = box;
      side.low[axis] = side.high[axis] = value;
      const double tolerance = std::clamp(width > 0 ? kOfBox * width : Box::kFar, 1e-8 * size, kNear * size);
      if (cutAlongPlane(mesh, {axis, value}, side, tolerance, thins)) planes.push_back({axis, value});
    }
  }
  return planes;
}

void cutAlong(CurvedTets& mesh, const CurvedBorder& border, bool thins) {
  constexpr double kAtEnd = 1e-3;  // of the edge: its end then counts as on the border
  const auto any = [](int /*tet*/) { return true; };
  const std::vector<bool> inside = border.holds(mesh.vertices());
  const std::vector<Edge> edges = edgesWhere(mesh, any, [&](int a, int b) { return inside[a] != inside[b]; });
  const std::vector<double> shares = crossingsOf(mesh, edges, border.holds);
  std::vector<bool> atEnd(inside.size());
  for (size_t e = 0; e < edges.size(); ++e) {
    if (shares[e] > kAtEnd && shares[e] < 1 - kAtEnd) {
      mesh.split(edges[e][0], edges[e][1], shares[e]);
    } else {
      atEnd[edges[e].at(shares[e] < 0.5 ? 0 : 1)] = true;
    }
  }
  int firstNew = static_cast<int>(inside.size());
  mesh.setApart([&](int tet) {
    return std::ranges::any_of(
        mesh.tets()[tet], [&](int vertex) { return vertex < firstNew && inside[vertex] && !atEnd[vertex]; });
  });
  constexpr double kShortEdge = 0.35;  // longer ones are needed to follow the curve
  if (thins) firstNew = mesh.thin(firstNew, kShortEdge);
  if (!border.nearest) return;
  // An edge on the body's own surface keeps to that.
  std::set<Edge> outer;
  for (const auto& [tet, corner] : mesh.boundary()) {
    const auto [a, b, c] = faceOpposite(mesh.tets()[tet], corner);
    outer.insert({edgeOf(a, b), edgeOf(b, c), edgeOf(c, a)});
  }
  const auto isOnBorder = [&](int a, int b) {
    return std::min(a, b) >= firstNew && !outer.contains(edgeOf(a, b));
  };
  for (const Edge& edge : edgesWhere(mesh, any, isOnBorder))
    mesh.bend(edge, border.nearest(mesh.pointOn(edge[0], edge[1], 0.5)));
}

}  // namespace elastune
