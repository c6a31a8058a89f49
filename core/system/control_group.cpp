#include "core/system/control_group.h"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <vector>

#include "core/system/kernel_figure.h"

namespace elastune {
namespace {

namespace fs = std::filesystem;

bool commaListHas(const std::string& list, const std::string& item) {
  return ("," + list + ",").find("," + item + ",") != std::string::npos;
}

/// In mountinfo, a space or a backslash in a path is a backslash and three octal digits.
fs::path unescapedPath(std::string text) {
  for (size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 1))
    text.replace(at, 4, 1, static_cast<char>(std::strtol(text.substr(at + 1, 3).c_str(), nullptr, 8)));
  return text;
}

/// This process's group in the hierarchy of a version 1 controller, or of version 2 if `controller` is empty.
fs::path ownGroup(const fs::path& root, const std::string& controller) {
  std::ifstream lines(root / "proc/self/cgroup");
  std::string id, controllers, group;
  while (std::getline(lines, id, ':') && std::getline(lines, controllers, ':') &&
         std::getline(lines, group)) {
    if (commaListHas(controllers, controller)) return group;
  }
  return {};
}

/// The folders of this process's group and of the groups above it, in both versions.
std::vector<fs::path> groupFolders(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    std::istringstream fields(line);
    std::string skipped, top, mountPoint, type, options;
    fields >> skipped >> skipped >> skipped >> top >> mountPoint;
    while (fields >> skipped && skipped != "-") {
    }
    fields >> type >> skipped >> options;
    if (type != "cgroup2" && (type != "cgroup" || !commaListHas(options, controller))) continue;
    // A container mounts only the part of the hierarchy from `top` down.
    const fs::path below =
        ownGroup(root, type == "cgroup" ? controller : "").lexically_relative(unescapedPath(top));
    if (below.empty() || *below.begin() == "..") continue;
    folders.push_back(root / unescapedPath(mountPoint).relative_path());
    for (const fs::path& name : below) folders.push_back(folders.back() / name);
  }
  return folders;
}

}  // namespace

double controlGroupCores(const fs::path& root) {
  double cores = HUGE_VAL;
  for (const fs::path& folder : groupFolders(root, "cpu")) {
    // Without a limit, the quota is -1 in version 1 and "max" in version 2.
    double quota = kernelFigure(folder / "cpu.cfs_quota_us").value_or(0);
    double period = kernelFigure(folder / "cpu.cfs_period_us").value_or(0);
    std::ifstream(folder / "cpu.max") >> quota >> period;
    if (quota > 0 && period > 0) cores = std::min(cores, quota / period);
  }
  return cores;
}

double controlGroupRoom(const fs::path& root) {
  double room = HUGE_VAL;
  for (const fs::path& folder : groupFolders(root, "memory")) {
    const fs::path statistics = folder / "memory.stat";
    const auto limitTo = [&](std::optional<double> limit, const std::string& usageKey) {
      if (limit) room = std::min(room, *limit - kernelFigure(statistics, usageKey).value_or(0));
    };
    limitTo(kernelFigure(folder / "memory.max"), "anon");
    // Version 1 also tells the limit of groups above the mounted ones.
    limitTo(kernelFigure(folder / "memory.limit_in_bytes"), "total_rss");
    limitTo(kernelFigure(statistics, "hierarchical_memory_limit"), "total_rss");
  }
  return std::max(room, 0.0);
}

}  // namespace elastune
