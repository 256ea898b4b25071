#include "antennas/wire/panels.hpp"

#include <algorithm>

namespace creepwave {
namespace {

constexpr double most_panel_terms = 40;
/// A shorter series has only its last term measured, so that is made an even one, which a
/// symmetric current does not lack.
constexpr std::size_t least_with_two_tails = 6;

/// The terms fall by exp(u) each, on the largest ellipse that keeps clear (see path_rule.cpp).
double terms_for(const WireElement& part, double wavenumber, double log_accuracy,
                 const std::function<double(Vector3)>& distance) {
  constexpr int steps = 8;
  const double half = part.length() / 2;
  double clear = 4;
  double nearest = HUGE_VAL;
  for (int step = 0; step <= steps; ++step) {
    const double x = 2.0 * step / steps - 1;
    const double y = distance(part.at(x).place) / half;
    // Something nearer may lie between the samples.
    if (y < 1.5 / steps) {
      return HUGE_VAL;
    }
    nearest = std::min(nearest, y * half);
    clear = std::min(clear, std::acosh((std::sqrt((x - 1) * (x - 1) + y * y) +
                                        std::sqrt((x + 1) * (x + 1) + y * y)) /
                                       2));
  }
  // Point currents leave charges between them. Their ripple, of wavenumber q, falls by twice the
  // log_accuracy over the distance, but starts (q / k)^2 times as high as the current's own field.
  log_accuracy += std::log(std::max(1.0, 2 * log_accuracy / (wavenumber * nearest)));
  const double turn = std::abs(part.wire->curve.turn) * (part.to - part.from) / 2;
  double least = HUGE_VAL;
  for (double u = clear; u > clear / 8; u *= 0.8) {
    // Off the real axis a bend's radius grows as exp(turn sinh u).
    const double bend = turn * std::sinh(u);
    const double growth = bend > 1e-3 ? std::expm1(bend) / bend : 1;
    const bool stays_clear = bend < 1 || growth * std::sinh(u) < 1.7 * std::sinh(clear);
    if (stays_clear) {
      least =
          std::min(least, (log_accuracy + bend + wavenumber * half * std::sinh(u) * growth) / u);
    }
  }
  return std::ceil(least) + 2;
}

}  // namespace

WirePanels::WirePanels(const WireStructure& structure, double wavenumber, double log_accuracy,
                       const std::function<double(Vector3)>& distance)
    : structure_(&structure), log_accuracy_(log_accuracy) {
  for (std::size_t w = 0; w < structure.wires.size(); ++w) {
    std::vector<WireElement> pending{{&structure.wires[w], 0, 1}};
    while (!pending.empty()) {
      const WireElement part = pending.back();
      pending.pop_back();
      const double terms = terms_for(part, wavenumber, log_accuracy, distance);
      if (terms > most_panel_terms) {
        const double middle = (part.from + part.to) / 2;
        pending.insert(pending.end(),
                       {{part.wire, middle, part.to}, {part.wire, part.from, middle}});
        continue;
      }
      const auto count = static_cast<std::size_t>(terms);
      panels_.push_back(
          {w, part.from, part.to, count > least_with_two_tails ? count : (count - 1) | 1, size()});
      for (const double x : gauss_rule(panels_.back().count).nodes) {
        const auto [place, velocity] = part.at(x);
        nodes_.push_back({place, (1 / length_of(velocity)) * velocity});
      }
    }
  }
}

bool WirePanels::equals(const FieldBasis& other) const {
  return log_accuracy_ == as_panels(other).log_accuracy_ && panels_ == as_panels(other).panels_;
}

std::vector<double> WirePanels::spacings() const {
  std::vector<double> result;
  for (const Panel& panel : panels_) {
    const WireElement part{&structure_->wires[panel.wire], panel.from, panel.to};
    const GaussRule& rule = gauss_rule(panel.count);
    for (std::size_t j = 0; j < panel.count; ++j) {
      result.push_back(rule.weights[j] * length_of(part.at(rule.nodes[j]).velocity));
    }
  }
  return result;
}

RealMatrix WirePanels::moments(const WireMesh& mesh) const {
  RealMatrix result = RealMatrix::Zero(size(), mesh.unknowns());
  for (const Panel& panel : panels_) {
    const GaussRule& rule = gauss_rule(panel.count / 2 + element_shapes - 1);
    const auto count = static_cast<Eigen::Index>(panel.count);
    Eigen::VectorXd legendre(count);
    for (const WireMesh::Cell& cell : mesh.cells_in({panel.wire, panel.from, panel.to})) {
      const WireElement shared{cell.wire, std::max(cell.from, panel.from),
                               std::min(cell.to, panel.to)};
      for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
        const double t = shared.from + (1 + rule.nodes[j]) * (shared.to - shared.from) / 2;
        const double step = rule.weights[j] * length_of(shared.at(rule.nodes[j]).velocity);
        const Shapes shapes(2 * (t - cell.from) / (cell.to - cell.from) - 1);
        legendre_values(2 * (t - panel.from) / (panel.to - panel.from) - 1,
                        {legendre.data(), panel.count});
        for (const WireMesh::Term& term : cell.terms) {
          result.col(term.unknown).segment(panel.first, count) +=
              (term.sign * step * shapes.current[term.shape]) * legendre;
        }
      }
    }
  }
  return result;
}

std::vector<Complex> WirePanels::at_nodes(const ComplexColumn& moments) const {
  std::vector<Complex> currents;
  for (const Panel& panel : panels_) {
    const std::vector<double>& analysis = gauss_rule(panel.count).analysis;
    for (std::size_t j = 0; j < panel.count; ++j) {
      Complex& sum = currents.emplace_back();
      for (std::size_t k = 0; k < panel.count; ++k) {
        sum += analysis[k * panel.count + j] * moments[panel.first + static_cast<Eigen::Index>(k)];
      }
    }
  }
  return currents;
}

ComplexMatrix WirePanels::analysed(const ComplexMatrix& rows) const {
  ComplexMatrix result(rows.rows(), size());
  for (const Panel& panel : panels_) {
    const auto count = static_cast<Eigen::Index>(panel.count);
    result.middleCols(panel.first, count) =
        product(ComplexMatrix(rows.middleCols(panel.first, count)),
                RealMatrix(Eigen::Map<const RealMatrix>(gauss_rule(panel.count).analysis.data(),
                                                        count, count)));
  }
  return result;
}

ComplexColumn WirePanels::tail_of(const ComplexColumn& coefficients, Eigen::Index terms) const {
  ComplexColumn tail = coefficients;
  for (const Panel& panel : panels_) {
    const auto count = static_cast<Eigen::Index>(panel.count);
    tail.segment(panel.first, count - (panel.count < least_with_two_tails ? 1 : terms)).setZero();
  }
  return tail;
}

}  // namespace creepwave
