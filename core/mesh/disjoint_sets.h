#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace elastune {

/// Union-find over 0 … count − 1. A set is named by its smallest member.
class DisjointSets {
 public:
  explicit DisjointSets(size_t count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

  int find(int item) {
    while (parent_[item] != item) {
      parent_[item] = parent_[parent_[item]];
      item = parent_[item];
    }
    return item;
  }

  void merge(int a, int b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

  /// Per item, the number of its set, counted from 0 in order of first appearance.
  std::vector<int> labels() {
    std::vector<int> result(parent_.size());
    int count = 0;
    for (int item = 0; item < static_cast<int>(result.size()); ++item) {
      const int root = find(item);
      result[item] = root == item ? count++ : result[root];
    }
    return result;
  }

 private:
  std::vector<int> parent_;
};

}  // namespace elastune
