// A residue depends only on the functions at the pole and on their first derivatives in the order.
// So they are evaluated once and continued as straight lines to four points round it, one in each
// lane, and the trapezoidal rule on that circle gives both the pole and the residue.

#include "bodies/cylinder/methods/helical/coupled_pole.hpp"

#include "numeric/constants.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/helical/coupled_pole.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/layers/free_orders-inl.hpp"
#include "bodies/cylinder/layers/mode_field-inl.hpp"
#include "bodies/cylinder/sources/dipole_drive-inl.hpp"
#include "numeric/legendre-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

inline constexpr std::size_t circle_points = 4;

using CircleValues = std::array<Complex, circle_points>;

inline Complex circle_point(std::size_t j) {
  constexpr CircleValues turns{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  return circle_radius * turns[j % circle_points];
}

class PoleCircle {
 public:
  PoleCircle(const TunedCylinder& body, const ObserverLayout& layout, Complex alpha, Complex order,
             CoreWave core_wave)
      : body_(body),
        layout_(layout),
        order_(order),
        layers_(body, {0, layout.driven.last}, {0, body.core_region()}),
        regions_(body.field_regions()) {
    const Complex kappa = std::cos(alpha);
    layers_.set_beta(complex_of<Wide>(std::sin(alpha)), complex_of<Wide>(times(kappa, kappa)));
    for (std::size_t r = 0; r < regions_.size(); ++r) {
      regions_[r].kappa =
          r == 0 ? kappa : square_root(lanes_of(layers_[r].medium.kappa_squared)[0]);
      choose_waves(r, core_wave);
    }
  }

  /// The determinant is the product of those of the recursion, whose poles cancel.
  [[nodiscard]] HWY_NOINLINE PoleStep step() {
    std::vector<CircleValues> factors(2 * body_.core_region() - 1);
    for (std::size_t first = 0; first < circle_points; first += Wide::lanes) {
      match(first);
      for (std::size_t i = 0; i < factors.size(); ++i) {
        const auto& within = layers_[(i + 1) / 2].within;
        const Matrix2<Wide>& m = i % 2 == 0 ? within.transmission : within.entry;
        const auto values = lanes_of(mul_sub(m.ee, m.gg, m.eg * m.ge));
        std::copy_n(values.begin(), std::min(Wide::lanes, circle_points),
                    factors[i].begin() + first);
      }
    }
    Complex value = 0;
    Complex slope = 0;
    for (std::size_t j = 0; j < circle_points; ++j) {
      Complex determinant = 1;
      for (const CircleValues& factor : factors) {
        determinant = times(determinant, over(factor[0], factor[j]));
      }
      value += determinant;
      slope += over(determinant, circle_point(j));
    }
    // The functions are right for an order and an argument that are off by their roundings.
    return {-over(value, slope), roundoff * roundings_};
  }

  HWY_NOINLINE void find_residues(std::span<CoupledResidue> residues) {
    std::vector<CoupledAmplitudes<Wide>> amplitudes(body_.core_region() + 1);
    std::ranges::fill(residues, CoupledResidue{});
    for (std::size_t first = 0; first < circle_points; first += Wide::lanes) {
      if (Wide::lanes < circle_points) {
        match(first);
      }
      const Cx<Wide> order = complex_of<Wide>(order_) + offsets_;
      ScaledPair at_source;
      for (std::size_t c = 0; c < residues.size(); ++c) {
        const ObserverLayout::Channel& channel = layout_.channels[c];
        const auto& [dipole, regions] = layout_.sources[channel.source];
        if (c == 0 || channel.source != layout_.channels[c - 1].source) {
          at_source = pair_at(dipole.site);
          CoupledDrive<Wide> drive =
              DipoleDrive<Wide>(dipole, layers_[dipole.site.region].medium, radius(dipole.site))(
                  on_circle(at_source), order);
          layers_.respond_to(dipole.site.region, drive, regions, amplitudes.data());
        }
        const WavesAt<Wide> waves =
            on_circle(channel.site == dipole.site ? at_source : pair_at(channel.site));
        add_residue(channel.site, amplitudes[channel.site.region], waves, order, residues[c]);
      }
    }
    for (std::size_t c = 0; c < residues.size(); ++c) {
      finish(layout_.channels[c], residues[c]);
    }
  }

 private:
  struct Region {
    Complex kappa;
    /// J, or half of H2.
    bool regular;
    ScaledPair outer;
    ScaledPair inner;
  };

  [[nodiscard]] double radius(Site site) const {
    return body_.wavenumber * off_axis(body_, site.rho);
  }
  [[nodiscard]] Complex argument(Site site) const {
    return radius(site) * regions_[site.region].kappa;
  }

  [[nodiscard]] ScaledPair pair_of(std::size_t r, const BesselFunctions& functions) const {
    return {regions_[r].regular ? functions.bessel : 0.5 * functions.hankel2, functions.hankel1};
  }

  [[nodiscard]] ScaledPair pair_at(Site site) const {
    const BesselFunctions functions = right_half_functions(order_, argument(site));
    // In the air only H is wanted, and the other could overflow beside it.
    return site.region == 0 ? ScaledPair({{}, {}, -functions.hankel1.log_scale}, functions.hankel1)
                            : pair_of(site.region, functions);
  }

  /// J is the mean of H1 and H2, and all but equal to the larger, so H1 is paired with the smaller
  /// of the other two. Their product over the Wronskian is the cancellation that is left.
  void choose_waves(std::size_t r, CoreWave core_wave) {
    Region& region = regions_[r];
    const Site outer{r, body_.radii[r > 0 ? r - 1 : 0]};
    const Site inner{r, body_.radii[std::min(r, body_.core_region() - 1)]};
    const BesselFunctions first = right_half_functions(order_, argument(outer));
    const BesselFunctions second =
        inner == outer ? first : right_half_functions(order_, argument(inner));
    const auto excess = [&](BesselFunction BesselFunctions::*primary) {
      const auto at = [&](const BesselFunctions& f) {
        return (f.*primary).log_scale + f.hankel1.log_scale +
               std::log(norm_of(times((f.*primary).value.value, f.hankel1.slope.value)) +
                        norm_of(times((f.*primary).slope.value, f.hankel1.value.value))) /
                   2;
      };
      return std::max(at(first), at(second));
    };
    const double regular = excess(&BesselFunctions::bessel);
    const double inward = excess(&BesselFunctions::hankel2);
    region.regular = r == body_.core_region() ? core_wave == CoreWave::regular : regular < inward;
    region.outer = pair_of(r, first);
    region.inner = pair_of(r, second);
    const double cancellation =
        r == body_.core_region() ? 1 : 1 + std::exp(std::min(regular, inward));
    roundings_ += cancellation * function_roundings(order_, argument(outer));
  }

  [[nodiscard]] HWY_INLINE WavesAt<Wide> on_circle(const ScaledPair& pair) const {
    const auto line = [&](const Dual& f) HWY_ATTR {
      return mul_add(offsets_, complex_of<Wide>(f.derivative), complex_of<Wide>(f.value));
    };
    return {{line(pair.hankel.value), line(pair.hankel.slope)},
            {line(pair.bessel.value), line(pair.bessel.slope)},
            pair.exponent,
            0.0,
            {0.0, 0.0}};
  }

  /// With the points from `first` on in the lanes.
  HWY_NOINLINE void match(std::size_t first) {
    offsets_ = complex_lanes([first](std::size_t lane) { return circle_point(first + lane); });
    for (std::size_t r = 0; r < regions_.size(); ++r) {
      layers_[r].outer = on_circle(regions_[r].outer);
      layers_[r].inner = on_circle(regions_[r].inner);
    }
    layers_.match(complex_of<Wide>(order_) + offsets_);
  }

  /// Until `finish`, `rounding` holds the size of what has been added.
  HWY_NOINLINE void add_residue(Site site, const CoupledAmplitudes<Wide>& amplitudes,
                                const WavesAt<Wide>& waves, Cx<Wide> order,
                                CoupledResidue& residue) const {
    const Needs needs = waves_in(site.region, body_.core_region());
    constexpr double absent = -1e300;
    const double exponent = std::max(
        needs == Needs::bessel ? absent : first_lane(amplitudes.hankel.exponent + waves.exponent),
        needs == Needs::hankel ? absent : first_lane(amplitudes.bessel.exponent - waves.exponent));
    const TransverseField<Wide> transverse(layers_[site.region].medium, radius(site));
    const ModeField<Wide> field =
        transverse(axial_terms(amplitudes, waves, needs, order, Wide(-exponent)));
    const Cx<Wide> weight = (1.0 / std::max(Wide::lanes, circle_points)) * offsets_;
    for (std::size_t c = 0; c < field.size(); ++c) {
      residue.components[c] += sum_of_lanes(weight * field[c]);
      residue.rounding[c / 3] += sum_of_lanes(magnitude(weight * field[c]));
    }
    residue.log_scale = exponent * std::numbers::ln2;
  }

  void finish(const ObserverLayout::Channel& channel, CoupledResidue& residue) const {
    const Site source = layout_.sources[channel.source].dipole.site;
    // Each function's error enters the numerator and the determinant; the circle's are the rest.
    const double share = roundoff * (4 * roundings_ +
                                     2 * (function_roundings(order_, argument(source)) +
                                          function_roundings(order_, argument(channel.site))) +
                                     std::abs(residue.log_scale) + 1e3 / circle_radius);
    for (std::size_t field = 0; field < 2; ++field) {
      const Complex* parts = &residue.components[3 * field];
      const double size = std::sqrt(norm_of(parts[0]) + norm_of(parts[1]) + norm_of(parts[2]));
      residue.rounding[field] = size > 0 ? share * residue.rounding[field] / size : 0;
    }
  }

  const TunedCylinder& body_;
  const ObserverLayout& layout_;
  Complex order_;
  FreeLayers layers_;
  std::vector<Region> regions_;
  Cx<Wide> offsets_;
  double roundings_ = 0;
};

PoleStep approach_in_lanes(const TunedCylinder& body, const ObserverLayout& layout, Complex alpha,
                           Complex order, CoreWave core_wave, double good_step,
                           std::span<CoupledResidue> residues) {
  PoleCircle circle(body, layout, alpha, order, core_wave);
  const PoleStep found = circle.step();
  if (!residues.empty() && modulus(found.step) < std::max(good_step, found.noise)) {
    circle.find_residues(residues);
  }
  return found;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(approach_in_lanes);

PoleStep approach_pole(const TunedCylinder& body, const ObserverLayout& layout, Complex alpha,
                       Complex order, CoreWave core_wave, double good_step,
                       std::span<CoupledResidue> residues) {
  return HWY_DYNAMIC_DISPATCH(approach_in_lanes)(body, layout, alpha, order, core_wave, good_step,
                                                 residues);
}

}  // namespace creepwave
#endif
