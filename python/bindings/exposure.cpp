#include "creepwave/exposure.hpp"

#include <algorithm>

#include "creepwave/limits.hpp"
#include "creepwave/transfer.hpp"
#include "module.hpp"
#include "sweeps.hpp"

namespace creepwave::python {
namespace {

using Quantities = std::vector<ExposureQuantity>;

void store_peak(const ExposurePeak& peak, std::size_t row, const Output<double>& figures) {
  std::size_t index = 6 * row;
  for (const double figure :
       {peak.value, peak.place.rho, peak.place.phi, peak.place.z, peak.side, peak.rel_err}) {
    figures[index++] = figure;
  }
}

/// Where each case's rows begin.
std::vector<std::size_t> first_rows_of(const std::vector<Quantities>& quantities) {
  std::vector<std::size_t> rows{0};
  for (const Quantities& own : quantities) {
    rows.push_back(rows.back() + own.size());
  }
  return rows;
}

/// Each case has a frequency, a radius for the first antenna, and its own quantities. `figures` has
/// a row for each of those in turn: the value for 1 W, its rho, phi and z, the side, and rel_err.
/// Unless `worst_waves` is empty, the peaks are over all drives, and it gets each row's.
Warnings fill_peaks(const AnyBody& body, const AntennaArray& array, const Input<double>& frequency,
                    const Input<double>& rho, const std::vector<Quantities>& quantities,
                    double tolerance, int threads, const Output<double>& figures,
                    const Output<Complex>& worst_waves) {
  const std::vector<double> band = to_vector(frequency);
  const std::vector<double> radii = to_vector(rho);
  const std::vector<std::size_t> first_rows = first_rows_of(quantities);
  WarningLog log;
  Jobs(threads).run(band.size(), [&](std::size_t i, int inner) {
    const AntennaArray moved = with_first_at(body, array, radii[i]);
    const Options options{.tolerance = tolerance, .threads = inner};
    std::size_t row = first_rows[i];
    if (worst_waves.size() == 0) {
      for (const ExposurePeak& peak :
           log.take(i, peak_exposure(body, moved, band[i], quantities[i], options))) {
        store_peak(peak, row++, figures);
      }
      return;
    }
    for (const WorstExposure& worst :
         log.take(i, worst_exposure(body, moved, band[i], quantities[i], options))) {
      std::ranges::copy(worst.waves, &worst_waves[row * moved.ports()]);
      store_peak(worst.peak, row++, figures);
    }
  });
  return log.gathered();
}

/// The places are sorted by frequency. `figures` gets the value for 1 W, and rel_err.
Warnings fill_exposure_map(const AnyBody& body, const AntennaArray& array,
                           ExposureQuantity quantity, const Input<double>& frequency,
                           const Input<double>& places, double tolerance, int threads,
                           const Output<double>& figures) {
  const std::vector<double> band = to_vector(frequency);
  const std::vector<Point3> points = to_points(places);
  WarningLog log;
  for_each_run(band, threads, [&](std::size_t first, std::size_t end, int inner) {
    std::size_t index = 2 * first;
    for (const ExposureValue& mean : log.take(
             first, exposure_at(body, array, band[first], quantity, {&points[first], end - first},
                                {.tolerance = tolerance, .threads = inner}))) {
      figures[index++] = mean.value;
      figures[index++] = mean.rel_err;
    }
  });
  return log.gathered();
}

/// As fill_peaks. `circuits` gets each case's resistance and efficiency.
Warnings fill_coil_peaks(const AnyBody& body, const PlacedAntenna& tx,
                         const std::optional<PlacedAntenna>& rx, const Input<double>& frequency,
                         const Input<double>& rho, const std::vector<Quantities>& quantities,
                         double tolerance, int threads, const Output<double>& figures,
                         const Output<double>& circuits) {
  const std::vector<double> band = to_vector(frequency);
  const std::vector<double> radii = to_vector(rho);
  const std::vector<std::size_t> first_rows = first_rows_of(quantities);
  WarningLog log;
  Jobs(threads).run(band.size(), [&](std::size_t i, int inner) {
    const CoilExposure found =
        log.take(i, coil_exposure(body, at_radius(body, tx, radii[i]), rx, band[i], quantities[i],
                                  {.tolerance = tolerance, .threads = inner}));
    circuits[2 * i] = found.resistance;
    circuits[2 * i + 1] = found.efficiency;
    std::size_t row = first_rows[i];
    for (const ExposurePeak& peak : found.peaks) {
      store_peak(peak, row++, figures);
    }
  });
  return log.gathered();
}

/// As fill_exposure_map. `circuits` gets each place's resistance and efficiency.
Warnings fill_coil_map(const AnyBody& body, const PlacedAntenna& tx,
                       const std::optional<PlacedAntenna>& rx, ExposureQuantity quantity,
                       const Input<double>& frequency, const Input<double>& places,
                       double tolerance, int threads, const Output<double>& figures,
                       const Output<double>& circuits) {
  const std::vector<double> band = to_vector(frequency);
  const std::vector<Point3> points = to_points(places);
  WarningLog log;
  for_each_run(band, threads, [&](std::size_t first, std::size_t end, int inner) {
    // The currents take under half of the tolerance.
    const Options half{.tolerance = tolerance / 2, .threads = inner};
    const CoilExposure found = log.take(
        first,
        coil_exposure(body, tx, rx, band[first], {}, {.tolerance = tolerance, .threads = inner}));
    std::size_t index = 2 * first;
    for (const ExposureValue& mean :
         log.take(first, exposure_at(body, found.array, band[first], quantity,
                                     {&points[first], end - first}, half))) {
      figures[index] = mean.value * (1 - found.efficiency);
      figures[index + 1] = mean.rel_err + found.drive_rel_err;
      circuits[index] = found.resistance;
      circuits[index + 1] = found.efficiency;
      index += 2;
    }
  });
  return log.gathered();
}

/// Each frequency has its own quantities.
Warnings gather_limit_warnings(const AnyBody& body, const Input<double>& frequency,
                               const std::vector<Quantities>& quantities,
                               const ExposureRules& rules) {
  const std::vector<double> band = to_vector(frequency);
  WarningLog log;
  for (std::size_t i = 0; i < band.size(); ++i) {
    log.add(i, limit_warnings(body, quantities[i], band[i], rules));
  }
  return log.gathered();
}

std::optional<std::pair<double, std::string_view>> limit_and_source(ExposureQuantity quantity,
                                                                    double frequency,
                                                                    const ExposureRules& rules) {
  if (const std::optional<ExposureLimit> limit = exposure_limit(quantity, frequency, rules)) {
    return std::pair(limit->value, limit->source);
  }
  return std::nullopt;
}

}  // namespace

void bind_exposure(nb::module_& module) {
  nb::enum_<ExposureQuantity>(module, "ExposureQuantity")
      .value("sar_1g", ExposureQuantity::sar_1g)
      .value("sar_10g", ExposureQuantity::sar_10g)
      .value("apd_1cm2", ExposureQuantity::apd_1cm2)
      .value("apd_4cm2", ExposureQuantity::apd_4cm2)
      .value("ipd_1cm2", ExposureQuantity::ipd_1cm2)
      .value("ipd_4cm2", ExposureQuantity::ipd_4cm2);
  nb::class_<ExposureRules>(module, "ExposureRules")
      .def("__init__", [](ExposureRules* self, bool fcc, bool limbs, double duty_cycle) {
        new (self) ExposureRules{fcc ? ExposureStandard::fcc : ExposureStandard::icnirp,
                                 limbs ? BodyPart::limbs : BodyPart::head_and_trunk, duty_cycle};
      });
  module.def("usual_quantities", usual_quantities);
  module.def("limit_warnings", gather_limit_warnings);
  module.def("exposure_limit", limit_and_source);
  module.def("allowed_power", allowed_power);
  module.def("peak_exposure", fill_peaks);
  module.def("exposure_map", fill_exposure_map);
  const nb::arg any;
  module.def("coil_exposure", fill_coil_peaks, any, any, nb::arg().none(), any, any, any, any, any,
             any, any);
  module.def("coil_exposure_map", fill_coil_map, any, any, nb::arg().none(), any, any, any, any,
             any, any, any);
}

}  // namespace creepwave::python
