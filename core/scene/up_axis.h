#pragma once

#include "core/mesh/model.h"
#include "core/scene/scene.h"

namespace elastune {

/// "y", "z", "x", "-y", "-z", "-x": the names in files, in the order of UpAxis.
std::vector<std::string> upAxisNames();

/// A point of a file after the shortest rotation that takes `up` to +y. For −y that is about x.
Vec3 turnedUp(const Vec3& point, UpAxis up);

/// The inverse of turnedUp.
Vec3 turnedBack(const Vec3& point, UpAxis up);

/// Turns and scales a model from its file's frame into the scene's. The numbering stays.
void placeModel(Model& model, UpAxis up, double scale);

}  // namespace elastune
