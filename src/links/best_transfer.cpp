// With theta as in two_port.cpp, port i must see theta Ri - j (Xi - R12 X12 / Rj): Rollett's
// conditions (IRE Trans. Circuit Theory 9, 1962) for a reciprocal two-port.

#include "links/best_transfer.hpp"

#include <fmt/format.h>

#include "links/two_port.hpp"
#include "network/drive.hpp"
#include "network/power_budget.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

Termination termination_of(Complex load, double frequency) {
  const double resistance = vacuum_impedance * load.real();
  const double reactance = -vacuum_impedance * load.imag();
  const double square = resistance * resistance + reactance * reactance;
  const double series = reactance < 0 ? -1 / (2 * pi * frequency * reactance) : NAN;
  return {resistance, reactance, series, square / resistance,
          series * reactance * reactance / square};
}

}  // namespace

void check_transfer_end(const PlacedAntenna& antenna, std::string_view role) {
  if (!antenna.has_impedance()) {
    throw InputError(fmt::format(
        "the {} is a point antenna, which has no current or load of its own; give a coil, such as "
        "spiral-rho:diameter=25mm,turns=4,pitch=0.5mm,sigma=5.8e7",
        role));
  }
  if (antenna.ports() > 1) {
    throw InputError(fmt::format("the {} has {} feeds, so it has no one current or load; keep one",
                                 role, antenna.ports()));
  }
}

BestTransfer::BestTransfer(const ImpedanceMatrix& impedances) : best_(optimum_of(impedances)) {
  // The errors of a resistance and of theta largely cancel, so each entry is moved in turn.
  for (std::size_t k = 0; k < 6; ++k) {
    ImpedanceMatrix moved = impedances;
    PortImpedance& entry = moved.entries()[k / 2];
    entry.value += k % 2 == 0 ? Complex(entry.real_error) : Complex(0, entry.error);
    changed_.push_back(optimum_of(moved));
  }
}

BestTransfer::Optimum BestTransfer::optimum_of(const ImpedanceMatrix& impedances) {
  const Complex mutual = impedances(1, 0).value;
  const double theta = matched_resistance_ratio(impedances);
  Optimum found;
  for (std::size_t end = 0; end < 2; ++end) {
    const Complex own = impedances(end, end).value;
    const double shift = mutual.real() * mutual.imag() / impedances(1 - end, 1 - end).value.real();
    found.loads[end] = {theta * own.real(), shift - own.imag()};
  }
  found.ratio = -mutual / (impedances(1, 1).value + found.loads[1]);
  return found;
}

template <class Pick>
double BestTransfer::error_of(const Pick& pick) const {
  const auto value = pick(best_);
  double sum = 0;
  for (const Optimum& own : changed_) {
    sum += std::abs(pick(own) - value);
  }
  const double share = sum == 0 ? 0 : or_unknown(sum / std::abs(value));
  return share * (1 + 4 * share);
}

double BestTransfer::ratio_error() const {
  return error_of([](const Optimum& own) { return own.ratio; });
}

double BestTransfer::source_error() const {
  return error_of([](const Optimum& own) { return own.loads[0].real(); });
}

PowerTransfer BestTransfer::terminations(double frequency) const {
  PowerTransfer found{{},
                      termination_of(best_.loads[0], frequency),
                      termination_of(best_.loads[1], frequency),
                      0,
                      {}};
  for (std::size_t end = 0; end < 2; ++end) {
    for (const auto part :
         {&Termination::resistance, &Termination::series_capacitance,
          &Termination::parallel_resistance, &Termination::parallel_capacitance}) {
      const auto pick = [&](const Optimum& own) {
        return termination_of(own.loads[end], frequency).*part;
      };
      if (!std::isnan(pick(best_)) || part == &Termination::resistance) {
        found.rel_err = std::max(found.rel_err, error_of(pick));
      }
    }
  }
  return found;
}

PortCurrents BestTransfer::currents() const {
  PortCurrents found{ComplexMatrix(2, 1), ComplexMatrix::Zero(2, 1)};
  found.values << 1, best_.ratio;
  found.change(1) = ratio_error() * best_.ratio;
  return found;
}

TransferLosses unknown_losses(const BodyShape& body, double error) {
  return {NAN, NAN, std::vector<double>(body.interfaces().size(), NAN), NAN, error};
}

TransferLosses losses_of(const BodyResponse& body, std::span<const PlacedAntenna> antennas,
                         const Network& network, double tolerance) {
  const Link link = matched_link(network.impedances);
  if (!(link.rel_err < 1)) {
    return unknown_losses(body.shape(), HUGE_VAL);
  }
  const PortCircuit circuit(
      {network.terminals[0]->mounted.get(), network.terminals[1]->mounted.get()},
      network.impedances);
  const BestTransfer best(network.impedances);
  const PortCurrents drive = best.currents();
  const std::vector<FedAntennas> fed = feed(circuit, &network, drive);
  const double power = fed.front().whole.impedance.real();
  const double lost = 1 - link.path_gain;
  const double ohmic = fed.front().whole.ohmic_resistance / power;
  // The error is absolute, so what hardly leaves the metal needs few digits.
  const double loose = std::min(0.02, tolerance / 4 / std::max(lost * (1 - ohmic), 1e-3));
  std::array<DrivenArray, 2> driven;
  for (std::size_t k = 0; k < 4; ++k) {
    const PlacedAntenna& own = antennas[k % 2];
    add_point_currents({own, *circuit.antennas()[k % 2], k % 2}, fed, loose / 2,
                       (k < 2 ? for_powers(body) : from_afar(body.shape()))(own),
                       {&driven[k / 2], 1});
  }
  const PowerShares budget(body, driven[0], driven[1], loose, std::max(1e-3, 1 - ohmic));
  TransferLosses found;
  const auto counted = [&](const PowerShare& share) {
    const double value = std::max(0.0, share.value);
    found.error = std::max(
        found.error, or_unknown(lost * share.error + 2 * link.rel_err * link.path_gain * value));
    return lost * value;
  };
  // A share moves only as its own power does against the rest.
  const double of_receiver =
      std::norm(drive.values(1)) * network.impedances(1, 1).value.real() / power;
  const auto metal_of = [&](std::size_t end) {
    const double share = fed.front().powers[end].ohmic / power;
    const double spread = std::abs(share * (1 - share));
    const AntennaCurrent& whole = fed.front().whole;
    return counted({share, 2 * spread * (whole.error.real + whole.change_size) +
                               2 * best.ratio_error() * std::min(spread, of_receiver)});
  };
  found.tx_metal = metal_of(0);
  found.rx_metal = metal_of(1);
  std::ranges::transform(budget.absorbed, std::back_inserter(found.absorbed), counted);
  found.absorbed.resize(body.shape().interfaces().size());
  found.radiated = counted(budget.radiated);
  return found;
}

}  // namespace creepwave
