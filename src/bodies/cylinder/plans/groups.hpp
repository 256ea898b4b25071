#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "bodies/cylinder/methods/unit_field.hpp"

namespace creepwave {

/// Points sorted by a key in linear time, so that each SIMD vector holds like work.
/// Groups come in the order of their first points, and points keep their order.
class Groups {
 public:
  struct Group {
    std::uint64_t key;
    std::span<const Index> members;
  };

  template <class KeyOf>
  Groups(std::span<const Index> points, const KeyOf& key_of) : sorted_(points.size()) {
    const std::size_t mask = std::bit_ceil(points.size() + 1) - 1;
    const int shift = std::countl_zero(std::uint64_t{mask} | 1);  // the leading bits are mixed best
    std::vector<Index> slots(mask + 1);  // an open hash table of group numbers plus one
    std::vector<Index> ends;
    // A run of one key counts and moves as a whole.
    std::vector<std::pair<Index, Index>> runs;
    runs.reserve(points.size());
    std::uint64_t next = points.empty() ? 0 : key_of(points.front());
    for (std::size_t first = 0, end = 0; first < points.size(); first = end) {
      const std::uint64_t key = next;
      while (++end < points.size() && (next = key_of(points[end])) == key) {
      }
      std::size_t slot = (key * 0x9E3779B97F4A7C15 >> shift) & mask;
      while (slots[slot] != 0 && groups_[slots[slot] - 1].key != key) {
        slot = (slot + 1) & mask;
      }
      if (slots[slot] == 0) {
        groups_.push_back({key, {}});
        ends.push_back(0);
        slots[slot] = static_cast<Index>(groups_.size());
      }
      ends[slots[slot] - 1] += runs.emplace_back(slots[slot] - 1, end - first).second;
    }
    Index start = 0;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      const Index count = ends[group];
      groups_[group].members = std::span(sorted_).subspan(start, count);
      ends[group] = start;
      start += count;
    }
    const Index* from = points.data();
    for (const auto& [group, length] : runs) {
      Index* const to = &sorted_[ends[group]];
      ends[group] += length;
      for (Index k = 0; k < length; ++k) {
        to[k] = *from++;
      }
    }
  }

  Groups(const Groups&) = delete;
  Groups& operator=(const Groups&) = delete;

  [[nodiscard]] auto begin() const { return groups_.begin(); }
  [[nodiscard]] auto end() const { return groups_.end(); }

 private:
  std::vector<Index> sorted_;
  std::vector<Group> groups_;
};

}  // namespace creepwave
