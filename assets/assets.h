#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace elastune {

/// The bytes of a file under assets/, such as "shaders/body.vert". They are built into the program.
/// An unknown name is a bug and throws std::out_of_range.
std::string_view asset(const std::string& name);

/// The sorted names of the assets that start with `prefix`.
std::vector<std::string> assetNames(std::string_view prefix);

}  // namespace elastune
