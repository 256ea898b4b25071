#include "antennas/wire/panels.hpp"

namespace creepwave {
namespace {

/// The current of many bends has more of the short waves than that of a few.
double band_limit_for(const WireStructure& structure, double log_accuracy) {
  return 2 * log_accuracy + (structure.wires.size() > 8 ? 3 : 1);
}

}  // namespace

WirePanels::WirePanels(const WireStructure& structure, double wavenumber, double log_accuracy,
                       const std::function<double(Vector3)>& distance, double nearest)
    : WireBasis(structure, log_accuracy),
      band_limit_(nearest > 0 ? band_limit_for(structure, log_accuracy) : 0) {
  PanelRule rule{wavenumber, log_accuracy,
                 [&](double /*t*/, Vector3 place) { return distance(place); }, true};
  if (nearest > 0) {
    rule.most_terms = most_gauss_nodes - 4;
    rule.band = {band_limit_ / nearest, band_limit_};
  }
  for (std::size_t w = 0; w < structure.wires.size(); ++w) {
    add_panels(w, rule);
  }
  for (const Panel& panel : panels()) {
    for (const double x : gauss_rule(panel.count).nodes) {
      const auto [place, velocity] = element_of(panel).at(x);
      nodes_.push_back({place, (1 / length_of(velocity)) * velocity});
    }
  }
}

std::vector<double> WirePanels::spacings() const {
  std::vector<double> result;
  for (const Panel& panel : panels()) {
    const WireElement part = element_of(panel);
    const GaussRule& rule = gauss_rule(panel.count);
    for (std::size_t j = 0; j < panel.count; ++j) {
      result.push_back(rule.weights[j] * length_of(part.at(rule.nodes[j]).velocity));
    }
  }
  return result;
}

RealMatrix WirePanels::moments(const WireMesh& mesh) const {
  RealMatrix result = RealMatrix::Zero(size(), mesh.unknowns());
  for (const Panel& panel : panels()) {
    const WireSpan& span = panel.span;
    const auto count = static_cast<Eigen::Index>(panel.count);
    Eigen::VectorXd legendre(count);
    mesh.for_each_node(span, panel.count / 2 + element_shapes - 1, [&](const WireMesh::Node& node) {
      legendre_values(2 * (node.t - span.from) / (span.to - span.from) - 1,
                      {legendre.data(), panel.count});
      for (const WireMesh::Term& term : node.cell.terms) {
        result.col(term.unknown).segment(panel.first, count) +=
            (term.weight * node.length * node.shapes.current[term.shape]) * legendre;
      }
    });
  }
  return result;
}

std::vector<Complex> WirePanels::at_nodes(const ComplexColumn& moments) const {
  std::vector<Complex> currents;
  for (const Panel& panel : panels()) {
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
  for (const Panel& panel : panels()) {
    const auto count = static_cast<Eigen::Index>(panel.count);
    result.middleCols(panel.first, count) =
        product(ComplexMatrix(rows.middleCols(panel.first, count)),
                RealMatrix(Eigen::Map<const RealMatrix>(gauss_rule(panel.count).analysis.data(),
                                                        count, count)));
  }
  return result;
}

}  // namespace creepwave
