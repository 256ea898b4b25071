#include "bodies/cylinder/methods/polar/polar_path.hpp"

#include <algorithm>

#include "bodies/cylinder/methods/series/series_length.hpp"
#include "special/debye.hpp"

namespace creepwave {
namespace {

/// The least over all directions, on one circle. There S^2 = (k0 a)^2 (q - (r n)^2), where
/// r = rho / a and q is from min(1, r)^2 k^2 to max(1, r)^2 k^2.
double separation_on(const TunedCylinder& body, Site site, Complex k) {
  const double share = site.rho / body.radii.front();
  const Complex turning = share * body.media[site.region].index;
  const Complex at =
      k * std::clamp(turning.real() / k.real(), std::min(1.0, share), std::max(1.0, share));
  const double x = body.size();
  return debye_separation(x * x * modulus(times(at - turning, at + turning)), x * x * norm_of(k));
}

/// The air's loss is not counted, since every scattered wave has it.
std::size_t visible_interfaces(const TunedCylinder& body, Site deepest, double k,
                               double log_accuracy) {
  double loss = 0;
  for (std::size_t r = std::max<std::size_t>(1, deepest.region); r < body.core_region(); ++r) {
    const Complex index = body.media[r].index;
    const double top = r == deepest.region ? deepest.rho : body.radii[r - 1];
    loss += 2 * body.wavenumber * (top - body.radii[r]) *
            square_root(times(k - index, k + index)).real();
    if (loss > log_accuracy) {
      return r;
    }
  }
  return body.radii.size();
}

/// Where the spectrum of every channel has fallen by `log_accuracy`.
double last_wavenumber(const TunedCylinder& body, const ObserverLayout& layout,
                       double log_accuracy) {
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
    const double wanted = loss(0) + log_accuracy;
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

/// The corners of a path from `start` on the real axis. It dips below the turning points and poles
/// that are near that, and from its last corner on it is real again.
std::vector<Complex> corners_from(const TunedCylinder& body, double start, double distance) {
  double clear = start == 0 ? 1 : 0;
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    const Complex index = body.media[r].index;
    const bool near =
        index.imag() < 0.3 * index.real() ||
        separation_on(body, {r, body.radii[r - 1]}, index.real()) < 2 * most_polar_log_accuracy;
    clear = near ? std::max(clear, modulus(index)) : clear;
  }
  if (1.2 * clear < start) {
    return {start};
  }
  // So deep, the air's turning point has a separation of 40. To get there, more growth is allowed.
  const double smooth = start == 0 ? 8 / std::cbrt(body.size() * body.size()) : 0;
  const double allowed = std::clamp(smooth, most_growth / distance, 3 * most_growth / distance);
  const double end = 1.3 * clear;
  const double first =
      std::min({allowed, start == 0 ? most_depth : 0.5 * start, 0.5 * (end - start)});
  const double last = std::min(allowed, 0.4 * clear);
  return {start, {start + first, -first}, {end, -last}, end + std::max(last, 0.3 * end)};
}

}  // namespace

Bearing::Bearing(const TunedCylinder& body, const DipoleObserver& observer) {
  const double around = body.size() * observer.angle.high;
  const double along = body.wavenumber * observer.height.high;
  distance = std::hypot(around, along);
  angle = std::atan2(along, around);
}

TunedCylinder visible_part(const TunedCylinder& body, Site deepest, double k, double log_accuracy) {
  TunedCylinder part = body;
  if (const std::size_t seen = visible_interfaces(body, deepest, k, log_accuracy);
      seen < body.radii.size()) {
    part.radii.resize(seen);
    part.media.resize(seen + 1);
    part.core = Core::penetrable;
  }
  return part;
}

bool polar_holds(const TunedCylinder& body, const DipoleObserver& observer,
                 const std::optional<SpectralWindow>& inner, double log_accuracy) {
  const Site source = observer.source.site;
  const Site deepest = source.rho < observer.site.rho ? source : observer.site;
  const auto holds_at = [&](Complex k, double wanted) {
    double least = std::min(separation_on(body, source, k), separation_on(body, observer.site, k));
    const std::size_t seen = visible_interfaces(body, deepest, k.imag() == 0 ? k.real() : 0,
                                                log_accuracy + 2 * prefactor_log_accuracy);
    for (std::size_t i = 0; i < seen; ++i) {
      least = std::min(least, separation_on(body, {i, body.radii[i]}, k));
      least = i + 1 < body.field_regions()
                  ? std::min(least, separation_on(body, {i + 1, body.radii[i]}, k))
                  : least;
    }
    return least > wanted;
  };
  std::vector<Complex> corners =
      corners_from(body, inner ? inner->end() : 0, Bearing(body, observer).distance);
  if (inner &&
      !(holds_at(inner->start(), log_accuracy / 4) && holds_at(inner->centre, log_accuracy))) {
    return false;
  }
  if (inner) {
    corners.insert(corners.begin(), inner->centre);
  }
  corners.emplace_back(1e3 * corners.back().real());
  for (std::size_t i = 0; i + 1 < corners.size(); ++i) {
    const Complex from = corners[i];
    const Complex step = corners[i + 1] - from;
    // At the corner, and on the way past each turning point.
    bool holds = holds_at(from + 1e-9 * step, log_accuracy);
    for (std::size_t r = 0; holds && r < body.field_regions(); ++r) {
      const double share = over(body.media[r].index - from, step).real();
      holds = share <= 0 || share >= 1 || holds_at(from + share * step, log_accuracy);
    }
    if (!holds) {
      return false;
    }
  }
  return true;
}

std::vector<Stretch> polar_path(const DipoleJob& job, const ObserverLayout& layout,
                                const PolarBand& band) {
  const TunedCylinder& body = job.body;
  double distance = 0;
  double air = 0;
  for (const DipoleObserver& observer : job.observers) {
    distance = std::max(distance, Bearing(body, observer).distance);
    air = std::max(air, air_between(body, observer));
  }
  // Gauss's rule is exact to twice the degree of the polynomials. They follow the spectrum, and the
  // other half takes the windows and the waves to the observers, whose radians are known.
  const double most_kernel_phase = 2 * most_phase(job.log_accuracy);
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
        (stretch.from.real() < 1 && air * modulus(last - first) > most_phase(job.log_accuracy))) {
      return false;
    }
    return std::all_of(body.media.begin(),
                       body.media.begin() + static_cast<std::ptrdiff_t>(body.field_regions()),
                       [&](const Medium& medium) {
                         return stretch.keeps_clear_of(medium.index, job.log_accuracy);
                       });
  };

  const double end = std::min(
      band.outer ? band.outer->end() : HUGE_VAL,
      std::max(1.1, last_wavenumber(body, layout, job.log_accuracy + prefactor_log_accuracy)));
  std::vector<Complex> corners = corners_from(body, band.inner ? band.inner->end() : 0, distance);
  if (band.inner) {
    corners.insert(corners.begin(), band.inner->start());
  }
  corners.emplace_back(std::max(end, corners.back().real()));
  std::vector<Stretch> stretches;
  for (std::size_t i = 0; i + 1 < corners.size() && corners[i].real() < end; ++i) {
    const Complex step = corners[i + 1] - corners[i];
    const bool last = corners[i + 1].real() > end;
    cover(corners[i],
          last ? corners[i] + step * ((end - corners[i].real()) / step.real()) : corners[i + 1],
          fits, stretches);
  }
  return stretches;
}

}  // namespace creepwave
