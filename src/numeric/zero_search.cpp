#include "numeric/zero_search.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "numeric/dual.hpp"

namespace creepwave {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

struct GaveUp {};

struct Node {
  Complex at;
  LogSample sample;
};

/// The number of zeros in a rectangle, and roughly their sum.
struct Census {
  long count = 0;
  Complex sum;
};

class Search {
 public:
  Search(const LogFunction& function, std::size_t& budget) : function_(function), budget_(budget) {}

  [[nodiscard]] Census census(const Rectangle& box) {
    const std::array<Node, 4> corners{node({box.left, box.bottom}), node({box.right, box.bottom}),
                                      node({box.right, box.top}), node({box.left, box.top})};
    const Complex centre = (corners[0].at + corners[2].at) / 2.0;
    Integrals total;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      integrate(corners[i], corners[(i + 1) % corners.size()], centre, total);
    }
    const long count = std::lround(total.change.imag() / two_pi);
    return {count, total.moment / Complex(0, two_pi) + static_cast<double>(count) * centre};
  }

  /// Adds to `zeros` those of the census that it lacks.
  void complete(const Rectangle& box, const Census& all, std::vector<Complex>& zeros) {
    Census missing = all;
    for (const Complex zero : zeros) {
      if (box.holds(zero)) {
        missing = {missing.count - 1, missing.sum - zero};
      }
    }
    const double width = box.right - box.left;
    const double height = box.top - box.bottom;
    if (missing.count == 0) {
      return;
    }
    if (missing.count < 0 || width + height < 1e-9 * (1 + box.right)) {
      throw GaveUp{};
    }
    if (missing.count == 1) {
      const std::optional<Complex> zero = polished(box, missing.sum);
      if (zero && std::ranges::none_of(zeros, [&](Complex other) {
            return modulus(other - *zero) < 1e-10 * (1 + modulus(other));
          })) {
        zeros.push_back(*zero);
        return;
      }
    }
    constexpr double share = 0.4913;  // off the middle, where zeros of a symmetric case would lie
    Rectangle first = box;
    Rectangle second = box;
    if (width > height) {
      first.right = second.left = box.left + share * width;
    } else {
      first.top = second.bottom = box.bottom + share * height;
    }
    const Census part = census(first);
    complete(first, part, zeros);
    complete(second, all.count == part.count ? Census{} : census(second), zeros);
  }

 private:
  struct Integrals {
    Complex change;
    Complex moment;
  };

  Node node(Complex at, bool exact = false) {
    if (budget_ == 0) {
      throw GaveUp{};
    }
    --budget_;
    return {at, function_(at, exact)};
  }

  /// The change of ln f between two nodes, on the branch nearest to `expected`.
  static Complex change(const Node& from, const Node& to, Complex expected) {
    const Complex raw = to.sample.log - from.sample.log;
    return raw + Complex(0, two_pi * std::round((expected - raw).imag() / two_pi));
  }

  /// A stretch is accepted once f' / f is all but linear along it, which a zero nearer than its
  /// length prevents, and its integral agrees with ln f at both the middle and the end.
  void integrate(const Node& from, const Node& to, Complex centre, Integrals& total) {
    const Complex step = to.at - from.at;
    const Node middle = node(from.at + step / 2.0, modulus(step) < 0.01);
    const Complex a = times(step, from.sample.rate);
    const Complex m = times(step, middle.sample.rate);
    const Complex b = times(step, to.sample.rate);
    const Complex first_expected = (5.0 * a + 8.0 * m - b) / 24.0;
    const Complex second_expected = (5.0 * b + 8.0 * m - a) / 24.0;
    const Complex first = change(from, middle, first_expected);
    const Complex second = change(middle, to, second_expected);
    if (modulus(m - (a + b) / 2.0) < 0.7 && modulus(first - first_expected) < 0.25 &&
        modulus(second - second_expected) < 0.25) {
      total.change += first + second;
      total.moment += times(middle.at - centre, first + second) + times(step, b - a) / 12.0;
      return;
    }
    if (modulus(step) < 1e-11 * (1 + modulus(from.at))) {
      throw GaveUp{};
    }
    integrate(from, middle, centre, total);
    integrate(middle, to, centre, total);
  }

  /// Fits f = (z - zero) exp(c z) to the last two points, since plain Newton steps are thrown off
  /// by the exponential.
  std::optional<Complex> polished(const Rectangle& box, Complex guess) {
    const double margin = 0.02 * std::min(box.right - box.left, box.top - box.bottom);
    const Complex start(std::clamp(guess.real(), box.left + margin, box.right - 2 * margin),
                        std::clamp(guess.imag(), box.bottom + margin, box.top - margin));
    Node before = node(start + margin / 2, true);
    Node now = node(start, true);
    for (int iteration = 0; iteration < 16; ++iteration) {
      if (!std::isfinite(norm_of(now.sample.rate))) {
        return now.at;
      }
      const Complex gap = before.at - now.at;
      const Complex product = gap / (now.sample.rate - before.sample.rate);
      const Complex root = square_root(times(gap, gap) + 4.0 * product);
      const Complex step =
          2.0 * product / (times(root, std::conj(gap)).real() < 0 ? gap - root : gap + root);
      const Complex next = now.at - step;
      if (!box.holds(next)) {
        return std::nullopt;
      }
      if (modulus(step) < 1e-11 * (1 + modulus(next))) {
        return next;
      }
      before = now;
      now = node(next, true);
    }
    return std::nullopt;
  }

  const LogFunction& function_;
  std::size_t& budget_;
};

}  // namespace

std::optional<std::vector<Complex>> find_zeros(const LogFunction& function, const Rectangle& box,
                                               const std::vector<Complex>& known,
                                               std::size_t& budget) {
  std::vector<Complex> zeros;
  std::ranges::copy_if(known, std::back_inserter(zeros), [&](Complex z) { return box.holds(z); });
  try {
    Search search(function, budget);
    const Census all = search.census(box);
    search.complete(box, all, zeros);
    if (static_cast<long>(zeros.size()) == all.count) {
      return zeros;
    }
  } catch (const GaveUp&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace creepwave
