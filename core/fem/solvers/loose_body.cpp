#include "core/fem/solvers/loose_body.h"

#include <algorithm>

namespace elastune {

bool isSupported(const std::vector<int>& part, const Loads& loads) {
  const size_t parts = *std::ranges::max_element(part) + 1;
  std::vector<double> net(3 * parts);
  std::vector<double> gross(3 * parts);
  std::vector<bool> held(3 * parts);
  for (size_t i = 0; i < loads.force.size(); ++i) {
    const size_t slot = 3 * part[i / 3] + i % 3;
    net[slot] += loads.force[i];
    gross[slot] += std::abs(loads.force[i]);
    if (loads.supports->fixed[i] != 0) held[slot] = true;
  }
  for (const PinSpring& spring : loads.supports->springs)
    held[3 * part[spring.nodes[0]] + spring.axis] = true;
  for (const Handle& handle : loads.handles)
    std::fill_n(held.begin() + 3L * part[handle.grip->nodes[0]], 3, true);
  for (size_t slot = 0; slot < net.size(); ++slot) {
    if (!held[slot] && std::abs(net[slot]) > 1e-9 * gross[slot]) return false;
  }
  return true;
}

std::vector<Torsion> steadyingTwists(const Discretization& mesh, const Loads& loads) {
  if (!loads.supports->holdsNothing() || !loads.handles.empty() || !loads.twists.empty() ||
      loads.obstacles.empty() ||
      std::ranges::any_of(loads.obstacles, [](const Obstacle& obstacle) { return obstacle.friction > 0; }))
    return {};
  const Vec3 centre = mesh.massMean(toField(mesh.nodes));
  WeightedNodes whole;
  for (int node = 0; node < std::ssize(mesh.nodes); ++node) {
    whole.nodes.push_back(node);
    whole.moments.push_back(mesh.mass.sum(node, [&](int other) { return mesh.nodes[other] - centre; }) /
                            mesh.weightedVolume);
  }
  std::vector<Torsion> twists;
  for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}})
    twists.push_back({.gauge = std::make_shared<const TurnGauge>(whole, axis, mesh.nodes), .leastWidth = 0});
  return twists;
}

bool isSlenderAlong(const Discretization& mesh, const Vec3& along) {
  constexpr double kLeastRatio = 1.3;  // of the second moments
  const Vec3 centre = mesh.massMean(toField(mesh.nodes)), u = perpendicularTo(along), v = cross(along, u);
  const auto moment = [&](const Vec3& a, const Vec3& b) {
    double sum = 0;
    for (size_t n = 0; n < mesh.nodes.size(); ++n)
      sum += mesh.nodeVolume[n] * dot(mesh.nodes[n] - centre, a) * dot(mesh.nodes[n] - centre, b);
    return sum;
  };
  const double uu = moment(u, u), vv = moment(v, v);
  return moment(along, along) > kLeastRatio * ((uu + vv) / 2 - std::hypot((uu - vv) / 2, moment(u, v)));
}

}  // namespace elastune
