#pragma once

#include "core/base/progress.h"
#include "core/io/surface/polygons.h"

namespace elastune {

/// The faces of a Collada 1.4 or 1.5 file, each visible mesh wherever a node or its skin places it, in metres
/// and with y up. Throws InputError or Cancelled.
Polygons scanCollada(const std::string& fileName, std::string_view bytes, Progress* progress = nullptr);

}  // namespace elastune
