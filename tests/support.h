#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace elastune::test {

/// A file under tests/.
std::filesystem::path fixture(const std::string& relative);

/// A public mesh or curve, which is not part of the project. Reports a skip where it is absent.
std::optional<std::filesystem::path> publicData(const std::string& relative);

}  // namespace elastune::test
