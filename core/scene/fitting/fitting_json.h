#pragma once

#include "core/base/json.h"
#include "core/scene/fitting/fitting.h"

namespace elastune {

/// `folder` is where the scene file lies. Throws InputError, naming the field. A lab `file` is read in if it
/// can be, and else keeps its path.
Fitting fittingFromJson(const JsonField& field, const std::filesystem::path& folder);
Json toJson(const Fitting& fitting, const std::filesystem::path& folder);

}  // namespace elastune
