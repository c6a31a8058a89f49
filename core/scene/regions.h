#pragma once

#include "core/fem/elements/zones.h"
#include "core/model/model.h"
#include "core/scene/scene.h"

namespace elastune {

/// Per rest position, the last region that it lies in, or −1. What the shape lacks is left out.
std::vector<int> regionsAt(const std::vector<Region>& regions, const Shape& shape,
                           const std::vector<Vec3>& points);

/// The same per surface vertex, for the material just under it.
std::vector<int> regionsOnSurface(const std::vector<Region>& regions, const Model& model);

/// A share of a region's material.
struct RegionSample {
  Vec3 position;
  double volume = 0;  ///< m³
  int cell = 0;
  int region = 0;
};
std::vector<RegionSample> regionSamples(const std::vector<Region>& regions, const Model& model);

/// kg
double massOf(const Scene& scene, const Model& model);

/// The scene's regions as the solver takes them. The scene and the shape must outlive its use, which throws
/// InputError, naming the region, if one selects nothing or has an unstable material.
Zoning zoningOf(const Scene& scene, const Shape& shape);

/// Whether two scenes have the same zoning.
bool sameZoning(const Scene& a, const Scene& b);

/// The regions that act, at small strain, in a body whose E and density are these many times the scene's.
std::vector<Region> scaledRegions(const Scene& scene, double stiffness, double density);

/// A region for each group that the mesh file sets apart, with its material if it has one.
std::vector<Region> fileRegions(const Shape& shape, double density);
Region regionOfGroup(const MeshGroup& group, double density);

}  // namespace elastune
