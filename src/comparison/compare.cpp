#include "creepwave/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace creepwave {
namespace {

bool is_electric_component(Component component) { return component <= Component::e; }

double vector_size(const std::array<Complex, 3>& vector) {
  return std::hypot(std::abs(vector[0]), std::abs(vector[1]), std::abs(vector[2]));
}

Complex component_at(const DipoleField& field, Component component, double phi) {
  const std::array<Complex, 3>& vector = is_electric_component(component) ? field.e : field.h;
  switch (component) {
    case Component::ex:
    case Component::hx:
      return vector[0] * std::cos(phi) - vector[1] * std::sin(phi);
    case Component::ey:
    case Component::hy:
      return vector[0] * std::sin(phi) + vector[1] * std::cos(phi);
    case Component::erho:
    case Component::hrho:
      return vector[0];
    case Component::ephi:
    case Component::hphi:
      return vector[1];
    case Component::ez:
    case Component::hz:
      return vector[2];
    default:
      return vector_size(vector);
  }
}

std::string component_list(const FieldData& data) {
  std::string names;
  for (const Component component : data.components) {
    names.append(names.empty() ? "" : ", ").append(to_string(component));
  }
  return names;
}

void check_sizes(const FieldData& data, std::size_t exact) {
  if (data.components.empty() || exact != data.points.size() ||
      data.values.size() != data.points.size() * data.components.size()) {
    throw InputError(fmt::format(
        "{} points, {} components, {} values and {} exact fields; give a value for each component "
        "at each point, and an exact field at each point",
        data.points.size(), data.components.size(), data.values.size(), exact));
  }
  for (const Component component : data.components) {
    if (!data.magnitudes && (component == Component::e || component == Component::h)) {
      throw InputError("the norm of a vector has no phase; mark the data as magnitudes");
    }
  }
}

/// The data and the exact field side by side, in one unit, at the points where both have values.
struct PairedFields {
  std::size_t width = 0;
  std::vector<std::size_t> points;
  std::vector<Complex> data;
  std::vector<Complex> exact;
  /// At each point, the size below which the exact value cannot be told from 0.
  std::vector<double> noise;
  std::size_t without_data = 0;
  std::size_t without_exact = 0;
};

PairedFields pair_fields(const FieldData& data, std::span<const DipoleField> exact) {
  const bool has_e = std::ranges::any_of(data.components, is_electric_component);
  const bool has_h = !std::ranges::all_of(data.components, is_electric_component);
  const double h_weight = has_e ? vacuum_permeability * speed_of_light : 1;
  const auto all_finite = [](std::span<const Complex> values) {
    return std::ranges::all_of(values,
                               [](Complex value) { return std::isfinite(std::norm(value)); });
  };
  PairedFields pairs;
  pairs.width = data.components.size();
  std::vector<Complex> theirs(pairs.width);
  std::vector<Complex> ours(pairs.width);
  for (std::size_t i = 0; i < exact.size(); ++i) {
    for (std::size_t c = 0; c < pairs.width; ++c) {
      const double weight = is_electric_component(data.components[c]) ? 1 : h_weight;
      theirs[c] = weight * data.values[i * pairs.width + c];
      ours[c] = weight * component_at(exact[i], data.components[c], data.points[i].phi);
      theirs[c] = data.magnitudes ? std::abs(theirs[c]) : theirs[c];
      ours[c] = data.magnitudes ? std::abs(ours[c]) : ours[c];
    }
    if (!all_finite(theirs)) {
      ++pairs.without_data;
    } else if (!all_finite(ours)) {
      ++pairs.without_exact;
    } else {
      pairs.points.push_back(i);
      pairs.data.insert(pairs.data.end(), theirs.begin(), theirs.end());
      pairs.exact.insert(pairs.exact.end(), ours.begin(), ours.end());
      pairs.noise.push_back(std::clamp(exact[i].rel_err, 1e-14, 1e-2) *
                            std::hypot(has_e ? vector_size(exact[i].e) : 0,
                                       has_h ? h_weight * vector_size(exact[i].h) : 0));
    }
  }
  return pairs;
}

/// How the data d, or their conjugate, lie to the exact field e.
class Overlap {
 public:
  Overlap(const PairedFields& pairs, bool conjugate) {
    double exact = 0;
    for (std::size_t i = 0; i < pairs.data.size(); ++i) {
      const Complex data = conjugate ? std::conj(pairs.data[i]) : pairs.data[i];
      exact += std::norm(pairs.exact[i]);
      square_ += std::norm(data);
      cross_ += std::conj(pairs.exact[i]) * data;
    }
    square_ /= exact;
    cross_ /= exact;
  }

  /// The f that makes |d / f - e| least; 1 where the two have nothing in common.
  [[nodiscard]] Complex best_factor() const {
    const Complex factor = square_ / std::conj(cross_);
    return std::isnormal(std::abs(factor)) ? factor : 1;
  }

  /// |d / factor - e| / |e|. Cancellation leaves it good to about 1e-7.
  [[nodiscard]] double error(Complex factor) const {
    return std::sqrt(std::max(0.0, square_ / std::norm(factor) - 2 * (cross_ / factor).real() + 1));
  }

  /// The least error with either of peak and RMS taken for the other.
  [[nodiscard]] double error_with_root_two() const {
    return std::min(error(std::numbers::sqrt2), error(1 / std::numbers::sqrt2));
  }

 private:
  double square_ = 0;
  Complex cross_ = 0;
};

std::string rough_error(double error) {
  return error < 1e-6 ? "under 1e-6" : fmt::format("{:.2g}", error);
}

/// Says what would make the error several times smaller.
void add_hints(const PairedFields& pairs, bool fit, std::vector<std::string>& hints) {
  constexpr double far_better = 3;
  constexpr double negligible = 1e-4;
  // A factor fits one value exactly and two by luck.
  const bool can_fit = std::ranges::count_if(pairs.exact, [](Complex v) { return v != 0.0; }) >= 3;
  const auto least_error = [&](const Overlap& overlap) {
    return can_fit ? overlap.error(overlap.best_factor())
                   : std::min(overlap.error(1), overlap.error_with_root_two());
  };
  const Overlap plain(pairs, false);
  const Overlap turned(pairs, true);
  // Where all the values have one phase, a factor does as well as the conjugate, but explains less.
  const bool conjugate =
      (least_error(plain) > negligible && far_better * least_error(turned) < least_error(plain)) ||
      (plain.error(1) > negligible && far_better * turned.error(1) < plain.error(1) &&
       turned.error(1) < far_better * least_error(plain) + negligible);
  const Overlap& best = conjugate ? turned : plain;
  const Complex factor = best.best_factor();
  if (conjugate) {
    hints.push_back(fmt::format(
        "the conjugate of the data fits far better, with an rms error of {}; they seem to be "
        "for the other of exp(-i w t) and exp(+j w t)",
        rough_error(best.error(fit ? factor : 1))));
  }
  const double error = best.error(1);
  const bool fits = can_fit && far_better * best.error(factor) < error;
  const bool near_root_two = std::abs(std::abs(std::log2(std::abs(factor))) - 0.5) < 0.05;
  if (error <= negligible) {
    return;
  }
  const bool root_two = far_better * best.error_with_root_two() < error;
  if (root_two || (fits && near_root_two)) {
    hints.push_back(fmt::format(
        "the data are about sqrt(2) times too {}, as where an RMS value is taken for a peak; "
        "creepwave's fields and strengths are peaks",
        std::abs(factor) > 1 ? "large" : "small"));
  }
  if (fits && !fit && !root_two) {
    hints.push_back(fmt::format(
        "a fit of one factor, of size {:.4g} and {:.1f} degrees from real, would bring the rms "
        "error "
        "to {}",
        std::abs(factor), std::abs(std::arg(factor)) * 180 / std::numbers::pi,
        rough_error(best.error(factor))));
  }
}

void measure_errors(const PairedFields& pairs, Comparison& result) {
  double difference_sum = 0;
  double exact_sum = 0;
  double peak = 0;
  std::vector<double> local;
  for (std::size_t p = 0; p < pairs.points.size(); ++p) {
    double data = 0;
    double exact = 0;
    double difference = 0;
    for (std::size_t at = p * pairs.width; at < (p + 1) * pairs.width; ++at) {
      const Complex value = pairs.data[at] / result.factor;
      data += std::norm(value);
      exact += std::norm(pairs.exact[at]);
      difference += std::norm(value - pairs.exact[at]);
    }
    difference_sum += difference;
    exact_sum += exact;
    PointError& own = result.each[pairs.points[p]];
    own = {std::sqrt(data), std::sqrt(exact), std::sqrt(difference), NAN};
    peak = std::max(peak, own.exact);
    if (own.exact > pairs.noise[p]) {
      own.local_error = own.error / own.exact;
      local.push_back(own.local_error);
    }
  }
  for (const std::size_t point : pairs.points) {
    result.each[point].error /= peak;
    result.max_error = std::max(result.max_error, result.each[point].error);
  }
  result.rms_error = std::sqrt(difference_sum / exact_sum);
  std::ranges::sort(local);
  result.median_local_error = (local[(local.size() - 1) / 2] + local[local.size() / 2]) / 2;
  result.max_local_error = local.back();
}

bool has_exact_field(const PairedFields& pairs) {
  for (std::size_t at = 0; at < pairs.exact.size(); ++at) {
    if (std::sqrt(std::norm(pairs.exact[at])) > pairs.noise[at / pairs.width]) {
      return true;
    }
  }
  return false;
}

}  // namespace

Comparison compare(const FieldData& data, std::span<const DipoleField> exact, bool fit) {
  check_sizes(data, exact.size());
  const PairedFields pairs = pair_fields(data, exact);
  if (pairs.points.empty()) {
    throw InputError("no point has a value both in the data and in the exact field");
  }
  if (!has_exact_field(pairs)) {
    throw InputError(fmt::format(
        "the data hold {}, which this source leaves zero at every point; check the polarisation, "
        "the places and their unit",
        component_list(data)));
  }
  Comparison result;
  result.points = pairs.points.size();
  result.factor = fit ? Overlap(pairs, false).best_factor() : 1;
  result.each.assign(exact.size(), {NAN, NAN, NAN, NAN});
  measure_errors(pairs, result);
  for (const std::size_t point : pairs.points) {
    result.rel_err = std::max(result.rel_err, exact[point].rel_err);
  }
  for (const auto& [count, cause] :
       {std::pair(pairs.without_data, "the data have no value"),
        {pairs.without_exact, "the exact field has none, as on the source"}}) {
    if (count > 0) {
      result.warnings.push_back(fmt::format("{} of {} points {} left out, where {}", count,
                                            exact.size(), count == 1 ? "is" : "are", cause));
    }
  }
  add_hints(pairs, fit, result.warnings);
  return result;
}

Comparison compare(const FieldData& data, Polarisation polarisation,
                   std::span<const FieldValue> exact, bool fit) {
  std::vector<DipoleField> vectors;
  vectors.reserve(exact.size());
  for (const FieldValue& value : exact) {
    const std::array<Complex, 3> axial{0, 0, value.axial};
    const std::array<Complex, 3> across{value.radial, value.azimuthal, 0};
    const bool ez = polarisation == Polarisation::ez;
    vectors.push_back({ez ? axial : across, ez ? across : axial, value.rel_err, value.method});
  }
  return compare(data, vectors, fit);
}

}  // namespace creepwave
