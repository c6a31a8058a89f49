#pragma once

#include "core/scene/models.h"

namespace elastune {

/// Opens a scene file (.json), example:NAME or a bare mesh, with its model. Throws InputError or Cancelled.
LoadedScene openFile(const std::filesystem::path& path, Progress* progress = nullptr);

/// Every extension that openFile takes, in lower case and with its dot: ".json" first, then the meshes'.
std::vector<std::string> openableExtensions();

/// A scene file without its model. Throws InputError.
Scene readSceneFile(const std::filesystem::path& path);

/// A material file, or else the text of a material as parseMaterial takes it. Throws InputError.
MaterialSpec openMaterial(const std::string& fileOrText);

}  // namespace elastune
