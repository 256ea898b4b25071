// As radiation-inl.hpp, for currents that are spread out. The four standing modes of one order and
// beta exchange no power.

#include "bodies/cylinder/methods/radiation/current_radiation.hpp"

#include "bodies/cylinder/methods/axial/axial_integral.hpp"
#include "bodies/cylinder/methods/radiation/radiation.hpp"
#include "bodies/cylinder/sources/point_wave.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/radiation/current_radiation.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/quadrature/current_drive-inl.hpp"
#include "bodies/cylinder/methods/radiation/order_integral-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

class CurrentRadiation {
 public:
  CurrentRadiation(const TunedCylinder& body, std::span<const CurrentElement> elements,
                   std::span<const std::vector<Complex>> moments)
      : body_(body),
        layout_(DipoleKind::electric, elements, moments),
        sets_(moments.size()),
        radius_(body.wavenumber * std::ranges::max(layout_.radii, {}, &Site::rho).rho),
        distant_(is_distant(body, layout_.radii.front().rho)) {
    const std::size_t orders = radiating_orders(distant_ ? body.size() : radius_);
    orders_.whole = orders;
    for (std::size_t m = 0; m < orders; ++m) {
      orders_.nodes.push_back({static_cast<double>(m), m == 0 ? 0.5 : 1});
    }
  }

  [[nodiscard]] RadiationMatrix integrate(double tolerance) const {
    // Nearer the axis the coupled modes have no digits left.
    constexpr double least_angle = -11;
    RadiationMatrix total{distant_
                              ? free_radiation(layout_.elements, layout_.moments, body_.wavenumber)
                              : std::vector<Complex>(sets_ * sets_),
                          HUGE_VAL};
    if (orders_.whole > most_coupled_orders(body_)) {
      return total;
    }
    double lowest =
        std::log(tolerance) / 2 - 2.5 - std::log1p(distant_ ? body_.size() : radius_) / 2;
    const double own = total.entries.front().real();
    std::vector<Piece> pieces{sample(-1.3, 0), sample(-4, -1.3), sample(lowest, -4)};
    const double rough = own + pieces[0].value + pieces[1].value;
    while (-lowest * pieces.back().at_start > tolerance / 4 * rough && lowest > least_angle) {
      pieces.push_back(sample(lowest - 2, lowest));
      lowest -= 2;
    }
    // Round a good conductor the density falls only as 1 / t^2.
    const double beyond = -lowest * pieces.back().at_start;
    const Integral first = refine_worst_first(
        pieces, own, radiation_resolution(body_, tolerance) / 8, most_radiation_pieces,
        [this](double from, double to) HWY_ATTR { return sample(from, to); });
    for (const Piece& piece : pieces) {
      for (std::size_t i = 0; i < total.entries.size(); ++i) {
        total.entries[i] += piece.entries[i];
      }
    }
    total.rel_err = first.value > 0 ? (first.error + beyond) / first.value : HUGE_VAL;
    return total;
  }

 private:
  struct Piece : IntegralPiece {
    double at_start = 0;
    std::vector<Complex> entries;
  };

  /// For distant currents, only the change that the body makes. `direction` is exp(i theta).
  [[nodiscard]] HWY_NOINLINE std::vector<Cx<Wide>> densities(Cx<Wide> direction) const {
    const std::size_t count =
        radiating_orders((distant_ ? body_.size() : radius_) * largest(direction.im));
    std::vector<WaveSite> sites;
    sites.reserve(layout_.radii.size());
    for (const Site site : layout_.radii) {
      sites.push_back({site, distant_ ? Needs::hankel : Needs::both, count});
    }
    QuadratureModes modes({body_, orders_, {0, 0}, {0, 0}, 0}, as_complex(direction.re),
                          as_complex(direction.im * direction.im), sites);
    CurrentDrive drive(layout_, body_, modes);
    std::vector<Cx<Wide>> sums(sets_ * sets_, complex_zero<Wide>());
    std::vector<Vector2<Wide>> own(sets_);
    std::vector<Vector2<Wide>> scattered(sets_);
    for (std::size_t m = 0; m < count; ++m) {
      modes.move_to(m);
      drive.move_to(
          modes, orders_.nodes[m].at,
          distant_ ? CurrentDrive::Outward::real_part_of_hankel : CurrentDrive::Outward::bessel);
      const Wide weight = orders_.nodes[m].weight.real();
      for (std::size_t slot = 0; slot < layout_.driven.size(); ++slot) {
        for (std::size_t set = 0; set < sets_; ++set) {
          const CoupledDrive<Wide>& wave = drive.of(set, slot);
          own[set] = unscaled<Wide>({wave.outward, -wave.exponent});
          scattered[set] = unscaled<Wide>(
              {modes.reflection() * wave.inward, wave.exponent - 2.0 * modes.surface_exponent()});
        }
        for (std::size_t k = 0; k < sets_; ++k) {
          for (std::size_t l = k; l < sets_; ++l) {
            const Cx<Wide> power = distant_ ? overlap(own[k], scattered[l]) +
                                                  overlap(scattered[k], own[l] + scattered[l])
                                            : overlap(own[k] + scattered[k], own[l] + scattered[l]);
            sums[k * sets_ + l] = mul_add(weight, power, sums[k * sets_ + l]);
          }
        }
      }
    }
    return sums;
  }

  [[nodiscard]] HWY_NOINLINE Piece sample(double from, double to) const {
    check_for_cancelling();
    const double half = (to - from) / 2;
    Piece piece{{from, to}, 0, std::vector<Complex>(sets_ * sets_)};
    LegendreRow first{};
    for (std::size_t node = 0; node < legendre_terms; node += Wide::lanes) {
      const Wide theta =
          split_half_pi.high * exp((from + half) + half * legendre_rule().nodes.load<Wide>(node));
      const Cx<Wide> direction = unit_phasor(theta);
      const std::vector<Cx<Wide>> sums = densities(direction);
      const Wide measure = (32 * pi) * theta / direction.im;
      const Wide gauss = Wide::generate([&](std::size_t lane) {
        return 2 * half * legendre_rule().analysis[node + lane].high[0];
      });
      first.store(node, measure * sums.front().re);
      for (std::size_t k = 0; k < sets_; ++k) {
        for (std::size_t l = k; l < sets_; ++l) {
          piece.entries[k * sets_ + l] += sum_of_lanes((gauss * measure) * sums[k * sets_ + l]);
          piece.entries[l * sets_ + k] = std::conj(piece.entries[k * sets_ + l]);
        }
      }
    }
    piece.at_start = std::abs(first.high.back());
    legendre_analysis<Wide>(first);
    piece.value = 2 * half * first.high[0];
    piece.quadrature = 2 * half * tail_size(first);
    return piece;
  }

  const TunedCylinder& body_;
  CurrentLayout layout_;
  std::size_t sets_;
  /// k0 times the greatest.
  double radius_;
  bool distant_;
  OrderRule orders_;
};

RadiationMatrix currents_in_lanes(const TunedCylinder& body,
                                  std::span<const CurrentElement> elements,
                                  std::span<const std::vector<Complex>> moments, double tolerance) {
  return CurrentRadiation(body, elements, moments).integrate(tolerance);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(currents_in_lanes);

RadiationMatrix radiated_by_currents(const TunedCylinder& body,
                                     std::span<const CurrentElement> elements,
                                     std::span<const std::vector<Complex>> moments,
                                     double tolerance) {
  return HWY_DYNAMIC_DISPATCH(currents_in_lanes)(body, elements, moments, tolerance);
}

}  // namespace creepwave
#endif
