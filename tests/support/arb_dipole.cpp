#include "support/arb_dipole.hpp"

#include <algorithm>

#include "support/arb_cutoff.hpp"
#include "support/scenario.hpp"

namespace creepwave::testing {
namespace {

constexpr double arb_dipole_accuracy = 1e-11;
constexpr std::size_t gauss_nodes = 32;

/// Of E, and of H.
using Norms = std::array<double, 2>;

Norms norms_of(const SixFloats& f) {
  const auto size = [&](std::size_t c) { return std::abs(f[c].value()); };
  return {std::hypot(size(0), size(1), size(2)), std::hypot(size(3), size(4), size(5))};
}

void add_to(SixFloats& sum, const Float& weight, const SixFloats& term) {
  for (std::size_t c = 0; c < 6; ++c) {
    sum[c] += weight * term[c];
  }
}

double floor_of(const ScaledPair& pair) {
  return 1e-15 * std::ranges::max(norms_of(unbounded_field(pair, 1.0, 1.0)));
}

/// What a scaled field is multiplied by to give V/m.
Complex volts_per_metre(const Dipole& dipole, double frequency) {
  return dipole.strength * std::pow(wavenumber(frequency), 2) *
         (dipole.kind == DipoleKind::electric ? vacuum_impedance : 1);
}

struct GaussNode {
  Float x;
  Float weight;
  std::array<Float, gauss_nodes + 1> legendre;
};

const std::vector<GaussNode>& gauss_rule() {
  static const std::vector<GaussNode> rule = [] {
    constexpr double n = gauss_nodes;
    std::vector<GaussNode> nodes(gauss_nodes);
    for (std::size_t i = 0; i < gauss_nodes; ++i) {
      auto& [x, weight, p] = nodes[i];
      x = std::cos(pi * (static_cast<double>(i) + 0.75) / (n + 0.5));
      for (int newton = 0; newton < 7; ++newton) {
        p[0] = 1.0;
        p[1] = x;
        for (std::size_t k = 1; k < gauss_nodes; ++k) {
          const auto degree = static_cast<double>(k);
          p[k + 1] = ((2 * degree + 1) * x * p[k] - degree * p[k - 1]) / (degree + 1);
        }
        const Float slope = n * (x * p[gauss_nodes] - p[gauss_nodes - 1]) / (x * x - 1.0);
        weight = 2.0 / ((1.0 - x * x) * slope * slope);
        x = x - p[gauss_nodes] / slope;
      }
    }
    return nodes;
  }();
  return rule;
}

struct Panel {
  Complex from;
  Complex to;
  SixFloats integral{};
  /// What the shorter cut-off changes.
  SixFloats change{};
  Norms error{};
};

/// An adaptive integral over kz, with two cut-offs whose difference shows the error of the shorter.
class Quadrature {
 public:
  Quadrature(const ScaledPair& pair, double nepers, bool scattered)
      : pair_(pair),
        scattered_(scattered),
        cutoffs_{Cutoff(pair, nepers, scattered), Cutoff(pair, nepers - 4, scattered)} {}

  /// The work of the first pass, before any panel is halved.
  [[nodiscard]] double least_work() const {
    double work = 0;
    for (const Panel& panel : first_panels()) {
      work += work_of(panel);
    }
    return work > 0 ? work : HUGE_VAL;
  }

  struct Result {
    SixFloats field;
    double quadrature_error;
    double cutoff_error;
  };

  /// Takes what it spends from `work`.
  std::optional<Result> run(double& work) {
    // Halving seldom adds less than half as much again.
    if (1.5 * least_work() > work) {
      return std::nullopt;
    }
    std::vector<Panel> panels = first_panels();
    for (Panel& panel : panels) {
      work -= work_of(panel);
      integrate(panel);
    }
    const std::size_t region = pair_.source.region;
    const SixFloats direct =
        scattered_ ? unbounded_field(pair_, pair_.eps[region], pair_.mu[region]) : SixFloats{};
    const double floor = floor_of(pair_);
    while (true) {
      Result result{direct, 0, 0};
      SixFloats change;
      for (const Panel& panel : panels) {
        add_to(result.field, 1.0, panel.integral);
        add_to(change, 1.0, panel.change);
      }
      const Norms size = norms_of(result.field);
      const auto relative = [&](const Norms& error) {
        return std::max(error[0] / std::max(size[0], floor), error[1] / std::max(size[1], floor));
      };
      for (const Panel& panel : panels) {
        result.quadrature_error += relative(panel.error);
      }
      result.cutoff_error = relative(norms_of(change));
      // A cut-off that is too short leaves steps in the integrand, which no halving removes.
      if (result.quadrature_error < std::max(arb_dipole_accuracy / 2, result.cutoff_error / 100)) {
        return result;
      }
      Panel& worst = *std::ranges::max_element(
          panels, {}, [&](const Panel& panel) { return relative(panel.error); });
      Panel half{(worst.from + worst.to) / 2.0, worst.to};
      worst = {worst.from, half.from};
      work -= work_of(worst) + work_of(half);
      if (work < 0) {
        return std::nullopt;
      }
      integrate(worst);
      integrate(half);
      panels.push_back(half);
    }
  }

 private:
  /// Graded away from k0, and short enough for the phase. Empty if there would be too many.
  [[nodiscard]] std::vector<Panel> first_panels() const {
    const Cutoff& cutoff = cutoffs_[0];
    const double dip = cutoff.dip();
    const double z = std::abs(pair_.z.value());
    const double apart =
        std::abs(std::polar(pair_.observer.rho.value().real(), pair_.angle.value().real()) -
                 pair_.source.rho.value());
    const auto on_path = [&](double x) {
      return Complex(x, x > 0 && x < cutoff.dip_end() ? -dip : 0);
    };
    std::vector<Panel> panels;
    for (double x = 0; x < cutoff.last_kz();) {
      const double graded = x < 1 ? 0.7 * (1 - x) + 1.5 * dip : 3 * (x - 1) + 2 * dip;
      const double end = x < cutoff.dip_end() ? cutoff.dip_end() : cutoff.last_kz();
      const double next = std::min(x + std::min(graded, 26 / (z + (x < 1 ? apart : 0))), end);
      panels.push_back({on_path(x), on_path(next)});
      x = next;
      if (panels.size() > 2000) {
        return {};
      }
    }
    return panels;
  }

  [[nodiscard]] double work_of(const Panel& panel) const {
    const double farthest = std::abs((pair_.source.rho + pair_.observer.rho).value());
    // Starting the recurrences costs as much as 40 orders, and more for a far observer.
    return gauss_nodes * (cutoffs_[0].orders(panel.from.real()) + 40 + 0.05 * farthest) *
           static_cast<double>(pair_.radii.size() + 2);
  }

  std::span<const Float> weights(std::size_t which, double kz) {
    const auto count = static_cast<std::size_t>(cutoffs_[which].orders(kz));
    std::vector<Float>& known = weights_[which];
    while (known.size() < count) {
      known.push_back(cutoffs_[which].weight_of_order(static_cast<double>(known.size())));
    }
    return std::span(known).first(count);
  }

  void integrate(Panel& panel) {
    const Float half = 0.5 * (Float(panel.to) - panel.from);
    const std::span<const Float> longer = weights(0, panel.from.real());
    const std::span<const Float> shorter = weights(1, panel.from.real());
    constexpr std::array degrees{gauss_nodes - 1, gauss_nodes - 2, gauss_nodes - 9,
                                 gauss_nodes - 10};
    std::array<SixFloats, degrees.size()> coefficients;
    for (const GaussNode& node : gauss_rule()) {
      const Float kz = panel.from + half * (1.0 + node.x);
      const auto [value, other] = dipole_spectrum(pair_, kz, longer, shorter, scattered_);
      const Float weight = half * node.weight * cutoffs_[0].weight_of_kz(kz);
      add_to(panel.integral, weight, value);
      add_to(panel.change, weight, value);
      add_to(panel.change, -(half * node.weight * cutoffs_[1].weight_of_kz(kz)), other);
      for (std::size_t k = 0; k < degrees.size(); ++k) {
        add_to(coefficients[k], double{gauss_nodes} * weight * node.legendre[degrees[k]], value);
      }
    }
    // The error is the Legendre coefficient of degree 64. It is taken as that of degree 39, from
    // the fall of the last ones.
    for (std::size_t f = 0; f < 2; ++f) {
      const double last = norms_of(coefficients[0])[f] + norms_of(coefficients[1])[f];
      const double earlier = norms_of(coefficients[2])[f] + norms_of(coefficients[3])[f];
      panel.error[f] = last < earlier ? last * std::max(last / earlier, 1e-3) : last;
    }
  }

  const ScaledPair& pair_;
  bool scattered_;
  std::array<Cutoff, 2> cutoffs_;
  std::array<std::vector<Float>, 2> weights_;
};

/// How far the first creeping wave may have fallen, down to the floor (Fock's theory).
double shadow_attenuation(const ScaledPair& pair) {
  const double a = pair.radii[0].value().real();
  double angle = std::abs(std::remainder(pair.angle.value().real(), 2 * pi));
  for (const Float& rho : {pair.source.rho, pair.observer.rho}) {
    angle -= std::acos(std::min(1.0, a / rho.value().real()));
  }
  return std::clamp(2 * std::cbrt(a / 2) * angle, 0.0, 35.0);
}

}  // namespace

std::optional<DipoleField> arb_dipole(const Cylinder& body, const Dipole& dipole, double frequency,
                                      Point3 point, double most_work) {
  const ScaledPair pair(body, dipole, frequency, point);
  if (pair.observer.region == pair.eps.size()) {
    return DipoleField{};
  }
  for (double nepers = 42 + shadow_attenuation(pair); nepers < 100;) {
    Quadrature total(pair, nepers, false);
    Quadrature scattered(pair, nepers, true);
    // In the shadow the scattered field cancels the direct one, and so needs more digits.
    const bool split =
        pair.source.region == pair.observer.region &&
        scattered.least_work() * (1 + shadow_attenuation(pair) / 10) < total.least_work();
    const auto result = (split ? scattered : total).run(most_work);
    if (!result) {
      break;
    }
    DipoleField field{.e = {}, .h = {}, .rel_err = result->quadrature_error + result->cutoff_error};
    if (field.rel_err <= arb_dipole_accuracy) {
      const Complex unit = volts_per_metre(dipole, frequency);
      for (std::size_t c = 0; c < 3; ++c) {
        field.e[c] = unit * result->field[c].value();
        field.h[c] = unit * result->field[c + 3].value() / vacuum_impedance;
      }
      // The lines above round.
      field.rel_err = std::max(field.rel_err, 16 * roundoff);
      return field;
    }
    nepers += 4 + std::log(field.rel_err / arb_dipole_accuracy);
  }
  return std::nullopt;
}

double dipole_floor(const Dipole& dipole, double frequency, Point3 point) {
  const Cylinder thread(1e-9 / wavenumber(frequency), Material::air());
  return std::abs(volts_per_metre(dipole, frequency)) *
         floor_of(ScaledPair(thread, dipole, frequency, point));
}

}  // namespace creepwave::testing
