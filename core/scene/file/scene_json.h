#pragma once

#include "core/base/json.h"
#include "core/scene/scene.h"

namespace elastune {

/// The format that is written, and the newest that is read.
constexpr int kSceneFormat = 3;

/// `folder` is where the scene file lies: mesh paths count from there. Throws InputError, naming the field.
Scene sceneFromJson(const JsonField& root, const std::filesystem::path& folder);

/// Reads back as the same scene, from a file in `folder`.
Json toJson(const Scene& scene, const std::filesystem::path& folder);

}  // namespace elastune
