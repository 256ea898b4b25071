// A dipole's spectrum on a stretch of k, as a Fourier series in the direction psi, where
// nu = k0 a k cos psi and beta = k sin psi. Over a flat body it ends with the second harmonic, and
// curvature adds ones that fall as Debye's terms do.

#if defined(CREEPWAVE_POLAR_SPECTRUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_POLAR_SPECTRUM_INL
#undef CREEPWAVE_POLAR_SPECTRUM_INL
#else
#define CREEPWAVE_POLAR_SPECTRUM_INL
#endif

#include <algorithm>
#include <vector>

#include "bodies/cylinder/layers/free_orders-inl.hpp"
#include "bodies/cylinder/layers/mode_field-inl.hpp"
#include "bodies/cylinder/methods/polar/polar_path.hpp"
#include "bodies/cylinder/methods/stretch-inl.hpp"
#include "bodies/cylinder/sources/dipole_drive-inl.hpp"
#include "numeric/constants.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// A component has the harmonics of one parity, as cosines if it is even in z, and else as sines.
inline std::size_t harmonic_of(const UnitDipole& dipole, std::size_t component, std::size_t index) {
  return 2 * index + (dipole.even_in_phi(component) == dipole.even_in_z(component) ? 0 : 1);
}

/// Of E and H, and then of the real parts of their scattered fields at the source.
using PolarSizes = std::array<double, 4>;

struct PolarChannel {
  /// Times k0 a k, at the nodes: by index of the harmonic, then by component.
  std::vector<std::array<ComplexRow, 6>> harmonics;
  PolarSizes size{};
  /// Of the last polynomials in k, and of the last harmonics.
  PolarSizes radial_tail{};
  PolarSizes angular_tail{};
  /// Where the stretch ends.
  PolarSizes last_size{};
};

struct PolarSpectrum {
  Stretch stretch;
  /// In a quadrant.
  std::size_t directions = 0;
  std::vector<PolarChannel> channels;
  /// At each node, the relative error of Debye's expansion and of the layers left out.
  LegendreRow errors{};
};

class PolarSampler {
 public:
  PolarSampler(const DipoleJob& job, const ObserverLayout& layout) : job_(job), layout_(layout) {
    deepest_ = layout.sources.front().dipole.site;
    for (const ObserverLayout::Channel& channel : layout.channels) {
      deepest_ = channel.site.rho < deepest_.rho ? channel.site : deepest_;
    }
  }

  [[nodiscard]] bool is_at_source() const { return at_source_; }

  /// Its stretch and directions are given.
  HWY_NOINLINE void fill(PolarSpectrum& spectrum) const {
    const double hidden = job_.log_accuracy + 2 * prefactor_log_accuracy;
    const bool real = spectrum.stretch.from.imag() == 0 && spectrum.stretch.to.imag() == 0;
    const TunedCylinder body =
        visible_part(job_.body, deepest_, real ? spectrum.stretch.from.real() : 0, hidden);
    DebyeModes modes(body, layout_.driven, layout_.reached,
                     std::exp(-job_.log_accuracy - prefactor_log_accuracy));
    spectrum.channels.assign(layout_.channels.size(),
                             {std::vector<std::array<ComplexRow, 6>>(spectrum.directions)});
    spectrum.errors.high.fill(std::exp(prefactor_log_accuracy - hidden));
    const StretchLine<Wide> line(spectrum.stretch);
    std::vector<ModeField<Wide>> fields(layout_.channels.size());
    std::vector<std::array<double, 2>> waves(2 * spectrum.directions);
    for (std::size_t j = 0; j < spectrum.directions; ++j) {
      const double psi =
          (static_cast<double>(j) + 0.5) * (pi / 2) / static_cast<double>(spectrum.directions);
      for (std::size_t n = 0; n < waves.size(); ++n) {
        const Complex wave =
            std::polar((n == 0 ? 1.0 : 2.0) / static_cast<double>(spectrum.directions),
                       static_cast<double>(n) * psi);
        waves[n] = {wave.real(), wave.imag()};
      }
      for (std::size_t node = 0; node < legendre_terms; node += Wide::lanes) {
        const Cx<Wide> k = line.nodes(node);
        solve(body, modes, (body.size() * std::cos(psi)) * k, std::sin(psi) * k, fields);
        // A scattered field is a difference of two media's waves, which magnifies their errors a
        // few times.
        spectrum.errors.store(node, mul_add(Wide(4.0 / static_cast<double>(spectrum.directions)),
                                            modes.error(), spectrum.errors.load<Wide>(node)));
        for (std::size_t c = 0; c < fields.size(); ++c) {
          add_direction(dipole_of(c), body.size() * k, fields[c], waves, node,
                        spectrum.channels[c]);
        }
      }
    }
    for (std::size_t c = 0; c < fields.size(); ++c) {
      PolarChannel& channel = spectrum.channels[c];
      summarise(dipole_of(c), real, channel);
      for (std::size_t part = 0; at_source_ && part < channel.size.size(); ++part) {
        // The mean alone counts, which aliases from twice as far out; the power 1.5 is the margin.
        channel.angular_tail[part] *=
            channel.size[part] > 0 ? std::sqrt(channel.angular_tail[part] / channel.size[part]) : 0;
      }
    }
  }

 private:
  [[nodiscard]] const UnitDipole& dipole_of(std::size_t channel) const {
    return layout_.sources[layout_.channels[channel].source].dipole;
  }

  HWY_NOINLINE void solve(const TunedCylinder& body, DebyeModes& modes, Cx<Wide> order,
                          Cx<Wide> beta, std::vector<ModeField<Wide>>& fields) const {
    const Cx<Wide> one = as_complex(Wide(1.0));
    FreeLayers& layers = modes.layers();
    layers.set_beta(beta, (one - beta) * (one + beta));
    modes.set_order(order);
    layers.match(order);
    std::vector<CoupledAmplitudes<Wide>> amplitudes(body.core_region() + 1);
    WavesAt<Wide> at_source;
    for (std::size_t c = 0; c < fields.size(); ++c) {
      const ObserverLayout::Channel& channel = layout_.channels[c];
      const auto& [dipole, regions] = layout_.sources[channel.source];
      if (c == 0 || channel.source != layout_.channels[c - 1].source) {
        at_source = modes.at(dipole.site);
        CoupledDrive<Wide> drive =
            DipoleDrive<Wide>(dipole, layers[dipole.site.region].medium,
                              body.wavenumber * dipole.site.rho)(at_source, order);
        layers.respond_to(dipole.site.region, drive, regions, amplitudes.data());
      }
      const std::size_t region = channel.site.region;
      const TransverseField<Wide> transverse(layers[region].medium,
                                             body.wavenumber * channel.site.rho);
      fields[c] = transverse(axial_terms(
          amplitudes[region], channel.site == dipole.site ? at_source : modes.at(channel.site),
          waves_in(region, body.core_region()), order, Wide(0.0)));
    }
  }

  HWY_INLINE static void add_direction(const UnitDipole& dipole, Cx<Wide> measure,
                                       const ModeField<Wide>& field,
                                       const std::vector<std::array<double, 2>>& waves,
                                       std::size_t node, PolarChannel& channel) {
    for (std::size_t c = 0; c < field.size(); ++c) {
      const Cx<Wide> value = measure * field[c];
      const std::size_t kind = dipole.even_in_z(c) ? 0 : 1;
      for (std::size_t i = 0; i < channel.harmonics.size(); ++i) {
        ComplexRow& row = channel.harmonics[i][c];
        row.store(node, mul_add(Wide(waves[harmonic_of(dipole, c, i)][kind]), value,
                                row.load<Wide>(node)));
      }
    }
  }

  HWY_INLINE static double largest_in(const LegendreRow& row) {
    Wide most = 0.0;
    for (std::size_t node = 0; node < legendre_terms; node += Wide::lanes) {
      most = max(most, abs(row.load<Wide>(node)));
    }
    return largest(most);
  }

  HWY_INLINE static double tail_in(const LegendreRow& row) {
    double sum = 0;
    for (const auto& weights : legendre_rule().tail) {
      Wide coefficient = 0.0;
      for (std::size_t node = 0; node < legendre_terms; node += Wide::lanes) {
        coefficient = mul_add(Wide::load(&weights[node]), row.load<Wide>(node), coefficient);
      }
      sum += std::abs(sum_of_lanes(coefficient));
    }
    return sum;
  }

  /// At the source only the even components count, and on the real axis their real parts stand
  /// apart.
  HWY_NOINLINE static void summarise(const UnitDipole& dipole, bool real, PolarChannel& channel) {
    const std::size_t count = channel.harmonics.size();
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t c = 0; c < 6; ++c) {
        const ComplexRow& row = channel.harmonics[i][c];
        const bool at_source = dipole.even_in_phi(c) && dipole.even_in_z(c);
        const auto add = [&](PolarSizes& sizes, double re, double im) {
          sizes[c / 3] += re + im;
          sizes[2 + c / 3] += !at_source ? 0 : real ? re : re + im;
        };
        add(channel.size, largest_in(row.re), largest_in(row.im));
        add(channel.radial_tail, tail_in(row.re), tail_in(row.im));
        add(channel.last_size, std::abs(row.re.high[0]), std::abs(row.im.high[0]));
        if (i + 1 == count) {
          add(channel.angular_tail, largest_in(row.re), largest_in(row.im));
        }
      }
    }
  }

  const DipoleJob& job_;
  const ObserverLayout& layout_;
  Site deepest_;
  bool at_source_ = std::ranges::all_of(job_.observers, &DipoleObserver::scattered_only);
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
