#pragma once

#include "core/base/progress.h"
#include "core/io/volume/raw_mesh.h"
#include "core/model/shape.h"

namespace elastune {

/// Splits the cells into positive tets that meet face to face, and drops what cannot be simulated; each kind
/// of change is a note. The vertices keep their order, with any new ones after them, and the groups keep what
/// is left of their members. Throws InputError, naming the file, if no volume is left.
Shape cleanMesh(RawMesh raw, const std::string& fileName);

/// cleanMesh, or for a file that has faces and no solid cell, the solid within them. Throws InputError or
/// Cancelled.
Shape shapeFromCells(RawMesh raw, const std::string& fileName, Progress* progress = nullptr);

}  // namespace elastune
