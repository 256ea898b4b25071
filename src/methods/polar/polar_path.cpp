#include "methods/polar/polar_path.hpp"

#include <algorithm>

#include "methods/series/series_length.hpp"
#include "special/debye.hpp"

namespace creepwave {
namespace {

/// The least k past which the expansion holds on one circle, in every direction. There
/// S^2 = (k0 a)^2 (q - (r n)^2), where r = rho / a and q is from min(1, r)^2 k^2 to max(1, r)^2
/// k^2.
double smooth_on(const Body& body, Site site, double depth, double nepers) {
  const double share = site.rho / body.radii.front();
  const Complex turning = share * body.media[site.region].index;
  const double x = body.size();
  const auto separation = [&](double k) {
    const Complex at(k, -std::min(k, depth) * std::min(1.0, share));
    return debye_separation(x * x * modulus(times(at - turning, at + turning)),
                            x * x * norm_of(at));
  };
  // The separation is least a little past the turning point, and smaller there by up to a third.
  const double nearest = turning.real();
  if (separation(nearest) > 1.5 * nepers && separation(0) > nepers) {
    return 0;
  }
  double excess = 1e-3 * modulus(turning);
  while (excess < 1e15 && (separation(nearest + excess) < nepers ||
                           separation(nearest + 1.15 * excess) < separation(nearest + excess))) {
    excess *= 1.15;
  }
  return (nearest + excess) / std::min(1.0, share);
}

/// Where the spectrum of every channel has fallen by `nepers`.
double last_wavenumber(const Body& body, const ObserverLayout& layout, double nepers) {
  double last = 1;
  for (const ObserverLayout::Channel& channel : layout.channels) {
    const Site source = layout.sources[channel.source].dipole.site;
    const auto loss = [&](double k) {
      // Above the body a high order has fallen less than beta would.
      const double across =
          k * std::min(1.0, body.radii.front() / std::max(source.rho, channel.site.rho));
      return least_attenuation(transverse(body, {across, -1e-300}), source, channel.site.region,
                               channel.site.rho);
    };
    const double wanted = loss(0) + nepers;
    if (loss(last) < wanted) {
      while (last < 1e15 && loss(last) < wanted) {
        last *= 3;
      }
      while (last < 1e15 && loss(0.85 * last) > wanted) {
        last *= 0.85;
      }
    }
  }
  return last;
}

/// Past every pole and turning point that is nearer to the real axis than `depth`.
double clear_from(const Body& body, double depth) {
  double clear = 1;
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    const Complex index = body.media[r].index;
    clear = index.imag() < std::max(depth, 0.3 * index.real()) ? std::max(clear, modulus(index))
                                                               : clear;
  }
  return 1.3 * clear;
}

}  // namespace

Bearing::Bearing(const Body& body, const DipoleObserver& observer) {
  const double around = body.size() * observer.angle.high;
  const double along = body.wavenumber * observer.height.high;
  distance = std::hypot(around, along);
  angle = std::atan2(along, around);
}

double polar_depth(const Body& body, double distance) {
  // So deep, the air's turning point has a separation of 40. To get there, more growth is allowed.
  const double smooth = 8 / std::cbrt(body.size() * body.size());
  return std::min(most_depth,
                  std::clamp(smooth, most_growth / distance, 3 * most_growth / distance));
}

Body visible_part(const Body& body, Site deepest, double k, double nepers) {
  Body part = body;
  double loss = 0;
  for (std::size_t r = deepest.region; r < body.core_region(); ++r) {
    const Complex index = body.media[r].index;
    const double top = r == deepest.region ? deepest.rho : body.radii[r - 1];
    // The air's loss is not counted, since every echo has it.
    loss += r == 0 ? 0
                   : 2 * body.wavenumber * (top - body.radii[r]) *
                         square_root(times(k - index, k + index)).real();
    if (loss > nepers) {
      part.radii.resize(r);
      part.media.resize(r + 1);
      part.core = Core::penetrable;
      break;
    }
  }
  return part;
}

double smooth_from(const Body& body, Site source, Site observer, double depth, double nepers) {
  const Site deepest = source.rho < observer.rho ? source : observer;
  double from =
      std::max(smooth_on(body, source, depth, nepers), smooth_on(body, observer, depth, nepers));
  for (std::size_t i = 0; i < body.radii.size(); ++i) {
    double own = smooth_on(body, {i, body.radii[i]}, depth, nepers);
    if (i + 1 < body.field_regions()) {
      own = std::max(own, smooth_on(body, {i + 1, body.radii[i]}, depth, nepers));
    }
    // An interface matters only as far as it can be seen.
    const auto hidden = [&](double k) {
      return visible_part(body, deepest, k, nepers + 2 * prefactor_nepers).radii.size() <= i;
    };
    if (own > from && hidden(from)) {
      break;
    }
    while (own > from && hidden(0.8 * own)) {
      own *= 0.8;
    }
    from = std::max(from, own);
  }
  return from;
}

std::vector<Stretch> polar_path(const DipoleJob& job, const ObserverLayout& layout,
                                const PolarBand& band) {
  const Body& body = job.body;
  double distance = 0;
  double air = 0;
  for (const DipoleObserver& observer : job.observers) {
    distance = std::max(distance, Bearing(body, observer).distance);
    air = std::max(air, air_between(body, observer));
  }
  // Gauss's rule is exact to twice the degree of the polynomials. They follow the spectrum, and the
  // other half takes the windows and the waves to the observers, whose radians are known.
  const double most_kernel_phase = 2 * most_phase(job.nepers);
  const auto fits = [&](const Stretch& stretch) {
    double phase = distance * stretch.length();
    for (const std::optional<SpectralWindow>& window : {band.inner, band.outer}) {
      if (window && stretch.to.real() > window->start() && stretch.from.real() < window->end()) {
        phase += window->bandwidth(stretch.from.real()) * stretch.length();
      }
    }
    const Complex first = square_root(1.0 - times(stretch.from, stretch.from));
    const Complex last = square_root(1.0 - times(stretch.to, stretch.to));
    if (phase > most_kernel_phase ||
        (stretch.from.real() < 1 && air * modulus(last - first) > most_phase(job.nepers))) {
      return false;
    }
    return std::all_of(
        body.media.begin(), body.media.begin() + static_cast<std::ptrdiff_t>(body.field_regions()),
        [&](const Medium& medium) { return stretch.keeps_clear_of(medium.index, job.nepers); });
  };

  const double depth = band.inner ? 0 : polar_depth(body, distance);
  const double end =
      std::min(band.outer ? band.outer->end() : HUGE_VAL,
               std::max(1 + depth, last_wavenumber(body, layout, job.nepers + prefactor_nepers)));
  std::vector<Stretch> stretches;
  if (band.inner) {
    cover(band.inner->start(), std::max(end, band.inner->start()), fits, stretches);
    return stretches;
  }
  double clear = clear_from(body, depth);
  for (const ObserverLayout::Channel& channel : layout.channels) {
    clear = std::max(clear, smooth_from(body, layout.sources[channel.source].dipole.site,
                                        channel.site, 0, job.nepers));
  }
  const bool returns = 2 * clear < end;
  const Complex corner(returns ? clear : end, -depth);
  cover(0, {depth, -depth}, fits, stretches);
  cover({depth, -depth}, corner, fits, stretches);
  if (returns) {
    cover(corner, 1.5 * clear, fits, stretches);
    cover(1.5 * clear, end, fits, stretches);
  }
  return stretches;
}

}  // namespace creepwave
