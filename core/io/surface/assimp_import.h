#pragma once

#include <string_view>

#include "core/base/progress.h"
#include "core/io/surface/imported_surface.h"
#include "core/io/surface/polygons.h"

namespace elastune {

// Assimp can crash on a file, so each of these runs it isolated. They throw InputError or Cancelled.

/// The triangles of an FBX file with these bytes, each visible mesh wherever a node places it, and y up.
ImportedSurface importFbx(const std::string& fileName, std::string_view bytes, Progress* progress);

/// The polygons as triangles; they may be concave.
ImportedSurface importPolygons(const std::string& fileName, const Polygons& polygons, Progress* progress);

}  // namespace elastune
