#pragma once

#include <event2/event.h>
#include <unistd.h>

#include <cerrno>
#include <memory>
#include <system_error>

namespace creepwave::cli::explore {

template <auto release>
struct Releaser {
  void operator()(auto* handle) const { release(handle); }
};

/// Owns what a C library made.
template <typename Type, auto release>
using Handle = std::unique_ptr<Type, Releaser<release>>;

using Event = Handle<event, event_free>;

[[noreturn]] inline void throw_system_error(const char* action) {
  throw std::system_error(errno, std::generic_category(), action);
}

/// Calls `callback` whenever the descriptor or signal `number` is ready.
inline Event watch(event_base* loop, int number, short kind, event_callback_fn callback,
                   void* context) {
  Event result(event_new(loop, number, static_cast<short>(kind | EV_PERSIST), callback, context));
  if (!result || event_add(result.get(), nullptr) != 0) {
    throw_system_error("cannot wait for an event");
  }
  return result;
}

/// Owns a file descriptor.
class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  [[nodiscard]] int get() const { return number_; }

  void reset(int number = -1) {
    if (number_ >= 0) {
      close(number_);
    }
    number_ = number;
  }

 private:
  int number_ = -1;
};

}  // namespace creepwave::cli::explore
