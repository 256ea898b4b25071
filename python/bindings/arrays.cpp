#include "arrays.hpp"

#include <algorithm>

namespace creepwave::python {

bool Buffer::open(nb::handle array, int flags, std::size_t element_size) noexcept {
  if (PyObject_GetBuffer(array.ptr(), &view_, flags) != 0) {
    PyErr_Clear();
    return false;
  }
  return std::cmp_equal(view_.itemsize, element_size);
}

std::size_t Buffer::size() const { return static_cast<std::size_t>(view_.len / view_.itemsize); }

std::size_t Buffer::length(int axis) const {
  return axis < rank() ? static_cast<std::size_t>(view_.shape[rank() - 1 - axis]) : 1;
}

std::ptrdiff_t Buffer::stride(int axis) const {
  return length(axis) == 1 ? 0 : view_.strides[rank() - 1 - axis];
}

Walk Walk::over(std::initializer_list<const Buffer*> inputs) {
  int rank = 0;
  for (const Buffer* input : inputs) {
    rank = std::max(rank, input->rank());
  }
  std::vector<Axis> axes;
  std::ptrdiff_t elements = 1;
  for (int index = 0; index < rank; ++index) {
    Axis axis{1, {.result = elements}};
    std::size_t k = 0;
    for (const Buffer* input : inputs) {
      axis.length = input->length(index) == 1 ? axis.length : input->length(index);
      axis.step.input.at(k++) = input->stride(index);
    }
    if (axis.length != 1) {
      axes.push_back(axis);
      elements *= static_cast<std::ptrdiff_t>(axis.length);
    }
  }
  return Walk(std::move(axes));
}

std::size_t Walk::size() const {
  std::size_t size = 1;
  for (const Axis& axis : axes_) {
    size *= axis.length;
  }
  return size;
}

Walk::Place Walk::place(std::size_t index) const {
  Place place;
  for (const Axis& axis : axes_) {
    place.add(axis.step, static_cast<std::ptrdiff_t>(index % axis.length));
    index /= axis.length;
  }
  return place;
}

}  // namespace creepwave::python
