#pragma once

#include <set>
#include <string>
#include <vector>

namespace elastune {

// A VTK file can hold a group as an array of 0 and 1, whose name is one of these and then the
// group's.
constexpr const char* kRegionPrefix = "region:";
constexpr const char* kCellSetPrefix = "cells:";
constexpr const char* kNodeSetPrefix = "nodes:";

/// Makes a file's names for its groups fit to show and to select by.
class GroupNames {
 public:
  /// `name` as short, printable UTF-8 that differs in more than case from all that were claimed before: if
  /// it is taken, "name (`kind`)" or "name (`kind` 2)".
  std::string claim(std::string_view name, const std::string& kind);

 private:
  std::set<std::string> taken_;
};

/// Adds the note "`heading`: a, b, c and 5 more.", unless there are no names.
void noteNames(std::vector<std::string>& notes, const std::string& heading, std::vector<std::string> names);

}  // namespace elastune
