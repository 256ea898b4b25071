#include <fmt/format.h>

#include "creepwave/board.hpp"
#include "network/drive.hpp"
#include "numeric/constants.hpp"

namespace creepwave {

WithWarnings<std::vector<SurfaceCurrent>> surface_current(
    const AnyBody& body, const AntennaArray& array, std::size_t antenna, double frequency,
    std::span<const std::array<double, 3>> points, const Options& options) {
  check_options(options, array.antennas());
  if (antenna >= array.antennas().size() || !array.antennas()[antenna].is_board()) {
    throw InputError(
        fmt::format("antenna {} is no board, and only a board has a surface current", antenna + 1));
  }
  WithWarnings<std::vector<SurfaceCurrent>> found{{}, validate_antenna(body, array, frequency)};
  const auto response = shape_of(body).response(frequency, without_method(options));
  const SolvedArray solved = ArraySolver(shape_of(body), array, options).solve(*response, 1);
  const FedAntennas fed = solved.fed(solved.own_drive()).front();
  const auto& [current, change] = fed.currents[antenna];
  const double unit = std::sqrt(2 / (vacuum_impedance * fed.whole.impedance.real()));
  const auto size_of = [](const ComplexVector& own) {
    return std::sqrt(std::norm(own[0]) + std::norm(own[1]) + std::norm(own[2]));
  };
  for (const auto& [own, changed] : solved.circuit().antennas()[antenna]->scatterer().on_sheets(
           {&current, &change}, points, options.threads)) {
    found.value.push_back({{unit * own[0], unit * own[1], unit * own[2]},
                           unit * (2 * size_of(changed) + fed.whole.error.real * size_of(own))});
  }
  return found;
}

}  // namespace creepwave
