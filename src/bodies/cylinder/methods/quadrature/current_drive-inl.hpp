// How strongly point currents drive the standing modes. Each mode of positive order and beta stands
// for four, in which Ez goes as C or S = i sin of m phi, and as C or S of beta z. Since
// C(a - b) = C(a) C(b) - S(a) S(b), and likewise S, a dipole off the planes of symmetry drives its
// own pattern with C of its place, and the opposite one with -S.

#if defined(CREEPWAVE_CURRENT_DRIVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_CURRENT_DRIVE_INL
#undef CREEPWAVE_CURRENT_DRIVE_INL
#else
#define CREEPWAVE_CURRENT_DRIVE_INL
#endif

#include <memory>
#include <span>
#include <vector>

#include "bodies/cylinder/methods/quadrature/current_layout.hpp"
#include "bodies/cylinder/methods/quadrature/mode_reactions-inl.hpp"
#include "bodies/cylinder/sources/dipole_drive-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// The moments times C and -S of beta z, by line and then by set.
HWY_NOINLINE inline void find_axial_weights(const CurrentLayout& layout, double wavenumber,
                                            Cx<Wide> beta, std::vector<Cx<Wide>>& weights) {
  const std::size_t sets = layout.moments.size();
  weights.assign(2 * layout.lines.size() * sets, complex_zero<Wide>());
  for (const CurrentLayout::Part& part : layout.parts) {
    const std::array<Cx<Wide>, 2> waves =
        standing_waves((-wavenumber * layout.elements[part.element].z) * beta);
    for (std::size_t set = 0; set < sets; ++set) {
      const Cx<Wide> moment =
          complex_of<Wide>(layout.moments[set][part.element] * (part.share / 2));
      Cx<Wide>* weight = &weights[2 * (part.line * sets + set)];
      weight[0] = mul_add(moment, waves[0], weight[0]);
      weight[1] = mul_add(moment, waves[1], weight[1]);
    }
  }
}

/// The layout's radii are the first sites of the modes, and those of its split currents come next.
class CurrentDrive {
 public:
  HWY_NOINLINE CurrentDrive(const ModeSources& sources, const TunedCylinder& body,
                            QuadratureModes& modes)
      : layout_(sources.layout),
        needs_(waves_in(layout_.radii.front().region, body.core_region())),
        sites_(layout_.radii.size() + (sources.split ? sources.split->radii.sites.size() : 0)),
        drives_(layout_.moments.size() * layout_.driven.size()) {
    const CurrentLayout& layout = layout_;
    const AxialMedium<Wide>& medium = modes.medium(layout.radii.front().region);
    if (sources.split) {
      split_ =
          std::make_unique<PatternReactions>(*sources.split, body, medium, layout.radii.size());
      reactions_.resize(sources.split->size);
      factors_ = drive_factors(medium);
    }
    for (const CurrentLayout::Fold& line : layout.folds) {
      const Site site = layout.radii[line.radius];
      dipoles_.push_back({UnitDipole{site, line.kind, line.axis}, medium,
                          Wide(body.wavenumber * off_axis(body, site.rho))});
    }
    for (const double phi : layout.angles) {
      steps_.push_back(std::polar(1.0, -phi));
    }
    turns_.resize(steps_.size());
    std::vector<Cx<Wide>> axial;
    find_axial_weights(layout, body.wavenumber, medium.beta, axial);
    const std::size_t sets = layout.moments.size();
    weights_.assign(parities * sets * layout.folds.size(), complex_zero<Wide>());
    for (std::size_t k = 0; k < sets * layout.lines.size(); ++k) {
      Cx<Wide>* own = &weights_[parities * (layout.fold_of[k / sets] * sets + k % sets)];
      const Wide side = layout.lines[k / sets].phi < 0 ? -1.0 : 1.0;
      for (Parity flips = 0; flips < 2; ++flips) {
        own[flips] = own[flips] + axial[2 * k + flips];
        own[flips + 2] = own[flips + 2] + scaled(axial[2 * k + flips], side);
      }
    }
  }

  /// Call once the modes are at this order, which is their `index`. A wave that meets no interface
  /// is left out.
  HWY_NOINLINE void move_to(const QuadratureModes& modes, std::size_t index, Complex order) {
    constexpr double least_exponent = -340;  // so that no product turns subnormal
    const Cx<Wide> zero = complex_zero<Wide>();
    Wide exponent = modes.at(0).exponent;
    // In the core the largest J sets the scale, since the currents may come near the axis.
    for (std::size_t r = 1; needs_ == Needs::bessel && r < sites_; ++r) {
      exponent = min(exponent, modes.at(r).exponent);
    }
    std::ranges::fill(drives_, CoupledDrive<Wide>{{zero, zero}, {zero, zero}, exponent});
    for (const Needs wave : {Needs::hankel, Needs::bessel}) {
      if (split_ && (needs_ == wave || needs_ == Needs::both)) {
        add_split(wave, split_->react(modes, index, wave, reactions_.data()) - exponent);
      }
    }
    turn_to(index, order);
    for (std::size_t l = 0; l < layout_.folds.size(); ++l) {
      const WavesAt<Wide>& at = modes.at(layout_.folds[l].radius);
      const std::array<Complex, 2>& turns = turns_[layout_.folds[l].angle];
      if (needs_ != Needs::bessel) {
        const Wide fall = power_of_two(at.exponent - exponent, least_exponent);
        add(l, turns, scaled(dipoles_[l].excitation(at.hankel, modes.order()), fall),
            &CoupledDrive<Wide>::inward);
      }
      if (needs_ != Needs::hankel) {
        add(l, turns,
            scaled(dipoles_[l].excitation(at.bessel, modes.order()),
                   power_of_two(min(exponent - at.exponent, Wide(600.0)), least_exponent)),
            &CoupledDrive<Wide>::outward);
      }
    }
  }

  /// `slot` counts the parities that are driven.
  [[nodiscard]] CoupledDrive<Wide>& of(std::size_t set, std::size_t slot) {
    return drives_[set * layout_.driven.size() + slot];
  }

 private:
  /// From one whole order to the next by a step, which gains a rounding each time.
  void turn_to(std::size_t index, Complex order) {
    const bool follows = index % 32 != 0 && order == static_cast<double>(index) && is_whole_;
    is_whole_ = order == static_cast<double>(index);
    for (std::size_t k = 0; k < turns_.size(); ++k) {
      if (follows) {
        const Complex turn = times(turns_[k][0] + turns_[k][1], steps_[k]);
        turns_[k] = {turn.real(), Complex(0, turn.imag())};
      } else {
        turns_[k] = turns_at(order, layout_.angles[k]);
      }
    }
  }

  /// C and -S of the order times phi.
  static std::array<Complex, 2> turns_at(Complex order, double phi) {
    if (phi == 0) {
      return {1, 0};
    }
    const Complex turn = std::polar(1.0, -order.real() * phi);
    if (order.imag() == 0) {
      return {turn.real(), Complex(0, turn.imag())};
    }
    const double growth = std::exp(order.imag() * phi);
    const Complex forth = growth / 2 * turn;
    const Complex back = std::conj(turn) / (2 * growth);
    return {forth + back, forth - back};
  }

  HWY_INLINE void add(std::size_t fold, const std::array<Complex, 2>& turns,
                      const Vector2<Wide>& wave, Vector2<Wide> CoupledDrive<Wide>::*heading) {
    const Parity own =
        CurrentLayout::parity_of({0, 0, layout_.folds[fold].axis, layout_.folds[fold].kind});
    for (std::size_t slot = 0; slot < layout_.driven.size(); ++slot) {
      const Parity flips = own ^ layout_.driven[slot];
      const Cx<Wide> turn = complex_of<Wide>(turns[flips / 2]);
      for (std::size_t set = 0; set < layout_.moments.size(); ++set) {
        Vector2<Wide>& sum = of(set, slot).*heading;
        sum = sum +
              (turn * weights_[parities * (fold * layout_.moments.size() + set) + flips]) * wave;
      }
    }
  }

  /// A standing mode takes a quarter of each travelling one. `rise` is from the drives' exponent to
  /// that of the reactions.
  HWY_NOINLINE void add_split(Needs wave, Wide rise) {
    const bool is_inward = wave == Needs::hankel;
    const Wide scale = 0.25 * power_of_two(min(is_inward ? rise : -rise, Wide(600.0)), -340);
    for (std::size_t set = 0; set < layout_.moments.size(); ++set) {
      for (std::size_t s = 0; s < 4; ++s) {
        const Vector2<Wide>& real = reactions_[2 * set][3 - s];
        const Vector2<Wide>& imaginary = reactions_[2 * set + 1][3 - s];
        const Vector2<Wide> drive =
            scaled(Vector2<Wide>{factors_.e * (real.e + times_i(imaginary.e)),
                                 factors_.g * (real.g + times_i(imaginary.g))},
                   scale);
        for (std::size_t slot = 0; slot < layout_.driven.size(); ++slot) {
          const Parity flips = layout_.driven[slot] & s;
          Vector2<Wide>& sum = is_inward ? of(set, slot).inward : of(set, slot).outward;
          sum = sum + scaled(drive, Wide(flips == 1 || flips == 2 ? -1.0 : 1.0));
        }
      }
    }
  }

  Vector2<Wide> factors_;
  const CurrentLayout& layout_;
  Needs needs_;
  std::size_t sites_;
  std::unique_ptr<PatternReactions> split_;
  std::vector<SignedReactions> reactions_;
  std::vector<DipoleDrive<Wide>> dipoles_;
  /// By fold, set and the parities that are flipped.
  std::vector<Cx<Wide>> weights_;
  /// By angle.
  std::vector<std::array<Complex, 2>> turns_;
  std::vector<Complex> steps_;
  bool is_whole_ = false;
  std::vector<CoupledDrive<Wide>> drives_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
