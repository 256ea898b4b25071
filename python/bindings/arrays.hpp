#pragma once

// NumPy arrays and scalars, through the buffer protocol: it is quick to open, and takes strides
// that are not multiples of the element. The Python side converts types and allocates results.

#include <nanobind/nanobind.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

namespace creepwave::python {

namespace nb = nanobind;

/// Holds an array's memory in place. Made and destroyed with the GIL held.
class Buffer {
 public:
  Buffer() = default;
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { PyBuffer_Release(&view_); }

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] int rank() const { return view_.ndim; }

  /// Axes count from the last, as broadcasting aligns them. One that is absent has length 1.
  [[nodiscard]] std::size_t length(int axis) const;
  /// In bytes; 0 along an axis that is broadcast.
  [[nodiscard]] std::ptrdiff_t stride(int axis) const;

 protected:
  bool open(nb::handle array, int flags, std::size_t element_size) noexcept;
  [[nodiscard]] char* bytes() const { return static_cast<char*>(view_.buf); }

 private:
  Py_buffer view_{};
};

/// An argument, with any strides.
template <class T>
class Input : public Buffer {
 public:
  bool open(nb::handle array) noexcept { return Buffer::open(array, PyBUF_STRIDES, sizeof(T)); }

  [[nodiscard]] T at(std::ptrdiff_t byte_offset) const {
    T value;
    std::memcpy(&value, bytes() + byte_offset, sizeof(T));
    return value;
  }
};

/// A result, in C order.
template <class T>
class Output : public Buffer {
 public:
  bool open(nb::handle array) noexcept { return Buffer::open(array, PyBUF_CONTIG, sizeof(T)); }

  T& operator[](std::size_t index) const { return reinterpret_cast<T*>(bytes())[index]; }
};

/// Up to three inputs, stepped through together in the C order of their broadcast shape.
class Walk {
 public:
  /// Byte offsets in the inputs, and the index in a result.
  struct Place {
    std::array<std::ptrdiff_t, 3> input{};
    std::ptrdiff_t result = 0;

    void add(const Place& step, std::ptrdiff_t times) {
      // Written out, which keeps a place in registers at -O2.
      input = {input[0] + times * step.input[0], input[1] + times * step.input[1],
               input[2] + times * step.input[2]};
      result += times * step.result;
    }
  };

  struct Axis {
    std::size_t length;
    Place step;
  };

  /// `axes` run from the fastest to the slowest.
  explicit Walk(std::vector<Axis> axes = {}) : axes_(std::move(axes)) {}
  /// The Python side has checked that the shapes broadcast.
  static Walk over(std::initializer_list<const Buffer*> inputs);

  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Place place(std::size_t index) const;

  /// Calls `visit(place)` for `count` elements from `first`.
  template <class Visit>
  void visit(std::size_t first, std::size_t count, const Visit& visit) const {
    const Axis row = axes_.empty() ? Axis{1, {}} : axes_.front();
    for (const std::size_t last = first + count; first < last;) {
      const std::size_t row_end = std::min(last, (first / row.length + 1) * row.length);
      for (Place here = place(first); first < row_end; ++first, here.add(row.step, 1)) {
        visit(here);
      }
    }
  }

 private:
  std::vector<Axis> axes_;
};

/// The elements in C order.
template <class T>
std::vector<T> to_vector(const Input<T>& array) {
  std::vector<T> values;
  values.reserve(array.size());
  Walk::over({&array}).visit(0, array.size(), [&](const Walk::Place& place) {
    values.push_back(array.at(place.input[0]));
  });
  return values;
}

/// Lets a bound function take `const Input<T>&` and `const Output<T>&`.
template <class Array>
struct ArrayCaster {
  static constexpr auto Name = nb::detail::const_name("numpy.ndarray");
  using Value = Array;
  template <class>
  using Cast = const Array&;

  template <class Flags>
  bool from_python(nb::handle array, Flags /*flags*/, nb::detail::cleanup_list* /*list*/) noexcept {
    return value.open(array);
  }
  explicit operator const Array&() const { return value; }

  Array value;
};

}  // namespace creepwave::python

template <class T>
struct nanobind::detail::type_caster<creepwave::python::Input<T>>
    : creepwave::python::ArrayCaster<creepwave::python::Input<T>> {};

template <class T>
struct nanobind::detail::type_caster<creepwave::python::Output<T>>
    : creepwave::python::ArrayCaster<creepwave::python::Output<T>> {};
