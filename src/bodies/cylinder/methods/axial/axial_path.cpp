#include "bodies/cylinder/methods/axial/axial_path.hpp"

#include <algorithm>

#include "bodies/cylinder/methods/series/series_length.hpp"
#include "special/recurrence_limits.hpp"

namespace creepwave {
namespace {

Complex air_kappa(Complex beta) { return square_root(1.0 - times(beta, beta)); }

}  // namespace

std::size_t most_coupled_orders(const TunedCylinder& body) {
  // A coupled mode takes about 16 times the memory of a parted one.
  return std::min<std::size_t>(most_orders(body) / 16, 65536) / longest_block * longest_block;
}

double ring_width(const TunedCylinder& body, Site source, Site edge, double log_accuracy) {
  const double outer = edge.region > 0 ? body.radii[edge.region - 1] : HUGE_VAL;
  // What an interface sends is singular only beyond it, by the distance from it to the source. The
  // width may be so many times the distance to there, by Stretch::keeps_clear_of.
  const double grading = 2 / (std::cosh(log_accuracy / 28) - 1);
  double width = most_phase(log_accuracy) / modulus(body.argument(edge.region, 1));
  if (edge.region < body.core_region()) {
    const double inner = body.radii[edge.region];
    width = std::min(width,
                     grading * std::min(edge.rho, edge.rho - inner + std::abs(source.rho - inner)));
  }
  if (edge.region > 0) {
    width = std::min(width,
                     (outer - edge.rho + std::abs(source.rho - outer)) * grading / (1 + grading));
  }
  return width;
}

AxialPath::AxialPath(const DipoleJob& job, const ObserverLayout& layout,
                     const std::optional<SpectralWindow>& window, bool carries)
    : body_(job.body), log_accuracy_(job.log_accuracy), window_(window) {
  for (const ObserverLayout::Channel& channel : layout.channels) {
    const Site source = layout.sources[channel.source].dipole.site;
    double most_angle = 0;
    for (std::size_t i = channel.observers.first; i < channel.observers.end; ++i) {
      most_angle = std::max(most_angle, std::abs(job.observers[i].angle.high));
      height_ = std::max(height_, body_.wavenumber * std::abs(job.observers[i].height.high));
    }
    const double air = air_between(body_, job.observers[channel.observers.first]);
    const bool carried = carries && air > least_carried;
    way_ = std::max(way_, body_.size() * most_angle + (carried ? body_.size() : air));
    carries_ = carries_ || carried;
    channels_.push_back({source, channel.site,
                         least_attenuation(body_, source, channel.site.region, channel.site.rho),

                         carried ? air : 0});
  }
  depth_ = std::min(job.safe_depth, most_growth / height_);

  const double last = last_beta();
  if (window_) {
    depth_ = std::min(depth_, window_->most_imaginary_square() / (2 * last));
  }
  const auto fitting = [this](const Stretch& stretch) { return fits(stretch); };
  cover(0, {depth_, -depth_}, fitting, stretches_);
  cover({depth_, -depth_}, {last, -depth_}, fitting, stretches_);
}

bool AxialPath::has_decayed(double beta) const {
  const TunedCylinder at = transverse(body_, {beta, -1e-300});  // on the side of the path
  return std::ranges::all_of(channels_, [&](const Channel& channel) {
    const Site to = channel.observer;
    return least_attenuation(at, channel.source, to.region, to.rho) >
           channel.attenuation + log_accuracy_ + prefactor_log_accuracy;
  });
}

double AxialPath::last_beta() const {
  const double closed = window_ ? window_->end() : 1e15;
  double excess = depth_;
  while (1 + excess < closed && !has_decayed(1 + excess)) {
    excess *= 4;
  }
  excess = std::min(excess, closed - 1);
  for (int step = 0; step < 8 && excess > depth_ && has_decayed(1 + 0.85 * excess); ++step) {
    excess *= 0.85;
  }
  return 1 + excess;
}

/// A first guess, which AxialIntegral then halves where it must.
bool AxialPath::fits(const Stretch& stretch) const {
  // No feature is as large as the whole spectrum, and Gauss's rule gains where the wave is slow.
  const double log_accuracy =
      std::max(8.0, log_accuracy_ - (carries_ || height_ * stretch.length() > 40 ? 4 : 7));
  const Complex start = air_kappa(stretch.from);
  double phase =
      way_ * start.imag() > log_accuracy_ / 2 ? 0 : way_ * modulus(air_kappa(stretch.to) - start);
  if (window_ && stretch.to.real() > window_->start()) {
    phase += window_->bandwidth(0) / 2 *
             (stretch.to.real() - std::max(stretch.from.real(), window_->start()));
  }
  if (phase > most_phase(log_accuracy) || !stretch.keeps_clear_of(1, log_accuracy)) {
    return false;
  }
  for (std::size_t r = 1; r < body_.field_regions(); ++r) {
    if (!stretch.keeps_clear_of(body_.media[r].index, log_accuracy - 2)) {
      return false;
    }
  }
  return true;
}

double AxialPath::weight(std::size_t channel, const Stretch& stretch) const {
  const double carried = channels_[channel].carried;
  if (carried == 0) {
    return 1;
  }
  // Im kappa only grows along the path. The phase curves by at least L, so by van der Corput's
  // lemma only about 1 / sqrt(L) of a stretch counts, times the swings of its last polynomials.
  return std::exp(-carried * air_kappa(stretch.from).imag()) *
         std::min(1.0, 20 / (std::sqrt(carried) * stretch.length()));
}

std::vector<AxialPath::Truncation> AxialPath::truncations(const Stretch& stretch) const {
  const std::array<TunedCylinder, 3> samples{transverse(body_, stretch.from),
                                             transverse(body_, stretch.middle()),
                                             transverse(body_, stretch.to)};
  const auto order_at = [&](double k, Complex beta) {
    return body_.size() * std::sqrt(std::max(0.0, k * k - times(beta, beta).real()));
  };
  const double opening = window_ ? order_at(window_->start(), stretch.to) : HUGE_VAL;
  const double closing = window_ ? order_at(window_->end(), stretch.from) + 1 : HUGE_VAL;
  const double wanted = log_accuracy_ + prefactor_log_accuracy;
  std::vector<Truncation> result;
  for (const Channel& channel : channels_) {
    const Site to = channel.observer;
    std::size_t orders = 0;
    for (const TunedCylinder& at : samples) {
      const double lost =
          least_attenuation(at, channel.source, to.region, to.rho) - channel.attenuation;
      orders = std::max(orders, orders_at(at, channel.source, to.region, to.rho,
                                          std::clamp(wanted - lost, 4.0, wanted)));
    }
    // Past the limit the sum is cut short, which its last terms then show.
    orders = std::min(orders, most_coupled_orders(body_));
    const bool closed = static_cast<double>(orders) >= closing;
    if (closed) {
      orders = longest_block * static_cast<std::size_t>(std::ceil(closing / longest_block));
    }
    result.push_back({orders, static_cast<double>(orders) > opening, closed});
  }
  return result;
}

}  // namespace creepwave
