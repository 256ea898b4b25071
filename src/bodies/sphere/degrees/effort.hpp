#pragma once

#include "bodies/sphere/degrees/spectrum.hpp"

namespace creepwave::sphere {

/// More than these gains nothing in doubles, and in extended precision.
inline constexpr double most_log_accuracy = 36;
inline constexpr double most_extended_log_accuracy = 72;

/// In nepers, from a sum to the one that measures its error.
inline constexpr double error_step = 3;

/// How far a series is taken.
struct SeriesEffort {
  /// A whole number. What is left out is exp(-this) of the sizes of the terms.
  double log_accuracy;
  bool is_extended = false;
  /// Above 0, every pair takes all the degrees from the first to the last, and no window. What that
  /// leaves out is a wave, to which a smooth current hardly answers.
  double first_degree = 1;
  double last_degree = 0;

  static SeriesEffort of(double log_accuracy, bool is_extended = false) {
    return {std::clamp(std::ceil(log_accuracy), 4.0,
                       is_extended ? most_extended_log_accuracy : most_log_accuracy),
            is_extended};
  }

  [[nodiscard]] bool is_even() const { return last_degree > 0; }
  [[nodiscard]] bool is_at_limit() const {
    return log_accuracy >= (is_extended ? most_extended_log_accuracy : most_log_accuracy);
  }
  [[nodiscard]] DegreeRule rule(std::size_t size = 0) const {
    return {is_extended, is_extended || is_even(), size};
  }
  [[nodiscard]] double last_between(const TunedSphere& body, const Shell& a, const Shell& b) const {
    return is_even() ? last_degree : body.last_degree(a, b, log_accuracy);
  }
};

/// Whether to take an even effort up to that degree, and not windows and panels.
inline bool is_worth_every_degree(const TunedSphere& body, double last) {
  return last < body.smooth_degree + 1500;
}

/// Of E and of H, or of a dipole's own field and the other.
struct SeriesErrors {
  /// From the degrees that are left out.
  std::array<double, 2> truncation{};
  std::array<double, 2> rounding{};

  [[nodiscard]] double whole(std::size_t field) const {
    return truncation[field] + rounding[field];
  }
};

/// How many times the last of `count` terms those that follow it may add up to.
inline double terms_left(const Spectrum& spectrum, const SeriesEffort& effort, std::size_t count) {
  return (1 + 2 * spectrum.degrees[count - 1] / effort.log_accuracy) / spectrum.weights[count - 1];
}

/// The most that |k| r is in a shell. At infinity its phase is taken out.
inline double phases_of(const TunedSphere& body, const Shell& shell) {
  return std::isinf(shell.highest)
             ? body.size()
             : body.wavenumber * shell.highest * std::abs(body.media[shell.region].index);
}

/// Of the recurrences up to a degree, for ends at which |k| r adds up to `phases`.
inline double recurrence_roundings(double degree, double phases) {
  return 12 + 3 * std::sqrt(degree) + phases / 2;
}

}  // namespace creepwave::sphere
