// A ray that turns by theta brings 2 pi i times the sum over the poles of the integral over beta of
// residue exp(i nu theta + i beta z). With beta = sin(alpha) the phase is about
// length cos(alpha - pitch), so the integral is taken down from its saddle by the trapezoidal rule.
// Rays of like pitch and length share a path, and so its poles.

#include "bodies/cylinder/methods/helical/helical_series.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "bodies/cylinder/methods/helical/helical_ray.hpp"
#include "bodies/cylinder/methods/helical/pole_follower.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// Both ways round, three times.
constexpr std::size_t most_rays = 6;
/// A ray may be so far off a path that its terms grow by this many nepers before they cancel.
constexpr double most_detour = 3;
/// The longest and shortest rays of a path. Its nodes go as the root of this.
constexpr double most_length_ratio = 5;
/// How much weaker than its bound the first wave is expected to be.
constexpr double expected_weakness = 8;

struct Ray : HelicalRay {
  std::size_t observer;
  std::size_t channel;
  /// Whether it turns toward negative phi.
  bool clockwise;
  /// How much weaker than the observer's first ray its first wave is, in nepers.
  double weakness;
  /// The Im nu at beta = 0 up to which poles matter to it.
  double wanted_height;
};

/// What a ray has gathered along a path.
struct RaySum {
  /// Over the even and the odd nodes.
  std::array<std::array<Complex, 6>, 2> parts{};
  FieldPair size{};
  FieldPair error{};
  /// Of the latest term.
  double latest = 0;
  double peak = 0;
};

/// The poles' sum at one node for the rays of one channel and angle, over exp(log_scale).
struct PoleSum {
  std::array<Complex, 6> components{};
  double log_scale = -HUGE_VAL;
  FieldPair size{};
  FieldPair error{};
};

class SaddlePath {
 public:
  /// `rays` are sorted by pitch.
  SaddlePath(const DipoleJob& job, const ObserverLayout& layout, const PoleSet& found,
             std::span<Ray> rays)
      : job_(job),
        rays_(rays),
        pitch_((rays.front().pitch + rays.back().pitch) / 2),
        sums_(rays.size()),
        follower_(job.body, layout, choose_poles(found)) {
    std::ranges::sort(rays_, {}, [](const Ray& ray) {
      return std::tuple(ray.channel, ray.angle, ray.observer, ray.clockwise);
    });
  }

  /// Fills one field for each ray, in their new order. Returns whether no pole was lost.
  bool integrate(std::span<UnitDipoleField> fields) {
    // A path that needs more than these passes too near a singularity, and the series does better.
    constexpr int most_halvings = 2;
    constexpr int most_nodes = 400;
    std::array<int, 2> last{};
    add_node(0, 0);
    for (const int side : {0, 1}) {
      do {
        ++last[side];
        add_node((side == 0 ? step_ : -step_) * last[side], last[side] % 2);
      } while (!has_ended() && last[side] < most_nodes);
      for (RaySum& sum : sums_) {  // the rest falls faster than geometrically
        const double share =
            last[side] < most_nodes ? 2 * sum.latest / (sum.size[0] + sum.size[1]) : HUGE_VAL;
        sum.error = {sum.error[0] + share * sum.size[0], sum.error[1] + share * sum.size[1]};
      }
    }
    for (int halving = 1; halving <= most_halvings && !is_resolved(); ++halving) {
      for (RaySum& sum : sums_) {
        for (std::size_t c = 0; c < 6; ++c) {
          sum.parts[0][c] += std::exchange(sum.parts[1][c], 0);
        }
      }
      step_ /= 2;
      for (const int side : {0, 1}) {
        last[side] *= 2;
        for (int node = 1; node < last[side]; node += 2) {
          add_node((side == 0 ? step_ : -step_) * node, 1);
        }
      }
    }
    double lost = HUGE_VAL;
    for (const PoleFollower::Pole& pole : follower_.poles()) {
      lost = pole.lost ? std::min(lost, pole.start.order.imag()) : lost;
    }
    for (std::size_t i = 0; i < rays_.size(); ++i) {
      fields[i] = field_of(rays_[i], sums_[i], std::min(lost, left_out_));
    }
    return std::isinf(lost);
  }

 private:
  /// Also sets the step. A guided wave whose own saddle is too far off the path is left out.
  std::vector<PoleFollower::Pole> choose_poles(const PoleSet& found) {
    left_out_ = found.height;
    double wanted = 0;
    for (const Ray& ray : rays_) {
      wanted = std::max(wanted, ray.wanted_height);
    }
    std::vector<PoleFollower::Pole> poles;
    double frequency = 0;
    for (const Complex order : found.orders) {
      const StartingPole start(job_.body, order);
      double weakness = HUGE_VAL;
      double own_frequency = 0;
      bool reached = order.imag() < wanted;
      for (const Ray& ray : rays_) {
        const double own = ray.weakness + (order - found.orders.front()).imag() * ray.loss_rate();
        const double sine = start.index * std::sin(ray.pitch);
        const double offset = sine < 1 ? std::abs(std::asin(sine) - pitch_) : HUGE_VAL;
        const double length = ray.length / std::min(1.0, start.index);
        reached = reached && length * start.index * offset * offset / 4 < 2 * most_detour + own / 2;
        weakness = std::min(weakness, own);
        // Half the nodes must leave two thirds of the log_accuracy, for the estimate of the error.
        own_frequency = std::max(
            own_frequency,
            length * offset + std::sqrt(4.0 / 3 * length * std::max(3.0, job_.log_accuracy - own)));
      }
      if (reached) {
        poles.push_back(
            {start, std::min(1e-3, std::exp(std::max(0.0, weakness - expected_weakness) -
                                            job_.log_accuracy))});
        frequency = std::max(frequency, own_frequency);
      } else {
        left_out_ = std::min(left_out_, order.imag());
      }
    }
    step_ = std::min(pi / frequency, (pi / 2 - pitch_) / 4);
    return poles;
  }

  /// The path leaves the saddle at -45 degrees, and bends so as to stay short of Re alpha = 90
  /// degrees, where it would cross the real axis of beta.
  void add_node(double t, int parity) {
    const double room = pi / 2 - pitch_;
    const double bend = std::tanh(t / (std::numbers::sqrt2 * room));
    const Complex alpha(pitch_ + room * bend, -t / std::numbers::sqrt2);
    const Complex measure =
        Complex(0, 2 * pi) * std::cos(alpha) * Complex(1 - bend * bend, -1) / std::numbers::sqrt2;
    const Complex beta = std::sin(alpha);
    follower_.move_to(alpha, true);
    PoleSum poles;
    for (std::size_t i = 0; i < rays_.size(); ++i) {
      const Ray& ray = rays_[i];
      if (i == 0 || ray.channel != rays_[i - 1].channel || ray.angle != rays_[i - 1].angle) {
        poles = sum_poles(ray);
      }
      const double size = std::exp(poles.log_scale - beta.imag() * ray.height);
      const Complex factor = times(measure, std::polar(size, beta.real() * ray.height));
      const double scale = size * modulus(measure);
      RaySum& sum = sums_[i];
      for (std::size_t c = 0; c < 6; ++c) {
        sum.parts[parity][c] += times(factor, poles.components[c]);
      }
      for (std::size_t field = 0; field < 2; ++field) {
        sum.size[field] += scale * poles.size[field];
        // Forming each phase rounds a few times.
        sum.error[field] +=
            scale * (poles.error[field] + 8 * roundoff * ray.length * poles.size[field]);
      }
      sum.latest = scale * (poles.size[0] + poles.size[1]);
      sum.peak = std::max(sum.peak, sum.latest);
    }
  }

  [[nodiscard]] PoleSum sum_poles(const Ray& ray) const {
    PoleSum sum;
    const auto log_size = [&](const PoleFollower::Pole& pole) {
      return pole.residues[ray.channel].log_scale - pole.order.imag() * ray.angle;
    };
    for (const PoleFollower::Pole& pole : follower_.poles()) {
      sum.log_scale = pole.lost ? sum.log_scale : std::max(sum.log_scale, log_size(pole));
    }
    for (const PoleFollower::Pole& pole : follower_.poles()) {
      if (pole.lost) {
        continue;
      }
      const CoupledResidue& residue = pole.residues[ray.channel];
      const double size = std::exp(log_size(pole) - sum.log_scale);
      const Complex wave = std::polar(size, pole.order.real() * ray.angle);
      for (std::size_t field = 0; field < 2; ++field) {
        double square = 0;
        for (std::size_t c = 3 * field; c < 3 * field + 3; ++c) {
          sum.components[c] += times(wave, residue.components[c]);
          square += norm_of(residue.components[c]);
        }
        const double own = size * std::sqrt(square);
        sum.size[field] += own;
        sum.error[field] +=
            own * (residue.rounding[field] + pole.residue_error + pole.order_error * ray.angle);
      }
    }
    return sum;
  }

  [[nodiscard]] double goal(std::size_t i) const {
    return std::exp(std::min(-5.0, rays_[i].weakness - job_.log_accuracy));
  }

  [[nodiscard]] bool has_ended() const {
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      if (sums_[i].latest > goal(i) * sums_[i].peak) {
        return false;
      }
    }
    return true;
  }

  /// The rule on half the nodes is wrong by the difference of the two halves. Doubling the nodes
  /// at least squares that; the power 1.5 is the margin.
  static double quadrature_error(const RaySum& sum, std::size_t field) {
    double square = 0;
    for (std::size_t c = 3 * field; c < 3 * field + 3; ++c) {
      square += norm_of(sum.parts[0][c] - sum.parts[1][c]);
    }
    const double change = std::sqrt(square);
    return change == 0 ? 0 : change * std::min(1.0, 3 * std::sqrt(change / sum.size[field]));
  }

  [[nodiscard]] bool is_resolved() const {
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      for (std::size_t field = 0; field < 2; ++field) {
        if (quadrature_error(sums_[i], field) >
            5 * goal(i) * sums_[i].size[field] + sums_[i].error[field]) {
          return false;
        }
      }
    }
    return true;
  }

  [[nodiscard]] UnitDipoleField field_of(const Ray& ray, const RaySum& sum, double height) const {
    const DipoleObserver& observer = job_.observers[ray.observer];
    UnitDipoleField field;
    for (std::size_t c = 0; c < 6; ++c) {
      const bool turned_over = (ray.clockwise && !observer.source.even_in_phi(c)) !=
                               (observer.height.high < 0 && !observer.source.even_in_z(c));
      field.components[c] = (turned_over ? -step_ : step_) * (sum.parts[0][c] + sum.parts[1][c]);
    }
    const double log_bound = log_full_strength(job_.body, observer, ray);
    // Terms that are far above the bound on any wave show that it fails for those left out too.
    const bool bounded = step_ * (sum.size[0] + sum.size[1]) < 100 * std::exp(log_bound);
    const double omitted = bounded ? std::exp(log_bound - height * ray.loss_rate()) : HUGE_VAL;
    for (std::size_t kind = 0; kind < 2; ++kind) {
      field.add_error(kind, omitted + (sum.size[kind] > 0
                                           ? step_ * (quadrature_error(sum, kind) + sum.error[kind])
                                           : 0));
    }
    return field;
  }

  const DipoleJob& job_;
  std::span<Ray> rays_;
  double pitch_;
  double step_ = 0;
  /// The lowest Im nu at beta = 0 of a pole that is not followed.
  double left_out_ = 0;
  std::vector<RaySum> sums_;
  PoleFollower follower_;
};

/// The rays that matter to an observer. What the others bring goes into its errors.
void add_rays(const DipoleJob& job, std::size_t i, std::size_t channel, double lowest,
              std::vector<Ray>& rays, UnitDipoleField& field) {
  const DipoleObserver& observer = job.observers[i];
  const double angle = std::abs(observer.angle.high);
  const HelicalRay first(job.body, observer, angle);
  // A chord is up to pi / 2 times shorter than the ray.
  double omitted =
      pi / 2 *
      std::exp(log_full_strength(job.body, observer, first) - core_attenuation(job.body, observer));
  for (std::size_t k = 0;; ++k) {
    const bool back = k % 2 == 1;
    const auto laps = std::ceil(static_cast<double>(k) / 2);
    const HelicalRay ray(job.body, observer, 2 * pi * laps + (back ? -angle : angle));
    const double weakness = lowest * (ray.loss_rate() - first.loss_rate());
    // The lowest pole can lose less at a pitch than its rate gives, where a coating then traps it.
    const double room = job.log_accuracy + expected_weakness - weakness;
    if (k > 0 && (room < -job.log_accuracy / 2 || k == most_rays)) {
      // This ray, the next, and all the laps after them.
      omitted += 2 *
                 std::exp(log_full_strength(job.body, observer, ray) - lowest * ray.loss_rate()) /
                 -std::expm1(-pi * lowest);
      break;
    }
    rays.push_back({ray, i, channel, back != (observer.angle.high < 0), weakness,
                    lowest + std::max(room, 1.0) / ray.loss_rate()});
  }
  field.add_error(0, omitted);
  field.add_error(1, omitted);
}

/// Splits rays into the runs that can share a path.
std::vector<std::span<Ray>> share_paths(std::span<Ray> rays) {
  const auto length_class = [shortest =
                                 std::ranges::min(rays, {}, &Ray::length).length](const Ray& ray) {
    return std::floor(std::log(ray.length / shortest) / std::log(most_length_ratio));
  };
  std::ranges::stable_sort(rays, {},
                           [&](const Ray& ray) { return std::pair(length_class(ray), ray.pitch); });
  std::vector<std::span<Ray>> paths;
  for (std::size_t first = 0, end = 0; first < rays.size(); first = end) {
    double longest = 0;
    for (; end < rays.size() && length_class(rays[end]) == length_class(rays[first]); ++end) {
      longest = std::max(longest, rays[end].length);
      const double offset = (rays[end].pitch - rays[first].pitch) / 2;
      if (longest * offset * offset / 4 > most_detour || 4 * offset > pi / 2 - rays[first].pitch) {
        break;
      }
    }
    paths.push_back(rays.subspan(first, end - first));
  }
  return paths;
}

/// The steepest rays can lead a path to where a pole is lost, so the others then get their own.
void integrate_rays(const DipoleJob& job, const ObserverLayout& layout, const PoleSet& poles,
                    std::span<Ray> rays, std::span<UnitDipoleField> fields) {
  const double middle = (rays.front().pitch + rays.back().pitch) / 2;
  const bool is_wide = rays.back().pitch - middle > 0.05;
  if (SaddlePath(job, layout, poles, rays).integrate(fields) || !is_wide) {
    return;
  }
  std::ranges::stable_sort(rays, {}, &Ray::pitch);
  const auto count = static_cast<std::size_t>(
      std::ranges::upper_bound(rays, middle, {}, &Ray::pitch) - rays.begin());
  integrate_rays(job, layout, poles, rays.first(count), fields.first(count));
  integrate_rays(job, layout, poles, rays.subspan(count), fields.subspan(count));
}

}  // namespace

double tallest_helical_height(const TunedCylinder& body) {
  return creeping_height(body.size(), 24);
}

double helical_height(const TunedCylinder& body, const DipoleObserver& observer,
                      double log_accuracy) {
  const HelicalRay ray(body, observer, std::abs(observer.angle.high));
  const double height =
      creeping_height(body.size(), 1) + (log_accuracy + expected_weakness) / ray.loss_rate();
  // Nearer the axis's direction the saddle is within a few of its own widths of kappa = 0.
  const bool has_saddle =
      body.size() * std::cos(ray.pitch) > 3 && ray.length * std::pow(pi / 2 - ray.pitch, 2) > 3;
  return ray.depth > 0 && has_saddle && height < tallest_helical_height(body) ? height : HUGE_VAL;
}

void sum_helical_waves(const DipoleJob& job, const PoleSet& poles,
                       std::span<UnitDipoleField> fields) {
  const ObserverLayout layout(job.observers);
  const double lowest = poles.orders.empty() ? 0 : poles.orders.front().imag();
  std::vector<Ray> rays;
  for (std::size_t c = 0; c < layout.channels.size(); ++c) {
    for (std::size_t i = layout.channels[c].observers.first; i < layout.channels[c].observers.end;
         ++i) {
      fields[i] = {};
      if (lowest > 0 && std::isfinite(helical_height(job.body, job.observers[i], 0))) {
        add_rays(job, i, c, lowest, rays, fields[i]);
      } else {
        fields[i].errors = fields[i].real_errors = {HUGE_VAL, HUGE_VAL};
      }
    }
  }
  if (rays.empty()) {
    return;
  }
  const std::vector<std::span<Ray>> paths = share_paths(rays);
  std::vector<UnitDipoleField> parts(rays.size());
  for_each_job(paths.size(), job.threads, [&](std::size_t p) {
    const auto first = static_cast<std::size_t>(paths[p].data() - rays.data());
    integrate_rays(job, layout, poles, paths[p], std::span(parts).subspan(first, paths[p].size()));
  });
  for (std::size_t i = 0; i < rays.size(); ++i) {
    fields[rays[i].observer].add(1, parts[i]);
  }
}

}  // namespace creepwave
