#include "core/mesh/fitted/shell_union.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/corefinement.h>
#include <CGAL/Surface_mesh.h>

#include <map>

#include "core/mesh/surface_repair.h"

namespace elastune {
namespace {

namespace pmp = CGAL::Polygon_mesh_processing;
using Polyhedron = CGAL::Surface_mesh<CGAL::Epick::Point_3>;

/// Facing outward. Nothing unless it is a manifold that does not run through itself.
std::optional<Polyhedron> polyhedronOf(const Surface& shell, bool inward) {
  Polyhedron mesh;
  for (const auto& [x, y, z] : shell.vertices) mesh.add_vertex({x, y, z});
  for (const auto& [a, b, c] : shell.triangles) {
    using Vertex = Polyhedron::Vertex_index;
    if (mesh.add_face(Vertex(a), Vertex(inward ? c : b), Vertex(inward ? b : c)) == Polyhedron::null_face())
      return std::nullopt;
  }
  if (!CGAL::is_closed(mesh) || pmp::does_self_intersect(mesh)) return std::nullopt;
  return mesh;
}

}  // namespace

std::optional<Surface> unionOfShells(const std::vector<Surface>& shells) try {
  // The largest first, so that a cavity follows its host, and what lies in a cavity follows that.
  std::multimap<double, const Surface*, std::greater<>> bySize;
  for (const Surface& shell : shells) bySize.emplace(std::abs(enclosedVolume(shell)), &shell);
  Polyhedron whole;
  const auto checked = CGAL::parameters::throw_on_self_intersection(true);
  for (const auto& [size, shell] : bySize) {
    const bool inward = enclosedVolume(*shell) < 0;
    std::optional<Polyhedron> part = polyhedronOf(*shell, inward);
    if (!part || !(inward ? pmp::corefine_and_compute_difference(whole, *part, whole, checked)
                          : pmp::corefine_and_compute_union(whole, *part, whole, checked)))
      return std::nullopt;
  }
  whole.collect_garbage();
  // CGAL's order follows its addresses, and so differs from run to run.
  std::vector<Polyhedron::Vertex_index> order(whole.vertices().begin(), whole.vertices().end());
  std::ranges::stable_sort(order, [&](auto a, auto b) { return whole.point(a) < whole.point(b); });
  Surface surface;
  std::vector<int> numbers(order.size());
  for (const auto vertex : order) {
    const auto& point = whole.point(vertex);
    numbers[vertex.idx()] = static_cast<int>(surface.vertices.size());
    surface.vertices.push_back({point.x(), point.y(), point.z()});
  }
  for (const auto face : whole.faces()) {
    Triangle& corners = surface.triangles.emplace_back();
    for (int* corner = corners.data(); const auto vertex : whole.vertices_around_face(whole.halfedge(face)))
      *corner++ = numbers[vertex.idx()];
    std::ranges::rotate(corners, std::ranges::min_element(corners));
  }
  std::ranges::sort(surface.triangles);
  return surface;
} catch (const std::runtime_error&) {  // rounding has made an earlier result run through itself
  return std::nullopt;
}

}  // namespace elastune
