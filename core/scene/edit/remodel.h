#pragma once

#include "core/scene/scene.h"

namespace elastune {

/// The scene for another scale, up axis or number of tets of its body, which has the shape `from` and gets
/// the shape `to`. Pins, loads, regions and probes stay on the same material and turn with it; gravity does
/// not, and the floor stays as far below. A body that was pinned at its base alone is turned onto its new
/// base, with a note. Throws InputError for a vertex number that `from` lacks.
Scene carryOver(Scene scene, const Shape& from, const MeshSource& source, const Shape& to,
                std::vector<std::string>& notes);

/// What E must be multiplied by for `scene` to sag by the same share of its size as `reference`, the same
/// body at another size or density. Strain under gravity goes as density × length / E.
double stiffnessFactor(const Scene& scene, const Scene& reference);

/// The scene with every E multiplied by `factor`, and the same damping ratios.
Scene stiffened(Scene scene, double factor);

}  // namespace elastune
