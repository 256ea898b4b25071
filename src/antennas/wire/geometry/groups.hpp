#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

namespace creepwave::wires {

/// Numbers that are gathered into groups, each led by its least member.
class Groups {
 public:
  explicit Groups(std::size_t size) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), std::size_t{0});
  }

  std::size_t leader(std::size_t member) {
    while (parents_[member] != member) {
      member = parents_[member] = parents_[parents_[member]];
    }
    return member;
  }

  void unite(std::size_t a, std::size_t b) {
    a = leader(a);
    b = leader(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace creepwave::wires
