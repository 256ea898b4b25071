// No wave's energy outruns light, so a pole lies at least Im n from the real axis, for the least
// loss that a mode can have. Where that is too little, the poles are counted: as loss is added, one
// between the axis and the path must cross the path, and the argument principle shows that.

#include "bodies/cylinder/methods/axial/backward_waves.hpp"

#include <algorithm>
#include <optional>

#include "bodies/cylinder/methods/axial/axial_integral.hpp"
#include "bodies/cylinder/methods/axial/order_phases.hpp"
#include "bodies/cylinder/methods/stretch.hpp"
#include "numeric/constants.hpp"
#include "special/recurrence_limits.hpp"

namespace creepwave {
namespace {

/// A backward wave's energy moves at no more than this share of the speed of light in its medium.
constexpr double fastest_backward = 0.5;
/// A shallower path would need more stretches than counting the poles costs.
constexpr double least_assumed_depth = 0.15;
constexpr double least_counted_depth = 1e-3;
/// Values of the determinant, over all orders, for one depth.
constexpr double most_determinants = 2e7;

double thickness_of(const TunedCylinder& body, std::size_t r) {
  return body.wavenumber * (body.radii[r - 1] - (r < body.core_region() ? body.radii[r] : 0));
}

/// At or below the distance from the real axis of a backward pole that lives in region r.
double least_distance(const TunedCylinder& body, std::size_t r) {
  const Complex index = body.media[r].index;
  const double thickness = thickness_of(body, r);
  const double radius = body.wavenumber * body.radii[r - 1];
  double loss = index.imag();
  if (thickness > 0.15 * radius) {
    return loss / fastest_backward;
  }
  // In a thin layer every mode touches both walls, and loses what an absorbing one takes.
  for (const std::size_t wall : {r - 1, r + 1}) {
    if (wall > 0 && wall < body.field_regions()) {
      const Medium& other = body.media[wall];
      const Complex ratio =
          over(times(other.index, body.media[r].permeability), times(index, other.permeability));
      const double absorbed = -std::expm1(-4 * other.index.imag() * thickness_of(body, wall));
      loss += absorbed * (1 - norm_of(over(1.0 - ratio, 1.0 + ratio))) / (4 * thickness);
    }
  }
  // A flat layer has no backward waves, so they slow as its curvature vanishes.
  return loss / fastest_backward * std::max(1.0, index.real() * radius / 20);
}

/// The turns of each order's determinant round a closed loop in beta and in the added loss.
class Winding {
 public:
  Winding(const TunedCylinder& body, double depth) : body_(body), depth_(depth) {
    double size = 0;
    for (std::size_t r = 1; r < body.field_regions(); ++r) {
      if (body.media[r].index.imag() < depth) {
        end_ = std::max(end_, 1.3 * modulus(body.media[r].index) + 1);
        size = std::max(size, modulus(body.argument(r, body.radii[r - 1])));
      }
    }
    const auto blocks = static_cast<std::size_t>(1.2 * size / longest_block + 1.5);
    turned_.resize(std::min(longest_block * blocks, most_coupled_orders(body)));
  }

  [[nodiscard]] bool shows_no_pole() {
    std::vector<Complex> path{0};
    // Steps that are short beside the distance to the real axis, and to the poles beyond it.
    for (double t = 1e-5 * depth_; t < depth_; t *= 1.4) {
      path.emplace_back(t, -t);
    }
    if (end_ / depth_ * 4 * static_cast<double>(turned_.size()) > most_determinants) {
      return false;
    }
    for (int step = 0; path.back().real() < end_; ++step) {
      path.emplace_back(depth_ * (1 + step / 2.0), -depth_);
    }
    follow(path, 0);
    constexpr std::array shares{0.25, 0.5, 0.75};
    for (const double share : shares) {
      follow({&path.back(), 1}, share);
    }
    std::ranges::reverse(path);
    follow(path, 1);
    for (double share = 0.4; share > 1e-8; share *= 0.4) {
      follow({&path.back(), 1}, share);
    }
    follow({&path.back(), 1}, 0);
    return resolved_ &&
           std::ranges::all_of(turned_, [](double angle) { return std::abs(angle) < pi; });
  }

 private:
  struct Sample {
    Complex beta;
    double share;
    std::vector<Complex> phases;
  };

  /// With `share` 1, every region has an Im n of about the depth or more.
  [[nodiscard]] std::vector<std::vector<Complex>> phases_at(std::span<const Complex> betas,
                                                            double share) const {
    TunedCylinder lossy = body_;
    for (std::size_t r = 1; r < lossy.field_regions(); ++r) {
      Medium& medium = lossy.media[r];
      if (medium.index.imag() < depth_) {
        medium.permittivity *= Complex(1, 2 * share * depth_ / modulus(medium.index));
      }
    }
    return determinant_phases(lossy, betas, turned_.size());
  }

  void follow(std::span<const Complex> betas, double share) {
    constexpr std::size_t batch = 64;
    for (std::size_t first = 0; first < betas.size(); first += batch) {
      const auto some = betas.subspan(first, std::min(batch, betas.size() - first));
      std::vector<std::vector<Complex>> phases = phases_at(some, share);
      for (std::size_t i = 0; i < some.size(); ++i) {
        advance({some[i], share, std::move(phases[i])}, 0);
      }
    }
  }

  /// A step is halved until no order turns by a right angle.
  void advance(Sample next, int halvings) {
    constexpr int most_halvings = 20;
    const auto turn = [&](std::size_t m) {
      return times(next.phases[m], std::conj(last_.phases[m]));
    };
    for (std::size_t m = 0; m < last_.phases.size() && resolved_; ++m) {
      if (!(turn(m).real() > 0)) {
        resolved_ = halvings < most_halvings && ++extra_samples_ < 2000;
        if (resolved_) {
          const Complex beta = (last_.beta + next.beta) / 2.0;
          const double share = (last_.share + next.share) / 2;
          advance({beta, share, std::move(phases_at({&beta, 1}, share).front())}, halvings + 1);
          advance(std::move(next), halvings + 1);
        }
        return;
      }
    }
    for (std::size_t m = 0; m < last_.phases.size() && resolved_; ++m) {
      const Complex change = turn(m);
      turned_[m] += std::atan(change.imag() / change.real());
    }
    last_ = std::move(next);
  }

  const TunedCylinder& body_;
  double depth_;
  double end_ = 2;
  std::vector<double> turned_;
  Sample last_{};
  bool resolved_ = true;
  int extra_samples_ = 0;
};

}  // namespace

double safe_depth(const TunedCylinder& body) {
  double assumed = most_depth;
  double clear_thickness = 0;
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    const double distance = least_distance(body, r);
    assumed = std::min(assumed, distance);
    clear_thickness +=
        distance < most_depth ? body.media[r].index.real() * thickness_of(body, r) : 0;
  }
  // A backward wave needs Ez and Hz to resonate across the body, which takes over a radian.
  if (clear_thickness < 1) {
    return most_depth;
  }
  if (assumed >= least_assumed_depth) {
    return assumed;
  }
  for (double depth = most_depth; depth > std::max(assumed, least_counted_depth); depth /= 4) {
    if (Winding(body, depth).shows_no_pole()) {
      return depth;
    }
  }
  return assumed > least_counted_depth ? assumed : 0;
}

}  // namespace creepwave
