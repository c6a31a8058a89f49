#include "core/sim/stresses.h"

namespace elastune {
namespace {

/// Of strain × cell size: a wider gap is no contact, whatever the stress there.
constexpr double kTouchingGap = 0.15;
/// Of the mean pressure. A cell smooths the steep fall of pressure at the edge, and passes about this there.
constexpr double kEdgePressure = 0.25;

/// Pa, per surface vertex: −n · σ n.
std::vector<double> normalStresses(const Surface& surface, const std::vector<Tensor>& cauchy) {
  std::vector<Vec3> normals(surface.vertices.size());
  for (const auto& [a, b, c] : surface.triangles) {
    const std::vector<Vec3>& at = surface.vertices;
    for (const int v : {a, b, c}) normals[v] += cross(at[b] - at[a], at[c] - at[a]);
  }
  std::vector<double> stresses(normals.size());
  for (size_t v = 0; v < normals.size(); ++v) {
    if (normals[v] == Vec3{}) continue;
    const Vec3 n = normalized(normals[v]), across = perpendicularTo(n);
    stresses[v] = -dot(Tensor::along({n, across, cross(n, across)}, {1, 0, 0}), cauchy[v]);
  }
  return stresses;
}

/// The share of a triangle in which a linear function with these values at its corners is positive.
double positiveShare(std::array<double, 3> values) {
  std::ranges::sort(values);
  const auto [low, middle, high] = values;
  if (low > 0 || high <= 0) return low > 0 ? 1 : 0;
  return middle <= 0 ? high * high / ((high - low) * (high - middle))
                     : 1 - low * low / ((high - low) * (middle - low));
}

/// m²: where the pressure is above `least`, on the triangles that face an obstacle.
double areaAbove(const std::vector<Triangle>& triangles, const std::vector<Vec3>& at,
                 const std::vector<double>& pressures, double least) {
  double area = 0;
  for (const auto& [a, b, c] : triangles) {
    area += positiveShare({pressures[a] - least, pressures[b] - least, pressures[c] - least}) *
            norm(cross(at[b] - at[a], at[c] - at[a])) / 2;
  }
  return area;
}

/// The triangles that are turned towards an obstacle. A side wall that ends on it is not.
std::vector<Triangle> facing(const LoadState& obstacle, const Surface& surface, const std::vector<Vec3>& at) {
  constexpr double kLeastCosine = 0.7;
  std::vector<Triangle> triangles;
  std::ranges::copy_if(surface.triangles, std::back_inserter(triangles), [&](const Triangle& t) {
    const Vec3 normal = normalized(cross(at[t[1]] - at[t[0]], at[t[2]] - at[t[0]]));
    return -dot(normal, obstacle.normalAt(at[t[0]])) > kLeastCosine;
  });
  return triangles;
}

}  // namespace

FieldEvaluator evaluatorOf(const Problem& problem) {
  return {problem.model(), problem.sharedDiscretization(), problem.loads().solver.supports->fixed};
}

ContactPressure contactPressure(const Model& model, const FieldEvaluator& evaluator, const CellFields& fields,
                                const BodyState& state) {
  const size_t count = model.surface.vertices.size();
  ContactPressure result{std::vector<double>(count)};
  const std::vector<LoadState> obstacles = state.obstacles();
  if (obstacles.empty()) return result;
  const std::vector<Vec3> at = deformSurface(model, state.displacement);
  const std::vector<Tensor> cauchy = evaluator.onSurface(fields.cauchy),
                            strains = evaluator.onSurface(fields.strain);
  for (const LoadState& obstacle : obstacles) {
    ContactPatch& patch = result.patches[obstacle.id];
    if (obstacle.force == Vec3{}) continue;
    const Surface face{model.surface.vertices, facing(obstacle, model.surface, at)};
    std::vector<double> pressures = normalStresses(face, cauchy);
    for (size_t v = 0; v < count; ++v) {
      const double reach =
          kTouchingGap * std::sqrt(dot(strains[v], strains[v])) * model.cells()[model.cellOfVertex[v]].size();
      if (!(pressures[v] > 0 && obstacle.gapAt(at[v]) < reach)) pressures[v] = 0;
    }
    double edge = 0;
    for (int round = 0; round < 3; ++round) {
      const double area = areaAbove(face.triangles, at, pressures, edge);
      if (area == 0) break;
      patch.area = area;
      edge = kEdgePressure * obstacle.strength() / area;
    }
    patch.peakPressure = std::ranges::max(pressures);
    for (size_t v = 0; v < count; ++v) result.onSurface[v] = std::max(result.onSurface[v], pressures[v]);
  }
  return result;
}

std::vector<double> surfaceField(SurfaceField field, const Model& model, const FieldEvaluator& evaluator,
                                 const CellFields& fields, const BodyState& state) {
  if (field == SurfaceField::Stress) return evaluator.surfaceStress(fields);
  if (field == SurfaceField::Volume) return evaluator.onSurface(fields.volumeChange);
  if (field == SurfaceField::Pressure) return contactPressure(model, evaluator, fields, state).onSurface;
  std::vector<double> stretches = evaluator.onSurface(fields.stretch);
  for (double& stretch : stretches) stretch -= 1;
  return stretches;
}

}  // namespace elastune
