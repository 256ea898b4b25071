// For each order m and axial wavenumber kz, Ez and Hz solve Bessel's equation in x rho, with
// x^2 = eps mu - kz^2, and give the rest:
//
//     E_t = i (kz grad Ez - mu z x grad Hz) / x^2,   H_t = i (kz grad Hz + eps z x grad Ez) / x^2

#include "support/arb_spectrum.hpp"

#include <algorithm>
#include <limits>

#include "support/arb_radial.hpp"

namespace creepwave::testing {
namespace {

const Float unit_i = Complex(0, 1);

/// Of Ez, then of Hz.
using Two = std::array<Float, 2>;
/// By columns.
using Square = std::array<Two, 2>;

Two operator+(const Two& a, const Two& b) { return {a[0] + b[0], a[1] + b[1]}; }
Two operator-(const Two& a, const Two& b) { return {a[0] - b[0], a[1] - b[1]}; }
Two times(const Float& a, const Two& b) { return {a * b[0], a * b[1]}; }
Two times(const Square& a, const Two& b) { return times(b[0], a[0]) + times(b[1], a[1]); }
Square times(const Square& a, const Square& b) { return {times(a, b[0]), times(a, b[1])}; }

Square inverse_of(const Square& a) {
  const Float scale = 1.0 / (a[0][0] * a[1][1] - a[0][1] * a[1][0]);
  return {times(scale, {a[1][1], -a[0][1]}), times(scale, {-a[1][0], a[0][0]})};
}

/// Ez and Hz at a radius, and rho times their derivatives.
struct Axial {
  Two value;
  Two slope;
};

/// The coefficients of J and of H in Ez and Hz.
struct Amplitudes {
  Two j;
  Two h;
};

/// Two independent solutions in one region.
using Family = std::array<Amplitudes, 2>;

Axial axial_of(const Amplitudes& a, const Radial& r) {
  return {times(r.j, a.j) + times(r.h, a.h), times(r.j_slope, a.j) + times(r.h_slope, a.h)};
}

Amplitudes amplitudes_of(const Axial& f, const Radial& r) {
  return {times(r.h_slope, f.value) - times(r.h, f.slope),
          times(r.j, f.slope) - times(r.j_slope, f.value)};
}

/// One region at one kz.
struct Guide {
  Float x;
  /// i / x^2 times kz, eps and mu.
  Float kz;
  Float eps;
  Float mu;
  Two reciprocal;

  /// `im` is i m. The transverse components come times rho.
  [[nodiscard]] SixFloats field(const Axial& f, const Float& im) const {
    const Two turn = times(im, f.value);
    return {kz * f.slope[0] + mu * turn[1],  kz * turn[0] - mu * f.slope[1],  f.value[0],
            kz * f.slope[1] - eps * turn[0], kz * turn[1] + eps * f.slope[0], f.value[1]};
  }

  /// Across an interface Ez, Hz, Ephi and Hphi are continuous.
  [[nodiscard]] Axial continuing(const Axial& f, const Guide& from, const Float& im) const {
    const Float coupling = im * (from.kz - kz);
    return {f.value,
            {reciprocal[0] * (from.eps * f.slope[0] + coupling * f.value[1]),
             reciprocal[1] * (from.mu * f.slope[1] - coupling * f.value[0])}};
  }
};

/// Whether a component changes sign under phi -> -phi, and under z -> -z.
constexpr std::array odd_in_phi{false, true, false, true, false, true};
constexpr std::array odd_in_z{false, false, true, true, true, false};

class OneWavenumber {
 public:
  OneWavenumber(const ScaledPair& pair, const Float& kz, std::size_t orders) : pair_(pair) {
    for (std::size_t r = 0; r < pair.eps.size(); ++r) {
      const Float x = unit_i * sqrt((kz * kz - pair.eps[r] * pair.mu[r]).big());
      const Float scale = unit_i / (x * x);
      const Float eps = scale * pair.eps[r];
      const Float mu = scale * pair.mu[r];
      guides_.push_back({x, scale * kz, eps, mu, {1.0 / eps, 1.0 / mu}});
    }
    for (std::size_t i = 0; i < pair.radii.size(); ++i) {
      above_.push_back(radial_functions(guides_[i].x * pair.radii[i], orders));
      if (i + 1 < guides_.size()) {
        below_.push_back(radial_functions(guides_[i + 1].x * pair.radii[i], orders));
      }
    }
    source_ = radial_functions(guides_[pair.source.region].x * pair.source.rho, orders);
    observer_ = radial_functions(guides_[pair.observer.region].x * pair.observer.rho, orders);
  }

  /// For each direction of the source, up to the factors that `dipole_spectrum` applies.
  [[nodiscard]] std::array<SixFloats, 3> order(std::size_t m, bool scattered) const {
    const Float im = Complex(0, static_cast<double>(m));
    const std::size_t from = pair_.source.region;
    const std::size_t to = pair_.observer.region;
    const bool outward =
        to == from ? (pair_.observer.rho - pair_.source.rho).value().real() >= 0 : to < from;
    const auto [regular, regular_there] = from_the_core(m, im);
    const auto [outgoing, outgoing_there] = from_outside(m, im);
    const Square per_j = inverse_of({regular[0].j, regular[1].j});
    const Square per_h = inverse_of({outgoing[0].h, outgoing[1].h});
    const Square inner_reflection = times({regular[0].h, regular[1].h}, per_j);
    const Square outer_reflection = times({outgoing[0].j, outgoing[1].j}, per_h);
    const Square trip = times(inner_reflection, outer_reflection);
    const Square all_trips = inverse_of({Two{1.0, 0.0} - trip[0], Two{0.0, 1.0} - trip[1]});
    const Family& there = outward ? outgoing_there : regular_there;

    const Radial& at_source = source_[m];
    const std::array<Two, 3> sent_out = launched(at_source.j, at_source.j_slope, im);
    const std::array<Two, 3> sent_in = launched(at_source.h, at_source.h_slope, im);
    std::array<SixFloats, 3> fields;
    for (std::size_t d = 0; d < 3; ++d) {
      if (pair_.direction[d].value() == 0.0) {
        continue;
      }
      const Two h = times(all_trips, sent_out[d] + times(inner_reflection, sent_in[d]));
      const Two returned = times(outer_reflection, h);
      const Two j = sent_in[d] + returned;
      Amplitudes seen;
      if (scattered) {
        seen = {returned, times(inner_reflection, j)};
      } else {
        const Two mix = outward ? times(per_h, h) : times(per_j, j);
        seen = {times({there[0].j, there[1].j}, mix), times({there[0].h, there[1].h}, mix)};
      }
      fields[d] = guides_[to].field(axial_of(seen, observer_[m]), im);
    }
    return fields;
  }

 private:
  /// The solutions that the core allows, in the regions of the source and of the observer.
  [[nodiscard]] std::array<Family, 2> from_the_core(std::size_t m, const Float& im) const {
    std::size_t region = guides_.size() - 1;
    Family family{{{{1.0, 0.0}, {}}, {{0.0, 1.0}, {}}}};
    if (region < pair_.radii.size()) {
      // On a conductor Ez and the slope of Hz vanish.
      family = {amplitudes_of({{}, {1.0, 0.0}}, above_[region][m]),
                amplitudes_of({{0.0, 1.0}, {}}, above_[region][m])};
    }
    Family there = family;
    for (; region > pair_.source.region; --region) {
      for (Amplitudes& a : family) {
        const Axial f = axial_of(a, below_[region - 1][m]);
        a = amplitudes_of(guides_[region - 1].continuing(f, guides_[region], im),
                          above_[region - 1][m]);
      }
      there = region - 1 == pair_.observer.region ? family : there;
    }
    return {family, there};
  }

  /// The same for the solutions that radiate.
  [[nodiscard]] std::array<Family, 2> from_outside(std::size_t m, const Float& im) const {
    Family family{{{{}, {1.0, 0.0}}, {{}, {0.0, 1.0}}}};
    Family there = family;
    for (std::size_t region = 0; region < pair_.source.region; ++region) {
      for (Amplitudes& a : family) {
        const Axial f = axial_of(a, above_[region][m]);
        a = amplitudes_of(guides_[region + 1].continuing(f, guides_[region], im),
                          below_[region][m]);
      }
      there = region + 1 == pair_.observer.region ? family : there;
    }
    return {family, there};
  }

  /// By reciprocity, the Ez and Hz that a dipole launches are its reactions E . J - H . M with
  /// the waves (-m, -kz) of axial dipoles, whose own strengths are i x^2 / eps and i x^2 / mu.
  [[nodiscard]] std::array<Two, 3> launched(const Float& f, const Float& slope,
                                            const Float& im) const {
    const Guide& guide = guides_[pair_.source.region];
    const Float turn = im * f;
    const Float along = guide.kz * guide.reciprocal[pair_.electric ? 0 : 1];
    const Float axial = -(f * guide.reciprocal[pair_.electric ? 0 : 1]);
    if (pair_.electric) {
      return {{{along * slope, -turn}, {-(along * turn), -slope}, {axial, 0.0}}};
    }
    return {{{turn, along * slope}, {slope, -(along * turn)}, {0.0, axial}}};
  }

  const ScaledPair& pair_;
  std::vector<Guide> guides_;
  std::vector<std::vector<Radial>> above_;
  std::vector<std::vector<Radial>> below_;
  std::vector<Radial> source_;
  std::vector<Radial> observer_;
};

}  // namespace

ScaledPair::ScaledPair(const Cylinder& body, const Dipole& dipole, double frequency, Point3 point)
    : electric(dipole.kind == DipoleKind::electric), angle(Big(point.phi) - dipole.position.phi) {
  const Float k0 = 2.0 * Big::pi() * frequency / speed_of_light;
  const std::vector<double>& interfaces = body.interfaces();
  for (const double radius : interfaces) {
    radii.push_back(k0 * radius);
  }
  for (std::size_t r = 0; r <= interfaces.size(); ++r) {
    if (!body.material_of(r).is_perfect_conductor()) {
      eps.emplace_back(body.material_of(r).permittivity(frequency));
      mu.emplace_back(body.material_of(r).permeability(frequency));
    }
  }
  // On an interface to within rounding is on it; the axis is approached to 30 digits.
  const auto place = [&](double rho) {
    const std::size_t region = body.region_at(rho);
    const double rounding = 4 * std::numeric_limits<double>::epsilon() * interfaces[0];
    const bool on_it = region < interfaces.size() && rho <= interfaces[region] + rounding;
    return Place{region, k0 * (on_it ? interfaces[region] : std::max(rho, 1e-30 * interfaces[0]))};
  };
  source = place(dipole.position.rho);
  observer = place(point.rho);
  z = k0 * (Float(point.z) - dipole.position.z);
  const auto& [a, b, c] = dipole.direction;
  const Big length = sqrt(Big(a) * a + Big(b) * b + Big(c) * c);
  direction = {a / length, b / length, c / length};
}

SixFloats unbounded_field(const ScaledPair& pair, const Float& eps, const Float& mu) {
  const Float cosine = cos(pair.angle.big());
  const Float sine = sin(pair.angle.big());
  const auto& [rho, phi, z] = pair.direction;
  const std::array p{rho * cosine + phi * sine, phi * cosine - rho * sine, z};
  std::array n{pair.observer.rho - pair.source.rho * cosine, pair.source.rho * sine, pair.z};
  const Float distance = sqrt((n[0] * n[0] + n[1] * n[1] + n[2] * n[2]).big());
  n = {n[0] / distance, n[1] / distance, n[2] / distance};
  const Float ik = unit_i * sqrt((eps * mu).big());
  const Float u = 1.0 / (ik * distance);
  const Float green = Float(exp((ik * distance).big()) / (4.0 * Big::pi())) / distance;
  const Float along = n[0] * p[0] + n[1] * p[1] + n[2] * p[2];
  SixFloats field;
  for (std::size_t i = 0; i < 3; ++i) {
    const Float dyadic =
        unit_i * green * ((1.0 - u + u * u) * p[i] - (1.0 - 3.0 * u + 3.0 * u * u) * along * n[i]);
    const Float curl = ik * (1.0 - u) * green *
                       (n[(i + 1) % 3] * p[(i + 2) % 3] - n[(i + 2) % 3] * p[(i + 1) % 3]);
    field[i] = pair.electric ? mu * dyadic : -curl;
    field[i + 3] = pair.electric ? curl : eps * dyadic;
  }
  return field;
}

std::array<SixFloats, 2> dipole_spectrum(const ScaledPair& pair, const Float& kz,
                                         std::span<const Float> weights,
                                         std::span<const Float> other_weights, bool scattered) {
  const OneWavenumber waves(pair, kz, weights.size());
  const std::size_t kind = pair.electric ? 0 : 3;
  const Float cosine = cos(pair.angle.big());
  const Float sine = unit_i * sin(pair.angle.big());
  const Two along_z{cos((kz * pair.z).big()), unit_i * sin((kz * pair.z).big())};
  // exp(i k R) / (4 pi R) = (i / 8 pi) sum of the integrals of J H exp(i m phi + i kz z). The signs
  // of m and kz give a factor 4, and the scale of H gives 2i / pi.
  const Float scale = -1.0 / (Big::pi() * Big::pi());
  std::array<SixFloats, 3> factors;
  for (std::size_t d = 0; d < 3; ++d) {
    for (std::size_t c = 0; c < 6; ++c) {
      factors[d][c] = scale * pair.direction[d] *
                      along_z[odd_in_z[c] != odd_in_z[kind + d] ? 1 : 0] /
                      ((d < 2 ? pair.source.rho : 1.0) * (c % 3 < 2 ? pair.observer.rho : 1.0));
    }
  }
  std::array<SixFloats, 2> sums;
  Two round{1.0, 0.0};
  for (std::size_t m = 0; m < weights.size(); ++m) {
    const std::array<SixFloats, 3> fields = waves.order(m, scattered);
    for (std::size_t c = 0; c < 6; ++c) {
      Two parts;
      for (std::size_t d = 0; d < 3; ++d) {
        parts[odd_in_phi[c] != odd_in_phi[kind + d] ? 1 : 0] += factors[d][c] * fields[d][c];
      }
      const Float term = m == 0 ? 0.5 * parts[0] : round[0] * parts[0] + round[1] * parts[1];
      sums[0][c] += weights[m] * term;
      if (m < other_weights.size()) {
        sums[1][c] += other_weights[m] * term;
      }
    }
    round = {round[0] * cosine + round[1] * sine, round[0] * sine + round[1] * cosine};
  }
  return sums;
}

}  // namespace creepwave::testing
