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

#include <span>
#include <vector>

#include "methods/lattice/lattice_modes-inl.hpp"
#include "methods/stretch-inl.hpp"
#include "sources/dipole_drive-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Which of the four standing modes: 2 if Ez is odd in phi, plus 1 if it is odd in z.
using Parity = std::size_t;
inline constexpr Parity parities = 4;

/// Components count as in UnitDipole.
inline bool is_even_in_phi(Parity parity, std::size_t component) {
  return (parity / 2 == 0) == (component % 2 == 0);
}
inline bool is_even_in_z(Parity parity, std::size_t component) {
  return (parity % 2 == 0) == (component >= 2 && component < 5);
}

/// What does not depend on beta, for several sets of moments on the same elements.
class CurrentLayout {
 public:
  /// Elements along one axis that differ only in z share their drive.
  struct Line {
    std::size_t radius;
    double phi;
    Axis axis;

    bool operator==(const Line&) const = default;
  };
  struct Part {
    std::size_t line;
    std::size_t element;
    double share;
  };

  CurrentLayout(DipoleKind dipole_kind, std::span<const CurrentElement> placed,
                std::span<const std::vector<Complex>> sets)
      : kind(dipole_kind), elements(placed), moments(sets) {
    // The first radius, whose H is the largest, scales them all.
    radii.push_back(
        std::ranges::min(placed, {}, [](const CurrentElement& e) { return e.site.rho; }).site);
    for (std::size_t e = 0; e < placed.size(); ++e) {
      for (const Axis axis : {Axis::rho, Axis::phi, Axis::z}) {
        if (const double share = placed[e].direction[static_cast<std::size_t>(axis)]; share != 0) {
          parts.push_back(
              {place_among(lines, {place_among(radii, placed[e].site), placed[e].phi, axis}), e,
               share});
        }
      }
    }
    for (Parity parity = 0; parity < parities; ++parity) {
      if (std::ranges::any_of(sets, [&](const auto& set) { return drives(set, parity); })) {
        driven.push_back(parity);
      }
    }
  }

  [[nodiscard]] Parity parity_of(const Line& line) const {
    const UnitDipole dipole{{}, kind, line.axis};
    return (dipole.even_in_phi(2) ? 0 : 2) + (dipole.even_in_z(2) ? 0 : 1);
  }

  DipoleKind kind;
  std::span<const CurrentElement> elements;
  std::span<const std::vector<Complex>> moments;
  std::vector<Site> radii;
  std::vector<Line> lines;
  std::vector<Part> parts;
  /// Those that no symmetry of the currents cancels.
  std::vector<Parity> driven;

 private:
  /// Tries the currents on waves that are as short as their structure is large.
  [[nodiscard]] bool drives(const std::vector<Complex>& set, Parity parity) const {
    constexpr double asymmetry = 1e-9;
    const double nearest = radii.front().rho;
    double size = 1e-300;
    for (const CurrentElement& element : elements) {
      size = std::max(
          {size, std::abs(element.z), nearest * std::abs(element.phi), element.site.rho - nearest});
    }
    std::array<Complex, 6> sums{};
    double total = 0;
    for (const Part& part : parts) {
      const CurrentElement& element = elements[part.element];
      const Parity flips = parity ^ parity_of(lines[part.line]);
      total += std::abs(set[part.element]);
      for (std::size_t trial = 0; trial < 2; ++trial) {
        const double rate = (trial == 0 ? 1.3 : 4.7) / size;
        const double round = rate * nearest * element.phi;
        const double along = 0.77 * rate * element.z;
        sums[2 * static_cast<std::size_t>(lines[part.line].axis) + trial] +=
            set[part.element] * (part.share * std::cos(1 + rate * (element.site.rho - nearest)) *
                                 (flips / 2 == 1 ? std::sin(round) : std::cos(round)) *
                                 (flips % 2 == 1 ? std::sin(along) : std::cos(along)));
      }
    }
    return std::ranges::any_of(sums,
                               [&](Complex sum) { return std::abs(sum) > asymmetry * total; });
  }
};

/// The layout's radii are the first sites of the modes.
class CurrentDrive {
 public:
  HWY_NOINLINE CurrentDrive(const CurrentLayout& layout, const Body& body, LatticeModes& modes)
      : layout_(layout),
        weights_(2 * layout.lines.size() * layout.moments.size(), complex_zero<Wide>()),
        drives_(layout.moments.size() * layout.driven.size()) {
    const AxialMedium<Wide>& medium = modes.medium(layout.radii.front().region);
    for (const CurrentLayout::Line& line : layout.lines) {
      const Site site = layout.radii[line.radius];
      dipoles_.emplace_back(UnitDipole{site, layout.kind, line.axis}, medium,
                            Wide(body.wavenumber * off_axis(body, site.rho)));
    }
    for (const CurrentLayout::Part& part : layout.parts) {
      const std::array<Cx<Wide>, 2> waves =
          standing_waves((-body.wavenumber * layout.elements[part.element].z) * medium.beta);
      for (std::size_t set = 0; set < layout.moments.size(); ++set) {
        const Cx<Wide> moment =
            complex_of<Wide>(layout.moments[set][part.element] * (part.share / 2));
        Cx<Wide>* weight = &weights_[2 * (part.line * layout.moments.size() + set)];
        weight[0] = mul_add(moment, waves[0], weight[0]);
        weight[1] = mul_add(moment, waves[1], weight[1]);
      }
    }
  }

  /// What the currents' own wave is made of beyond them.
  enum class Outward { nothing, bessel, real_part_of_hankel };

  /// Call once the modes are at this order.
  HWY_NOINLINE void move_to(const LatticeModes& modes, Complex order, Outward outward) {
    constexpr double least_exponent = -340;  // so that no product turns subnormal
    const Cx<Wide> zero = complex_zero<Wide>();
    const Wide exponent = modes.at(0).exponent;
    std::ranges::fill(drives_, CoupledDrive<Wide>{{zero, zero}, {zero, zero}, exponent});
    for (std::size_t l = 0; l < layout_.lines.size(); ++l) {
      const CurrentLayout::Line& line = layout_.lines[l];
      const WavesAt<Wide>& at = modes.at(line.radius);
      std::array<Complex, 2> turns{1, 0};
      if (line.phi != 0) {
        const Complex turn =
            std::polar(std::exp(order.imag() * line.phi), -order.real() * line.phi);
        turns = {(turn + creepwave::inverse(turn)) / 2.0, (turn - creepwave::inverse(turn)) / 2.0};
      }
      const Wide fall = power_of_two(at.exponent - exponent, least_exponent);
      add(l, turns, scaled(dipoles_[l].excitation(at.hankel, modes.order()), fall),
          &CoupledDrive<Wide>::inward);
      if (outward != Outward::nothing) {
        const bool own = outward == Outward::bessel;
        const Wave<Wide> wave =
            own ? at.bessel
                : Wave<Wide>{as_complex(at.hankel.value.re), as_complex(at.hankel.slope.re)};
        const Wide rise = own ? exponent - at.exponent : exponent + at.exponent;
        add(l, turns,
            scaled(dipoles_[l].excitation(wave, modes.order()),
                   power_of_two(min(rise, Wide(600.0)))),
            &CoupledDrive<Wide>::outward);
      }
    }
  }

  /// `slot` counts the parities that are driven.
  [[nodiscard]] CoupledDrive<Wide>& of(std::size_t set, std::size_t slot) {
    return drives_[set * layout_.driven.size() + slot];
  }

 private:
  HWY_INLINE void add(std::size_t line, const std::array<Complex, 2>& turns,
                      const Vector2<Wide>& wave, Vector2<Wide> CoupledDrive<Wide>::*heading) {
    const Parity own = layout_.parity_of(layout_.lines[line]);
    for (std::size_t slot = 0; slot < layout_.driven.size(); ++slot) {
      const Parity flips = own ^ layout_.driven[slot];
      const Vector2<Wide> turned = complex_of<Wide>(turns[flips / 2]) * wave;
      for (std::size_t set = 0; set < layout_.moments.size(); ++set) {
        Vector2<Wide>& sum = of(set, slot).*heading;
        sum = sum + weights_[2 * (line * layout_.moments.size() + set) + flips % 2] * turned;
      }
    }
  }

  const CurrentLayout& layout_;
  std::vector<DipoleDrive<Wide>> dipoles_;
  /// The moments times C and -S of beta z, by line and then by set.
  std::vector<Cx<Wide>> weights_;
  std::vector<CoupledDrive<Wide>> drives_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
