#pragma once

// In a region a wave of degree l has the radial function c psi + d xi, of k r. The Riccati-Bessel
// function psi is taken times xi at the region's outer face, and xi over itself at the inner face.
// So neither grows within the region, and nothing is divided by a function that has zeros.

#include <array>
#include <compare>
#include <memory>
#include <optional>
#include <vector>

#include "bodies/sphere/tuned_sphere.hpp"
#include "numeric/memo.hpp"
#include "numeric/split_constant.hpp"

namespace creepwave::sphere {

/// A complex number for each degree. Only extended precision has the low parts.
struct Row {
  std::vector<double> real;
  std::vector<double> imaginary;
  std::vector<double> low_real;
  std::vector<double> low_imaginary;

  Row() = default;
  Row(std::size_t size, bool is_extended)
      : real(size), imaginary(size), low_real(is_extended ? size : 0), low_imaginary(low_real) {}

  [[nodiscard]] bool empty() const { return real.empty(); }
  [[nodiscard]] Complex operator[](std::size_t index) const {
    return {real[index], imaginary[index]};
  }
};

/// Where a source's waves go first.
enum class Side { inward, outward };

/// What one face of a region does to a wave that meets it from within that region.
struct Face {
  Row reflection;
  /// Gives the wave's amplitude in the next region.
  Row transmission;
  /// A wave of the amplitude 1 on its way to this face, with its reflection, as it is at the
  /// opposite face: its value, and r times its slope, less that of a static wave of that value.
  Row value;
  Row excess_slope;
};

struct RegionWaves {
  /// xi of the degree below over xi at the inner face, and the inverse of that at the outer face.
  Row inner_step;
  Row outer_step;
  /// xi at the outer face over xi at the inner.
  Row crossing;
  /// By Side, and then by family.
  std::array<std::array<Face, 2>, 2> faces;

  [[nodiscard]] const Face& face(Side side, std::size_t family) const {
    return faces[static_cast<std::size_t>(side)][family];
  }
};

/// The coefficients of psi and of xi, of which either may be empty.
struct Mixture {
  Row regular;
  Row outgoing;
  /// How far they magnify a rounding.
  std::vector<double> roundings;
};
/// By family.
using Mixtures = std::array<Mixture, 2>;

/// A window's weights, from the sphere's smooth degree to where they end.
using Window = std::vector<SplitConstant>;

/// The degrees that a sum takes, from 1 on. Well past the smooth degree it may take Gauss's rule
/// for sums, on panels that grow geometrically.
struct DegreeRule {
  bool is_extended = false;
  /// Whether it takes every degree.
  bool is_dense = false;
  std::size_t size = 0;

  /// The number of terms that reach a degree.
  [[nodiscard]] std::size_t count_to(const TunedSphere& body, double degree) const;
  auto operator<=>(const DegreeRule&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Windows and panels end at these distances past the smooth degree.
double window_width(std::size_t window);
/// The narrowest that leaks exp(-`log_accuracy`) at an angle.
std::size_t window_for(double angle, double log_accuracy);

/// The body's answer to waves of each degree. Safe to share between threads.
class Spectrum {
 public:
  /// The body must outlive it.
  Spectrum(const TunedSphere& own_body, const DegreeRule& own_rule);

  /// How strongly a unit source of the radial equation sends waves to one side: the value of this
  /// mixture at its place. Outward in the air it is plain psi.
  [[nodiscard]] std::shared_ptr<const Mixtures> emitted(std::size_t home, Side side) const;
  /// What those waves are in a region. In their home that is only what comes back.
  [[nodiscard]] std::shared_ptr<const Mixtures> received(std::size_t home, Side side,
                                                         std::size_t region) const;
  /// Its log accuracy is a whole number.
  [[nodiscard]] std::shared_ptr<const Window> window(std::size_t index, int log_accuracy) const;

  const TunedSphere& body;
  DegreeRule rule;
  /// The first so many are 1, 2, 3 and so on, with the weight 1.
  std::size_t dense;
  std::vector<double> degrees;
  std::vector<double> weights;
  /// 1 / (degree + 1).
  std::vector<SplitConstant> inverses;
  /// The second is for radii that are changed by `twin_change`, which shows what rounding does.
  std::array<std::vector<RegionWaves>, 2> regions;
  static constexpr double twin_change = 0x1p-40;

 private:
  Memo<std::array<std::size_t, 3>, Mixtures> mixtures_{32};
  Memo<std::pair<std::size_t, int>, Window> windows_{256};
};

/// The sides by which waves from `home` reach a region.
std::vector<Side> sides_between(const TunedSphere& body, std::size_t home, std::size_t region);

/// A sphere at one frequency, with the spectra that have been asked for.
class Spectra {
 public:
  Spectra(const BodyShape& shape, double frequency) : body(shape, frequency) {}
  Spectra(const Spectra&) = delete;
  Spectra& operator=(const Spectra&) = delete;

  /// It has at least the rule's size. Null past the limit of the memory.
  [[nodiscard]] std::shared_ptr<const Spectrum> holding(DegreeRule rule) const;

  TunedSphere body;

 private:
  static constexpr std::size_t most_entries = 600'000;
  Memo<DegreeRule, Spectrum> known_{most_entries};
};

// These are in layers.cpp.
void solve_layers(Spectrum& spectrum);
/// What is emitted, or with a `region` what is received there.
Mixtures mixtures_of(const Spectrum& spectrum, std::size_t home, Side side,
                     std::optional<std::size_t> region);
/// The first `count` weights.
Window extended_window(double width, std::size_t count, double log_accuracy);

}  // namespace creepwave::sphere
