#pragma once

#include "core/mesh/surface.h"

namespace elastune {

/// The surface that a model under assets/ describes, such as "models/dinosaur.json".
Surface sculptedSurface(const std::string& assetName);

}  // namespace elastune
