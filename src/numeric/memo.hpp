#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>

namespace creepwave {

/// Remembers the values of a pure function, for any number of threads. When full it starts again,
/// which costs time and changes no result.
template <class Key, class Value>
class Memo {
 public:
  explicit Memo(std::size_t capacity) : capacity_(capacity) {}

  /// `weight` is the share of the capacity that the value takes.
  template <class Make>
  std::shared_ptr<const Value> get(const Key& key, std::size_t weight, const Make& make) const {
    {
      const std::scoped_lock lock(mutex_);
      if (const auto found = values_.find(key); found != values_.end()) {
        return found->second;
      }
    }
    std::shared_ptr<const Value> value(new Value(make()));  // make_shared would need a move
    const std::scoped_lock lock(mutex_);
    if (load_ + weight > capacity_) {
      values_.clear();
      load_ = 0;
    }
    load_ += weight;
    return values_.emplace(key, std::move(value)).first->second;
  }

 private:
  std::size_t capacity_;
  mutable std::mutex mutex_;
  mutable std::map<Key, std::shared_ptr<const Value>> values_;
  mutable std::size_t load_ = 0;
};

}  // namespace creepwave
