#include "creepwave/exposure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bodies/cylinder/absorption/exposure_solver.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "materials/sar_weights.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {

std::string_view to_string(ExposureQuantity quantity) {
  constexpr std::array<std::string_view, 4> names{"sar_1g", "sar_10g", "apd_1cm2", "apd_4cm2"};
  return names.at(static_cast<std::size_t>(quantity));
}

void validate_exposure(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                       std::span<const ExposureQuantity> quantities) {
  static_cast<void>(validate_antenna(body, antenna, frequency));
  const Tissue tissue(body, frequency);
  const bool is_implant =
      std::holds_alternative<Antenna>(antenna) && position_of(antenna).rho < tissue.surface();
  for (const ExposureQuantity quantity : quantities) {
    tissue.check_room(quantity);
    if (is_implant && cube_mass(quantity) == 0) {
      throw InputError(
          fmt::format("{} is the power that flows in through the surface, but the antenna is "
                      "beneath it; ask for sar_1g or sar_10g",
                      to_string(quantity)));
    }
  }
}

std::vector<ExposurePeak> peak_exposure(const Cylinder& body, const AnyAntenna& antenna,
                                        double frequency,
                                        std::span<const ExposureQuantity> quantities,
                                        const Options& options) {
  check_options(options);
  validate_exposure(body, antenna, frequency, quantities);
  ExposureSolver solver(body, antenna, frequency, options);
  std::vector<ExposurePeak> peaks(quantities.size());
  for (const bool cubes : {true, false}) {
    const auto is_own = [&](ExposureQuantity quantity) {
      return (cube_mass(quantity) > 0) == cubes;
    };
    std::vector<ExposureQuantity> own;
    std::ranges::copy_if(quantities, std::back_inserter(own), is_own);
    if (own.empty()) {
      continue;
    }
    const std::vector<ExposurePeak> found = solver.solve(own, {}).peaks;
    auto next = found.begin();
    for (std::size_t q = 0; q < quantities.size(); ++q) {
      peaks[q] = is_own(quantities[q]) ? *next++ : peaks[q];
    }
  }
  return peaks;
}

std::vector<ExposureValue> exposure_at(const Cylinder& body, const AnyAntenna& antenna,
                                       double frequency, ExposureQuantity quantity,
                                       std::span<const Point3> places, const Options& options) {
  check_options(options);
  validate_exposure(body, antenna, frequency, {&quantity, 1});
  for (const Point3& place : places) {
    if (!(place.rho >= 0) || !std::isfinite(place.rho + place.phi + place.z)) {
      throw InputError("a place's rho, phi and z must be finite, and its rho not negative");
    }
  }
  return ExposureSolver(body, antenna, frequency, options).solve({&quantity, 1}, places).values;
}

double local_sar(const Cylinder& body, double frequency, double rho, const DipoleField& field) {
  const auto [electric, magnetic] = sar_weights(body.material_of(body.region_at(rho)), frequency);
  if (electric == 0 && magnetic == 0) {
    return 0;  // even where the field is not finite
  }
  const auto squared = [](const auto& v) { return norm_of(v[0]) + norm_of(v[1]) + norm_of(v[2]); };
  return electric * squared(field.e) + magnetic * squared(field.h);
}

}  // namespace creepwave
