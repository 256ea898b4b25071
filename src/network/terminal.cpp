// With the moments u of all the currents, C between those of different antennas, a for the fed
// currents and T for the induced ones,
//   u = a I - T C u,   V = Z I + a^T C u.

#include "network/terminal.hpp"

#include <numeric>

#include "numeric/reactions.hpp"

namespace creepwave {
namespace {

Eigen::VectorXd sizes_at_nodes(const FieldBasis& basis, const ComplexColumn& moments) {
  const std::vector<Complex> currents = basis.at_nodes(moments);
  return Eigen::Map<const ComplexColumn>(currents.data(), moments.size()).cwiseAbs();
}

/// Its signs are kept within each of two sums, so that a null of symmetry stays one.
double left_out(const FieldBasis& basis, const ComplexColumn& moments, const ComplexColumn& field) {
  const ComplexColumn terms = basis.tail_of(field, 2).cwiseProduct(moments);
  const Complex last = basis.tail_of(terms, 1).sum();
  return 2 * (std::abs(last) + std::abs(terms.sum() - last));
}

/// Calls `visit(sender, receiver, index of their coupling)`.
template <class Visit>
void for_each_pair(std::size_t count, const Visit& visit) {
  for (std::size_t q = 1, k = 0; q < count; ++q) {
    for (std::size_t p = 0; p < q; ++p) {
      visit(p, q, k++);
    }
  }
}

class Junction {
 public:
  Junction(std::span<const Terminal* const> terminals, std::span<const Coupling> couplings,
           int threads)
      : terminals_(terminals), couplings_(couplings), threads_(threads) {
    for (const Terminal* terminal : terminals) {
      first_moments_.push_back(first_moments_.back() + terminal->basis->size());
      first_ports_.push_back(first_ports_.back() + terminal->driven[0].cols());
    }
    between_ = ComplexMatrix::Zero(first_moments_.back(), first_moments_.back());
    for_each_pair(terminals.size(), [&](std::size_t p, std::size_t q, std::size_t k) {
      block(between_, q, p) = between_moments(basis(q), basis(p), couplings[k].fields);
      block(between_, p, q) = block(between_, q, p).transpose();
    });
  }

  /// Adds what the antennas do to one another to `joined`, which has what each does alone.
  void add_to(JoinedTerminals& joined) const {
    const ComplexMatrix moments = moments_of(0);
    const ComplexMatrix arriving = product(between_, moments, threads_);
    const ComplexMatrix added = voltages_of(0, arriving);
    const ComplexMatrix rough = voltages_of(1, product(between_, moments_of(1), threads_));
    const auto [of_bases, of_couplings] = errors_of(moments);
    double change = 0;
    double ripple = 0;
    for (std::size_t p = 0; p < terminals_.size(); ++p) {
      change += terminals_[p]->change_size;
      ripple = std::max(ripple, basis(p).ripple());
      joined.arriving.emplace_back(rows(arriving, p));
    }
    for (Eigen::Index i = 0; i < added.rows(); ++i) {
      for (Eigen::Index j = 0; j <= i; ++j) {
        PortImpedance& entry =
            joined.impedances(static_cast<std::size_t>(i), static_cast<std::size_t>(j));
        const double size = std::abs(added(i, j));
        entry.coupling_error = of_couplings(i, j) + of_couplings(j, i);
        // The second is for a difference that is small by chance.
        const double error = std::max(std::abs(added(i, j) - rough(i, j)), change * size) +
                             ripple * size + of_bases(i, j) + of_bases(j, i) + entry.coupling_error;
        entry.value += added(i, j);
        entry.error += error;
        entry.real_error += error;
      }
    }
  }

 private:
  [[nodiscard]] const FieldBasis& basis(std::size_t p) const { return *terminals_[p]->basis; }

  template <class Matrix>
  auto rows(Matrix& matrix, std::size_t p) const -> decltype(matrix.middleRows(0, 0)) {
    return matrix.middleRows(first_moments_[p], basis(p).size());
  }
  template <class Matrix>
  auto block(Matrix& matrix, std::size_t q, std::size_t p) const
      -> decltype(matrix.block(0, 0, 0, 0)) {
    return matrix.block(first_moments_[q], first_moments_[p], basis(q).size(), basis(p).size());
  }

  /// For 1 A at each port in turn. The last antenna's moments follow from the others'.
  [[nodiscard]] ComplexMatrix moments_of(std::size_t grade) const {
    const Eigen::Index size = first_moments_.back();
    ComplexMatrix fed = ComplexMatrix::Zero(size, first_ports_.back());
    ComplexMatrix passed = ComplexMatrix::Zero(size, size);
    for (std::size_t p = 0; p < terminals_.size(); ++p) {
      const Terminal& own = *terminals_[p];
      rows(fed, p).middleCols(first_ports_[p], own.driven[grade].cols()) = own.driven[grade];
      for (std::size_t q = 0; q < terminals_.size() && own.induced[grade].size() > 0; ++q) {
        if (q != p) {
          block(passed, p, q) =
              product(own.induced[grade], ComplexMatrix(block(between_, p, q)), threads_);
        }
      }
    }
    const Eigen::Index last = terminals_.back()->basis->size();
    const Eigen::Index rest = size - last;
    const ComplexMatrix from_last = passed.topRightCorner(rest, last);
    const ComplexMatrix to_last = passed.bottomLeftCorner(last, rest);
    const Factors round_trips(ComplexMatrix::Identity(rest, rest) +
                                  passed.topLeftCorner(rest, rest) -
                                  product(from_last, to_last, threads_),
                              threads_);
    const ComplexMatrix others = round_trips.solve(
        fed.topRows(rest) - product(from_last, ComplexMatrix(fed.bottomRows(last)), threads_),
        threads_);
    fed.topRows(rest) = others;
    fed.bottomRows(last) -= product(to_last, others, threads_);
    return fed;
  }

  [[nodiscard]] ComplexMatrix voltages_of(std::size_t grade, const ComplexMatrix& arriving) const {
    ComplexMatrix voltages(first_ports_.back(), first_ports_.back());
    for (std::size_t p = 0; p < terminals_.size(); ++p) {
      const ComplexMatrix& driven = terminals_[p]->driven[grade];
      voltages.middleRows(first_ports_[p], driven.cols()) =
          product(ComplexMatrix(driven.transpose()), ComplexMatrix(rows(arriving, p)));
    }
    return voltages;
  }

  /// A change D of the coupling from u to v moves the impedance between ports i and j by
  /// v_i . D u_j + v_j . D u_i. These are the first terms, from the bases and from the fields.
  [[nodiscard]] std::array<RealMatrix, 2> errors_of(const ComplexMatrix& moments) const {
    const Eigen::Index ports = moments.cols();
    std::array<RealMatrix, 2> errors{RealMatrix::Zero(ports, ports),
                                     RealMatrix::Zero(ports, ports)};
    for_each_pair(terminals_.size(), [&](std::size_t p, std::size_t q, std::size_t k) {
      const Coupling& coupling = couplings_[k];
      const ComplexMatrix u = rows(moments, p);
      const ComplexMatrix v = rows(moments, q);
      const ComplexMatrix forth = product(ComplexMatrix(block(between_, q, p)), u, threads_);
      const ComplexMatrix back = product(ComplexMatrix(block(between_, p, q)), v, threads_);
      const ComplexMatrix changed =
          coupling.error_bound.size() > 0
              ? product(between_moments(basis(q), basis(p), coupling.error_bound), u, threads_)
              : ComplexMatrix::Zero(v.rows(), ports);
      RealMatrix received(v.rows(), ports);
      RealMatrix spread(v.rows(), ports);
      for (Eigen::Index i = 0; i < ports; ++i) {
        received.col(i) = sizes_at_nodes(basis(q), v.col(i));
        spread.col(i) = coupling.errors.lazyProduct(sizes_at_nodes(basis(p), u.col(i)));
      }
      for (Eigen::Index i = 0; i < ports; ++i) {
        for (Eigen::Index j = 0; j < ports; ++j) {
          errors[0](i, j) += left_out(basis(q), v.col(i), forth.col(j)) +
                             left_out(basis(p), u.col(j), back.col(i));
          errors[1](i, j) +=
              received.col(i).dot(spread.col(j)) + sum_of_sizes(v.col(i), changed.col(j));
        }
      }
    });
    return errors;
  }

  std::span<const Terminal* const> terminals_;
  std::span<const Coupling> couplings_;
  int threads_;
  /// For each antenna, and then the end.
  std::vector<Eigen::Index> first_moments_{0};
  std::vector<Eigen::Index> first_ports_{0};
  ComplexMatrix between_;
};

void set_own_impedances(const MountedAntenna& mounted, std::size_t first, ImpedanceMatrix& matrix) {
  for (std::size_t i = 0; i < mounted.ports.size(); ++i) {
    const AntennaCurrent& port = mounted.ports[i];
    matrix(first + i, first + i) = {port.impedance, port.error.whole * std::abs(port.impedance),
                                    port.error.real * std::abs(port.impedance.real())};
    for (std::size_t j = 0; j < i; ++j) {
      // Each error is a product of the two currents' own.
      const double error =
          std::sqrt(matrix(first + i, first + i).error * matrix(first + j, first + j).error);
      matrix(first + i, first + j) = {
          mounted.system->impedances(Grade::fine)(static_cast<Eigen::Index>(i),
                                                  static_cast<Eigen::Index>(j)),
          error, error};
    }
  }
}

}  // namespace

Terminal::Terminal(std::shared_ptr<const MountedAntenna> own_mounted,
                   std::shared_ptr<const FieldBasis> own_basis, int threads)
    : mounted(std::move(own_mounted)), basis(std::move(own_basis)) {
  const Scatterer& scatterer = mounted->scatterer();
  const Complex factor = scatterer.moment_factor();
  const RealMatrix moments = scatterer.moments(*basis);
  driven.fill(ComplexMatrix(basis->size(), std::ssize(mounted->ports)));
  for (Eigen::Index i = 0; i < driven[0].cols(); ++i) {
    const AntennaCurrent& port = mounted->ports[static_cast<std::size_t>(i)];
    driven[0].col(i) = factor * applied(moments, port.current);
    driven[1].col(i) = factor * applied(moments, port.current - port.change);
    strengths.push_back(strength_of(basis->nodes(), basis->at_nodes(driven[0].col(i)),
                                    scatterer.surroundings().wavenumber)
                            .net);
    change_size = std::max(change_size, port.change_size);
  }
  if (traits_of(mounted->antenna).has_mesh) {
    const ComplexMatrix fields = moments.transpose().cast<Complex>();
    for (const Grade grade : {Grade::fine, Grade::coarse}) {
      induced[static_cast<std::size_t>(grade)] =
          (factor * factor) * product(moments, mounted->system->induced(grade, fields), threads);
    }
  }
}

JoinedTerminals join(std::span<const Terminal* const> terminals,
                     std::span<const Coupling> couplings, int threads) {
  const auto ports_before = [&](std::size_t end) {
    return std::accumulate(
        terminals.begin(), terminals.begin() + static_cast<std::ptrdiff_t>(end), std::size_t{0},
        [](std::size_t sum, const Terminal* own) { return sum + own->strengths.size(); });
  };
  JoinedTerminals joined{ImpedanceMatrix(ports_before(terminals.size())), {}};
  for (std::size_t p = 0; p < terminals.size(); ++p) {
    set_own_impedances(*terminals[p]->mounted, ports_before(p), joined.impedances);
  }
  // Lone elements pass nothing on, so each pair is one product. A map of links has millions.
  const bool are_lone = std::ranges::all_of(
      terminals, [](const Terminal* own) { return own->induced[0].size() == 0; });
  for_each_pair(terminals.size(), [&](std::size_t p, std::size_t q, std::size_t k) {
    for (std::size_t i = 0; i < terminals[q]->strengths.size(); ++i) {
      for (std::size_t j = 0; j < terminals[p]->strengths.size(); ++j) {
        PortImpedance& entry = joined.impedances(ports_before(q) + i, ports_before(p) + j);
        const double strength = terminals[q]->strengths[i] * terminals[p]->strengths[j];
        entry.null_floor = null_share * strength * couplings[k].largest;
        entry.floor = std::max(entry.null_floor, strength * couplings[k].floor);
        if (are_lone) {
          entry.value =
              -terminals[q]->driven[0](0) * terminals[p]->driven[0](0) * couplings[k].fields(0);
          entry.coupling_error = strength * couplings[k].errors(0);
          entry.error = entry.real_error = entry.coupling_error + 1e-15 * std::abs(entry.value);
        }
      }
    }
  });
  if (!are_lone && terminals.size() > 1) {
    Junction(terminals, couplings, threads).add_to(joined);
  }
  return joined;
}

}  // namespace creepwave
