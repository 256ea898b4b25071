#include "bodies/cylinder/absorption/survey.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// Past an interface at which a wave has lost so much, no contrast of tissues brings a peak.
constexpr double most_peak_attenuation = 2.5;
/// A window of angles that is wider goes right round.
constexpr double most_open_angle = 2.2;
/// Of a capsule. The density falls as up to the sixth power of the distance, so most lies within.
constexpr double near_radii = 3;

}  // namespace

Survey::Survey(const TunedCylinder& body, const Tissue& tissue, const CylinderCurrents& antenna,
               double mass, double side, double tolerance)
    : body_(body),
      tissue_(tissue),
      log_accuracy_(-std::log(tolerance)),
      series_log_accuracy_(log_accuracy_),
      is_surface_(mass == 0),
      is_implant_(antenna.currents.elements.front().site.region >= tissue.first_region()),
      capsule_(is_implant_ ? antenna.capsule_radius : 0),
      side_(is_surface_ ? side : 1.05 * std::cbrt(mass / tissue.least_density()) + capsule_) {
  const Currents& currents = antenna.currents;
  const CurrentLayout layout(currents.kind, currents.elements, {&currents.moments, 1});
  mirrored_ = {false, layout.is_mirrored_in_phi(), layout.is_mirrored_in_z()};
  own_.from.fill(HUGE_VAL);
  own_.to.fill(-HUGE_VAL);
  for (const CurrentElement& element : currents.elements) {
    const std::array<double, 3> place{element.site.rho, element.phi, element.z};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      own_.from[axis] = std::min(own_.from[axis], place[axis]);
      own_.to[axis] = std::max(own_.to[axis], place[axis]);
    }
  }
  const double surface = tissue.surface();
  entry_ = std::min(own_.from[0], surface);
  detail_ = own_.from[0] - surface;
  double margin = std::max(side_, 0.7 * side_ + own_.from[0] + own_.to[0] - 2 * surface);
  if (is_implant_) {
    const std::vector<double>& radii = tissue.interfaces();
    const auto distance = [&](double radius) { return std::abs(radius - entry_); };
    const double room = distance(std::ranges::min(radii, {}, distance));
    detail_ = capsule_ > 0 ? 0.4 * capsule_ : room;
    margin = 1.1 * side_ + (capsule_ > 0 ? capsule_ : room);
  }

  window_ = {{entry_, 0, own_.from[2] - margin}, {entry_, 0, own_.to[2] + margin}};
  if (!is_surface_) {
    for (const double radius : tissue.interfaces()) {
      if (radius <= surface && loss_between(entry_, radius) < most_peak_attenuation) {
        window_.from[0] = std::min(window_.from[0], radius);
        window_.to[0] = std::max(window_.to[0], radius);
      }
    }
    window_.from[0] = std::max(tissue.bottom(), window_.from[0] - 1.1 * side_ - capsule_);
    window_.to[0] = std::min(surface, window_.to[0] + 1.1 * side_ + capsule_);
  }
  const double angle = margin / std::max(entry_ - (is_implant_ ? side_ : side_ / 2), 1e-300);
  window_.from[1] = own_.from[1] - angle;
  window_.to[1] = own_.to[1] + angle;
}

void Survey::include(Point3 place) {
  const double face = std::min(place.rho, tissue_.surface());
  const double angle = side_ / 2 / std::max(face - (is_surface_ ? 0 : side_), 1e-300);
  const MapWindow cube{{face - side_, place.phi - angle, place.z - side_ / 2},
                       {std::hypot(face, side_ / 2), place.phi + angle, place.z + side_ / 2}};
  for (std::size_t axis = is_surface_ ? 1 : 0; axis < 3; ++axis) {
    window_.from[axis] = std::min(window_.from[axis], cube.from[axis]);
    window_.to[axis] = std::max(window_.to[axis], cube.to[axis]);
  }
  window_.from[0] = std::max(window_.from[0], tissue_.bottom());
  window_.to[0] = std::min(window_.to[0], tissue_.surface());
}

void Survey::widen(std::size_t axis) {
  const double from = axis == 0 ? entry_ : own_.from[axis];
  const double to = axis == 0 ? entry_ : own_.to[axis];
  window_.from[axis] -= from - window_.from[axis];
  window_.to[axis] += window_.to[axis] - to;
  // Waves that cross the body may meet anywhere in it.
  if (axis == 0 && window_.from[0] < tissue_.surface() / 3) {
    window_.from[0] = 0;
    window_.to[1] = pi;
  }
  window_.from[0] = std::max(window_.from[0], tissue_.bottom());
  window_.to[0] = std::min(window_.to[0], tissue_.surface());
}

bool Survey::coarsen() {
  constexpr double least_log_accuracy = 4;
  series_log_accuracy_ -= 1;
  return series_log_accuracy_ >= least_log_accuracy;
}

double Survey::log_accuracy_from(double offset) const {
  const bool is_near = std::abs(offset + 0.01 * capsule_) < near_radii * capsule_;
  return 2 * (series_log_accuracy_ + (is_near ? 3 : 0));
}

double Survey::loss_between(double a, double b) const {
  double sum = 0;
  for (std::size_t r = 1; r < body_.field_regions(); ++r) {
    const double inner = r < body_.core_region() ? body_.radii[r] : 0;
    sum +=
        body_.media[r].index.imag() * std::max(0.0, std::min(body_.radii[r - 1], std::max(a, b)) -
                                                        std::max(inner, std::min(a, b)));
  }
  return body_.wavenumber * sum;
}

double Survey::reach_of(double start, double end, double log_accuracy) const {
  double near = start;
  for (int step = 0; step < 30 && loss_between(start, end) > log_accuracy; ++step) {
    const double middle = (near + end) / 2;
    (loss_between(start, middle) > log_accuracy ? end : near) = middle;
  }
  return end;
}

/// A converging wave's power grows as 1 / rho, up to pi k rho / 2 times at the axis, and twice that
/// where it stands.
double Survey::focus_below(double rho) const {
  const double most =
      pi * rho * body_.wavenumber * std::ranges::max(body_.media, {}, [](const Medium& own) {
                                      return own.index.real();
                                    }).index.real();
  const double gain = std::clamp(rho / (tissue_.bottom() + 1e-300), 1.0, std::max(1.0, most));
  return std::max(1.0,
                  gain * std::exp(-2 * loss_between(rho, std::max(tissue_.bottom(), rho / gain))));
}

PanelAxis Survey::depth_axis() const {
  if (is_surface_) {
    return {{{entry_, entry_, 1}}, false, false};
  }
  // Beyond, the density is as good as 0.
  const double faded = log_accuracy_ / 2 + 5;
  const double from = reach_of(entry_, window_.from[0], faded);
  const double to = reach_of(entry_, window_.to[0], faded);
  std::vector<double> breaks = tissue_.interfaces();
  if (capsule_ > 0) {
    breaks.insert(breaks.end(), {entry_ - capsule_, entry_, entry_ + capsule_});
    breaks.insert(breaks.end(), {entry_ - near_radii * capsule_, entry_ + near_radii * capsule_});
  }
  std::erase_if(breaks, [&](double radius) { return radius <= from || radius >= to; });
  breaks.insert(breaks.end(), {from, to});
  const Complex clear(0, is_implant_ ? detail_ : 0);
  const auto rate = [&](const Stretch& stretch) {
    const Complex index = body_.media[tissue_.region_at(stretch.middle().real())].index;
    return 2 * body_.wavenumber * modulus(index);
  };
  return {PanelAxis::cover(
              std::move(breaks),
              {{{own_.from[0] - 0.7 * capsule_ + clear, own_.from[0] + 0.7 * capsule_ + clear}},
               rate,
               [&](Complex start) { return log_accuracy_from(start.real() - entry_); }}),
          false, false};
}

PanelAxis Survey::side_axis(std::size_t axis) const {
  const bool is_angle = axis == 1;
  double from = window_.from[axis];
  double to = window_.to[axis];
  if (is_angle && std::max(to, -from) > most_open_angle) {
    from = -pi;
    to = pi;
  }
  std::vector<double> breaks{mirrored_[axis] ? 0 : from,
                             mirrored_[axis] ? std::max(to, -from) : to};
  const double metres = is_angle ? std::max(entry_, 1.5 * capsule_ + 1e-300) : 1;
  const double core = capsule_ / metres;
  for (const double place : {-near_radii * core, -core, 0.0, core, near_radii * core}) {
    if (place > breaks[0] && place < breaks[1]) {
      breaks.push_back(place);
    }
  }
  const Complex clear(0, is_angle ? std::log1p(std::min(detail_ / metres, 10.0)) : detail_);
  // The phases of the waves mostly cancel in their power, and the refinement finds where they do
  // not.
  const auto rate = [&](const Stretch&) { return is_angle ? 4.0 : 0.0; };
  return {PanelAxis::cover(
              std::move(breaks),
              {{{own_.from[axis] - 0.7 * core + clear, own_.to[axis] + 0.7 * core + clear}},
               rate,
               [&](Complex start) { return log_accuracy_from(metres * start.real()); }}),
          mirrored_[axis], is_angle};
}

MapAxes Survey::axes() const { return {depth_axis(), side_axis(1), side_axis(2)}; }

}  // namespace creepwave
