#pragma once

#include "core/base/json.h"
#include "core/scene/placement.h"

namespace elastune {

/// All that is known of one key of a scene file. `folder` is where the file lies: paths count from there.
struct SceneKey {
  using Place = std::function<void(const Placement&, Scene&)>;

  std::string name;
  /// Throws InputError, naming the field.
  std::function<void(const JsonField&, const std::filesystem::path& folder, Scene&)> read;
  /// Null to leave the key out.
  std::function<Json(const Scene&, const std::filesystem::path& folder)> write;
  /// Makes the value follow the body as that is turned and scaled. Empty if the value stays.
  Place place;
};

/// In the order in which they are read and written.
const std::vector<SceneKey>& sceneKeys();

/// As in a scene file.
std::string elementName(Element element);

}  // namespace elastune
