#include "assets/assets.h"

#include <map>

namespace elastune {
namespace {

const std::map<std::string, std::string_view>& table() {
  using namespace std::string_view_literals;
  static const std::map<std::string, std::string_view> files = {
#include "asset_table.inc"
  };
  return files;
}

}  // namespace

std::string_view asset(const std::string& name) { return table().at(name); }

std::vector<std::string> assetNames(std::string_view prefix) {
  std::vector<std::string> names;
  for (const auto& [name, bytes] : table()) {
    if (name.starts_with(prefix)) names.push_back(name);
  }
  return names;
}

}  // namespace elastune
