#pragma once

#include "core/scene/models.h"

namespace elastune {

/// Opens a scene file (.json) or a bare mesh, with its model. Throws InputError or Cancelled.
LoadedScene openFile(const std::filesystem::path& path, Progress* progress = nullptr);

}  // namespace elastune
