#pragma once

#include <sys/mman.h>

#include <cstdlib>
#include <new>
#include <vector>

namespace creepwave::python {

/// Memory that is written before it is read. Zeroing a block's buffers, and faulting them in by
/// small pages, would add a tenth to the time of a field.
template <class T>
struct ScratchAllocator {
  using value_type = T;

  T* allocate(std::size_t count) {
    constexpr std::size_t huge_page = 1 << 21;
    const std::size_t bytes = count * sizeof(T);
    const bool large = bytes >= huge_page / 4;
    const std::size_t rounded = (bytes + huge_page - 1) / huge_page * huge_page;
    void* memory = large ? std::aligned_alloc(huge_page, rounded) : std::malloc(bytes);
    if (memory == nullptr) {
      throw std::bad_alloc();
    }
#ifdef MADV_HUGEPAGE
    if (large) {
      madvise(memory, rounded, MADV_HUGEPAGE);
    }
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t /*count*/) { std::free(memory); }
  void construct(T* /*element*/) {}

  bool operator==(const ScratchAllocator&) const = default;
};

template <class T>
using Scratch = std::vector<T, ScratchAllocator<T>>;

}  // namespace creepwave::python
