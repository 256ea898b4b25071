#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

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
      if (const auto found = values_->find(key); found != values_->end()) {
        return found->second;
      }
    }
    std::shared_ptr<const Value> value(new Value(make()));  // make_shared would need a move
    const std::scoped_lock lock(mutex_);
    if (load_ + weight > capacity_) {
      values_ = std::make_shared<Map>();
      load_ = 0;
    }
    load_ += weight;
    return values_->emplace(key, std::move(value)).first->second;
  }

  struct Known {
    /// Null where a value has yet to be made.
    std::vector<const Value*> values;
    std::shared_ptr<const void> owner;
  };

  /// Looks up many at once, since threads that take the lock for each keep one another waiting.
  template <class Items, class KeyOf>
  Known known(const Items& items, const KeyOf& key_of) const {
    const std::scoped_lock lock(mutex_);
    Known result{{}, values_};
    for (const auto& item : items) {
      const auto found = values_->find(std::invoke(key_of, item));
      result.values.push_back(found == values_->end() ? nullptr : found->second.get());
    }
    return result;
  }

 private:
  using Map = std::map<Key, std::shared_ptr<const Value>>;

  std::size_t capacity_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<Map> values_ = std::make_shared<Map>();
  mutable std::size_t load_ = 0;
};

}  // namespace creepwave
