// A SIMD vector of doubles that reads like a number. Compiled once for each Highway target.

#if defined(CREEPWAVE_PACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_PACK_INL
#undef CREEPWAVE_PACK_INL
#else
#define CREEPWAVE_PACK_INL
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "numeric/split_constant.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr std::size_t widest_lanes = hn::MaxLanes(hn::ScalableTag<double>());

// A vector of few lanes may still fill a whole register, and need its alignment.
template <std::size_t N>
struct alignas(std::max(N * sizeof(double), alignof(hn::Vec<hn::CappedTag<double, N>>))) Pack {
  using Tag = hn::CappedTag<double, N>;
  using Mask = hn::Mask<Tag>;
  using Base = Pack;
  static constexpr std::size_t lanes = N;
  static constexpr bool extended = false;
  /// The relative error of one operation.
  static constexpr double unit_roundoff = 0x1p-53;

  hn::Vec<Tag> raw;

  Pack() = default;
  HWY_INLINE Pack(double value) : raw(hn::Set(Tag(), value)) {}
  HWY_INLINE explicit Pack(SplitConstant value) : Pack(value.high) {}
  HWY_INLINE explicit Pack(hn::Vec<Tag> vector) : raw(vector) {}

  HWY_INLINE static Pack load(const double* from) { return Pack(hn::LoadU(Tag(), from)); }
  HWY_INLINE static Pack from_parts(Pack high, Pack /*low*/) { return high; }

  /// Lane i is `value_of(i)`.
  template <class Function>
  HWY_INLINE static Pack generate(const Function& value_of) {
    std::array<double, N> values;
    for (std::size_t lane = 0; lane < N; ++lane) {
      values[lane] = value_of(lane);
    }
    return load(values.data());
  }

  HWY_INLINE void store(double* to) const { hn::StoreU(raw, Tag(), to); }

  [[nodiscard]] HWY_INLINE std::array<double, N> values() const {
    std::array<double, N> result;
    store(result.data());
    return result;
  }
};

using Single = Pack<1>;
using Wide = Pack<widest_lanes>;

// Free templates, not friends: GCC compiles a friend without the target's instruction set.
#define CREEPWAVE_PACK_OPERATOR(symbol, Operation)           \
  template <std::size_t N>                                   \
  HWY_INLINE Pack<N> operator symbol(Pack<N> a, Pack<N> b) { \
    return Pack<N>(hn::Operation(a.raw, b.raw));             \
  }                                                          \
  template <std::size_t N>                                   \
  HWY_INLINE Pack<N> operator symbol(Pack<N> a, double b) {  \
    return a symbol Pack<N>(b);                              \
  }                                                          \
  template <std::size_t N>                                   \
  HWY_INLINE Pack<N> operator symbol(double a, Pack<N> b) {  \
    return Pack<N>(a) symbol b;                              \
  }
CREEPWAVE_PACK_OPERATOR(+, Add)
CREEPWAVE_PACK_OPERATOR(-, Sub)
CREEPWAVE_PACK_OPERATOR(*, Mul)
CREEPWAVE_PACK_OPERATOR(/, Div)
#undef CREEPWAVE_PACK_OPERATOR

template <std::size_t N>
HWY_INLINE Pack<N> operator-(Pack<N> a) {
  return Pack<N>(hn::Neg(a.raw));
}

/// a b + c
template <std::size_t N>
HWY_INLINE Pack<N> mul_add(Pack<N> a, Pack<N> b, Pack<N> c) {
  return Pack<N>(hn::MulAdd(a.raw, b.raw, c.raw));
}

/// a b - c
template <std::size_t N>
HWY_INLINE Pack<N> mul_sub(Pack<N> a, Pack<N> b, Pack<N> c) {
  return Pack<N>(hn::MulSub(a.raw, b.raw, c.raw));
}

/// c - a b
template <std::size_t N>
HWY_INLINE Pack<N> neg_mul_add(Pack<N> a, Pack<N> b, Pack<N> c) {
  return Pack<N>(hn::NegMulAdd(a.raw, b.raw, c.raw));
}

template <std::size_t N>
HWY_INLINE Pack<N> abs(Pack<N> a) {
  return Pack<N>(hn::Abs(a.raw));
}

template <std::size_t N>
HWY_INLINE Pack<N> sqrt(Pack<N> a) {
  return Pack<N>(hn::Sqrt(a.raw));
}

template <std::size_t N>
HWY_INLINE Pack<N> round(Pack<N> a) {
  return Pack<N>(hn::Round(a.raw));
}

template <std::size_t N>
HWY_INLINE Pack<N> max(Pack<N> a, Pack<N> b) {
  return Pack<N>(hn::Max(a.raw, b.raw));
}

template <std::size_t N>
HWY_INLINE Pack<N> min(Pack<N> a, Pack<N> b) {
  return Pack<N>(hn::Min(a.raw, b.raw));
}

template <std::size_t N>
HWY_INLINE typename Pack<N>::Mask operator<(Pack<N> a, double b) {
  return hn::Lt(a.raw, Pack<N>(b).raw);
}

template <std::size_t N>
HWY_INLINE typename Pack<N>::Mask equals(Pack<N> a, double b) {
  return hn::Eq(a.raw, Pack<N>(b).raw);
}

template <std::size_t N>
HWY_INLINE Pack<N> select(typename Pack<N>::Mask mask, Pack<N> yes, Pack<N> no) {
  return Pack<N>(hn::IfThenElse(mask, yes.raw, no.raw));
}

template <std::size_t N>
HWY_INLINE double first_lane(Pack<N> a) {
  return hn::GetLane(a.raw);
}

template <std::size_t N>
HWY_INLINE double largest(Pack<N> a) {
  return hn::GetLane(hn::MaxOfLanes(typename Pack<N>::Tag(), a.raw));
}

template <std::size_t N>
HWY_INLINE double smallest(Pack<N> a) {
  return hn::GetLane(hn::MinOfLanes(typename Pack<N>::Tag(), a.raw));
}

/// The value in double precision, and what that leaves out.
template <std::size_t N>
HWY_INLINE Pack<N> leading(Pack<N> a) {
  return a;
}

template <std::size_t N>
HWY_INLINE Pack<N> trailing(Pack<N> /*a*/) {
  return 0.0;
}

/// The product with a power of two, which is exact.
template <std::size_t N>
HWY_INLINE Pack<N> scaled(Pack<N> a, Pack<N> power) {
  return a * power;
}

/// 2^exponent for a whole exponent. Zero below 2^-1022, so that no lane turns subnormal.
template <std::size_t N>
HWY_INLINE Pack<N> power_of_two(Pack<N> exponent) {
  const typename Pack<N>::Tag tag;
  const Pack<N> biased = min(max(exponent, Pack<N>(-1023.0)), Pack<N>(1024.0)) + (0x1p52 + 1023);
  const auto bits = hn::BitCast(hn::RebindToUnsigned<decltype(tag)>(), biased.raw);
  return Pack<N>(hn::BitCast(tag, hn::ShiftLeft<52>(bits)));
}

/// The same, but zero below 2^least, for a factor whose products must not turn subnormal either.
template <std::size_t N>
HWY_INLINE Pack<N> power_of_two(Pack<N> exponent, double least) {
  return select(exponent < least, Pack<N>(0.0), power_of_two(exponent));
}

/// floor(log2(a)) for a positive a.
template <std::size_t N>
HWY_INLINE Pack<N> binary_exponent(Pack<N> a) {
  const typename Pack<N>::Tag tag;
  const auto bits = hn::ShiftRight<52>(hn::BitCast(hn::RebindToUnsigned<decltype(tag)>(), a.raw));
  return Pack<N>(hn::Or(hn::BitCast(tag, bits), Pack<N>(0x1p52).raw)) - (0x1p52 + 1023);
}

/// 2^-binary_exponent(a), with a shorter wait.
template <std::size_t N>
HWY_INLINE Pack<N> normalising_power(Pack<N> a) {
  const typename Pack<N>::Tag tag;
  const hn::RebindToUnsigned<decltype(tag)> bits;
  const auto exponent = hn::And(hn::BitCast(bits, a.raw), hn::Set(bits, std::uint64_t{2047} << 52));
  return Pack<N>(hn::BitCast(tag, hn::Sub(hn::Set(bits, std::uint64_t{2046} << 52), exponent)));
}

template <std::size_t N>
HWY_INLINE Pack<N> log(Pack<N> a) {
  return Pack<N>(hn::Log(typename Pack<N>::Tag(), a.raw));
}

template <std::size_t N>
HWY_INLINE Pack<N> atan(Pack<N> a) {
  return Pack<N>(hn::Atan(typename Pack<N>::Tag(), a.raw));
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
