#pragma once

#include <filesystem>

#include "core/base/progress.h"
#include "core/io/surface/polygons.h"
#include "core/model/shape.h"

namespace elastune {

/// The solid in a surface file with these bytes. `format` is the usual extension of what the bytes are, in
/// lower case: .obj, .stl, .ply, .off, .gltf, .glb, .fbx or .dae. Throws InputError or Cancelled.
Shape parseSurfaceFile(const std::filesystem::path& path, std::string_view format, std::string bytes,
                       Progress* progress = nullptr);

/// The same for the faces of any other file.
Shape shapeOfPolygons(const std::string& fileName, const Polygons& polygons, Progress* progress = nullptr);

}  // namespace elastune
