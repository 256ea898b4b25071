#include "support/arb_radial.hpp"

#include <algorithm>

namespace creepwave::testing {
namespace {

/// J by Miller's method, scaled by exp(-i z) = J0 + 2 sum of (-i)^m Jm.
std::vector<Float> bessel_orders(const Float& z, std::size_t top) {
  const Float step = 2.0 / z;
  const Float turn = Complex(0, -1);
  const double size = std::abs(z.value());
  const auto order = static_cast<double>(top);
  const double damped = std::sqrt(order * order + 240 * size * size / std::abs(z.value().imag()));
  const double start = damped < size ? damped : std::max(order, size) + 21 * std::cbrt(size);
  std::vector<Float> j(top + 1);
  Float above;
  Float current = 1.0;
  Float sum;
  for (auto m = static_cast<std::size_t>(start) + 25; m > 0; --m) {
    sum = turn * (sum + current);
    above = static_cast<double>(m) * step * current - above;
    std::swap(above, current);
    if (m <= top + 1) {
      j[m - 1] = current;
    }
  }
  const Float unit = Float(exp((turn * z).big())) / (current + 2.0 * sum);
  for (Float& value : j) {
    value = unit * value;
  }
  return j;
}

/// H1 / H0, by the continued fraction of K1 / K0 at -i z. Arb's own functions take ten times
/// longer.
Float hankel_ratio(const Float& z) {
  const Float turn = Complex(0, -1);
  const double size = std::abs(z.value());
  if (size < 2) {
    return arb_hankel1(1.0, z.big(), Float::bits) / arb_hankel1(0.0, z.big(), Float::bits);
  }
  const Float w = turn * z;
  Float above;
  Float current = 1.0;
  for (int n = 35 + static_cast<int>(520 / size); n > 0; --n) {
    above = 2.0 * (w + static_cast<double>(n)) * current - (n + 0.5) * (n + 0.5) * above;
    std::swap(above, current);
  }
  return turn * (0.5 + w - 0.25 * above / current) / w;
}

/// The first term of Hankel's expansion (DLMF 10.17.5 and 6), which is out by m^2 / z.
std::vector<Radial> far_radial_functions(const Float& z, std::size_t orders) {
  const Float unit = Complex(0, 1);
  const Big size = sqrt(2.0 / (Big::pi() * z.big()));
  const Big wave = exp(unit.big() * (z.big() - Big::pi() / 4.0));
  const Float scale = Big::pi() / (2.0 * unit.big());
  Float outward = size * wave;
  Float inward = size / wave;
  std::vector<Radial> result;
  result.reserve(orders);
  for (std::size_t m = 0; m < orders; ++m) {
    result.push_back({0.5 * (outward + inward), 0.5 * unit * z * (outward - inward),
                      scale * outward, scale * unit * z * outward});
    outward = -(unit * outward);
    inward = unit * inward;
  }
  return result;
}

}  // namespace

std::vector<Radial> radial_functions(const Float& z, std::size_t orders) {
  if (std::abs(z.value()) > 1e25) {
    return far_radial_functions(z, orders);
  }
  const std::vector<Float> j = bessel_orders(z, orders);
  const Float ratio = hankel_ratio(z);
  const Float step = 2.0 / z;
  Float h = 1.0 / (z * (j[1] - j[0] * ratio));
  Float next = ratio * h;
  std::vector<Radial> result;
  result.reserve(orders);
  for (std::size_t m = 0; m < orders; ++m) {
    const Float order = static_cast<double>(m);
    result.push_back({j[m], order * j[m] - z * j[m + 1], h, order * h - z * next});
    h = static_cast<double>(m + 1) * step * next - h;
    std::swap(h, next);
  }
  return result;
}

}  // namespace creepwave::testing
