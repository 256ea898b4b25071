#include <fmt/format.h>

#include <cmath>

#include "creepwave/field.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/plans/polar_points.cpp"
#include <hwy/foreach_target.h>

// This follows foreach_target.h, which compiles it again for each target.
#include "numeric/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

HWY_INLINE void convert_vector(const double* from_x, const double* from_y, Point* to) {
  const Wide x = Wide::load(from_x);
  const Wide y = Wide::load(from_y);
  const Wide rho = sqrt(mul_add(x, x, y * y));
  const Wide octant = atan(min(abs(x), abs(y)) / max(abs(x), abs(y)));
  const auto is_steep = abs(x) - abs(y) < 0.0;
  const Wide quarters = select(is_steep, Wide(1.0), select(x < 0.0, Wide(2.0), Wide(0.0)));
  const Wide rest = select(hn::Xor(is_steep, x < 0.0), -octant, octant);
  const Wide phi = quarters * split_half_pi.high + (quarters * split_half_pi.low + rest);
  std::array<double, 2 * Wide::lanes> pairs;
  hn::StoreInterleaved2(rho.raw, hn::CopySign(phi.raw, y.raw), Wide::Tag(), pairs.data());
  for (std::size_t lane = 0; lane < Wide::lanes; ++lane) {
    to[lane] = {pairs[2 * lane], pairs[2 * lane + 1]};
  }
}

void convert_points(std::span<const double> x, std::span<const double> y, std::span<Point> points) {
  const std::size_t whole = points.size() / Wide::lanes * Wide::lanes;
  for (std::size_t i = 0; i < whole; i += Wide::lanes) {
    convert_vector(&x[i], &y[i], &points[i]);
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    // The squares may have left the range of a double.
    if (i >= whole || !(points[i].rho > 1e-150 && points[i].rho < 1e150)) {
      points[i] = {std::hypot(x[i], y[i]), std::atan2(y[i], x[i])};
    }
  }
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(convert_points);

void polar_points(std::span<const double> x, std::span<const double> y, std::span<Point> points) {
  if (x.size() != points.size() || y.size() != points.size()) {
    throw InputError(fmt::format("{} values of x and {} of y, but room for {} points", x.size(),
                                 y.size(), points.size()));
  }
  HWY_DYNAMIC_DISPATCH(convert_points)(x, y, points);
}

}  // namespace creepwave
#endif
