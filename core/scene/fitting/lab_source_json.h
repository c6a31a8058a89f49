#pragma once

#include "core/base/json.h"
#include "core/io/lab/lab_source.h"

namespace elastune {

/// From the `name` of a scene's measurement, and its `text` or `sheets`. Throws InputError, naming the field.
LabSource labSourceFromJson(const JsonField& measurement);
/// An object with those keys.
Json toJson(const LabSource& source);

}  // namespace elastune
