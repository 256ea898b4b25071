// With A the scatterer's matrix, M its moments and G the scattered field, the currents solve
// (A + M^T G M) x = f. Only A is factorised whole: by Woodbury's identity
//   x = y - X (1 + G M X)^-1 G M y,   y = A^-1 f,   X = A^-1 M^T.

#include "network/multiple_scattering.hpp"

#include <utility>

#include "network/simplification_error.hpp"
#include "numeric/reactions.hpp"
#include "numeric/tolerance.hpp"

namespace creepwave {
namespace {

ComplexMatrix plus_identity(ComplexMatrix matrix) {
  matrix.diagonal().array() += 1;
  return matrix;
}

}  // namespace

ComplexMatrix ScatteredField::operands(const ComplexMatrix& moments) const {
  if (is_on_nodes) {
    return basis->synthesised(moments.transpose()).transpose();
  }
  return span ? product(RealMatrix(span->transpose()), moments) : moments;
}

ComplexMatrix ScatteredField::results(ComplexMatrix products) const {
  if (is_on_nodes) {
    return -basis->analysed(products.transpose()).transpose();
  }
  return products;
}

ComplexColumn ScatteredField::times(const ComplexMatrix& matrix,
                                    const ComplexColumn& moments) const {
  return span ? product(matrix, projected(*span, moments))
              : ComplexColumn(results(product(matrix, ComplexColumn(operands(moments)))));
}

ComplexMatrix ScatteredField::times(const ComplexMatrix& matrix,
                                    const ComplexMatrix& moments) const {
  return results(product(matrix, operands(moments)));
}

ComplexMatrix ScatteredField::times(const ComplexMatrix& matrix, const RealMatrix& moments,
                                    int threads) const {
  if (is_on_nodes) {
    return results(product(matrix, RealMatrix(operands(moments.cast<Complex>()).real()), threads));
  }
  return product(matrix, span ? inner_products(*span, moments) : moments, threads);
}

ComplexColumn ScatteredField::real_times(const RealMatrix& real_part,
                                         const ComplexColumn& moments) const {
  return span ? applied(real_part, projected(*span, moments))
              : ComplexColumn(results(projected(real_part, operands(moments))));
}

ScatteredField ScatteredField::on_span(std::shared_ptr<const RealMatrix> columns,
                                       int threads) const {
  const auto narrowed = [&](const ComplexMatrix& own) {
    return own.size() > 0 ? product(own, *columns, threads) : own;
  };
  ScatteredField found{basis, narrowed(values), {}, narrowed(ripple)};
  std::ranges::transform(error_bounds, std::back_inserter(found.error_bounds), narrowed);
  found.span = std::move(columns);
  return found;
}

MultipleScattering::MultipleScattering(std::shared_ptr<const Scatterer> scatterer,
                                       std::shared_ptr<const ScatteredField> field, int threads)
    : scatterer_(std::move(scatterer)), field_(std::move(field)), threads_(threads) {
  const RealMatrix& feeds = scatterer_->feeds();
  ComplexMatrix fields;
  std::array<ComplexMatrix, 2> induced;
  if (field_) {
    moments_ = scatterer_->moments(*field_->basis);
    scattered_resistances_ = field_->values.real();
    is_among_moments_ = moments_.rows() < moments_.cols() && !field_->span && !field_->is_on_nodes;
    if (!is_among_moments_) {
      fields = field_->times(field_->values, moments_, threads);
    } else if (induced = scatterer_->induced_moments(moments_, threads); induced[0].size() == 0) {
      fields = moments_.transpose().cast<Complex>();
    }
  }
  ComplexMatrix reactions;
  for (const Grade grade : {Grade::fine, Grade::coarse}) {
    System& system = systems_[static_cast<std::size_t>(grade)];
    if (is_among_moments_) {
      ComplexMatrix& own = induced[static_cast<std::size_t>(grade)];
      if (own.size() == 0) {
        system.responses = scatterer_->solve(grade, fields, threads);
        own = product(moments_, system.responses, threads);
      }
      system.round_trips = Factors(plus_identity(product(field_->values, own, threads)), threads);
    } else if (field_) {
      const auto [first, count] = scatterer_->unknowns_of(grade);
      if (reactions.cols() < feeds.rows()) {
        reactions.setZero(feeds.rows(), count);
        reactions.middleRows(first, count) =
            product(ComplexMatrix(fields.middleCols(first, count).transpose()),
                    RealMatrix(moments_.middleCols(first, count)), threads)
                .transpose();
      }
      system.round_trips = Factors(
          plus_identity(scatterer_->solve(grade, reactions, threads).middleRows(first, count)),
          threads);
    }
    const ComplexMatrix shorted = solve(grade, feeds.cast<Complex>());
    system.impedances = Factors(product(RealMatrix(feeds.transpose()), shorted))
                            .solve(ComplexMatrix::Identity(feeds.cols(), feeds.cols()));
    system.driven = product(shorted, system.impedances);
  }
  if (std::shared_ptr<const Scatterer> rougher = scatterer_->rougher()) {
    rougher_ = std::make_shared<const MultipleScattering>(std::move(rougher), field_, threads);
  }
}

ComplexMatrix MultipleScattering::solve(Grade grade, const ComplexMatrix& fields) const {
  ComplexMatrix alone = scatterer_->solve(grade, fields, threads_);
  if (!field_) {
    return alone;
  }
  const System& system = of(grade);
  if (!is_among_moments_) {
    const auto [first, count] = scatterer_->unknowns_of(grade);
    alone.middleRows(first, count) =
        system.round_trips.solve(alone.middleRows(first, count), threads_);
    return alone;
  }
  const ComplexMatrix back = system.round_trips.solve(
      product(field_->values, product(moments_, alone, threads_), threads_), threads_);
  if (system.responses.size() > 0) {
    return alone - product(system.responses, back, threads_);
  }
  return alone -
         scatterer_->solve(grade,
                           product(ComplexMatrix(back.transpose()), moments_, threads_).transpose(),
                           threads_);
}

ComplexMatrix MultipleScattering::induced(Grade grade, const ComplexMatrix& fields) const {
  const ComplexMatrix shorted = solve(grade, fields);
  return shorted -
         product(driven(grade), product(RealMatrix(scatterer_->feeds().transpose()), shorted));
}

Excitation MultipleScattering::excitation(Grade grade, const ComplexColumn& port_currents) const {
  Excitation found{
      product(driven(grade), port_currents), product(impedances(grade), port_currents), {}};
  if (field_) {
    found.scattered = field_->times(field_->values, applied(moments_, found.current));
  }
  return found;
}

Scatterer::Resistances MultipleScattering::resistances(const ComplexColumn& current) const {
  Scatterer::Resistances found = scatterer_->resistances(current);
  if (field_) {
    const ComplexColumn moments = applied(moments_, current);
    found.outer += moments.dot(field_->real_times(scattered_resistances_, moments)).real();
  }
  return found;
}

/// Galerkin's impedance is stationary: a change D of the matrix moves it by I^T D I. Its real part
/// is not, and is bounded through the change of the current.
class MultipleScattering::ErrorBudget {
 public:
  ErrorBudget(const MultipleScattering& system, AntennaCurrent& found)
      : system_(system), found_(found) {}

  void add_mesh(const Excitation& fine, const Excitation& coarse) {
    MeshErrors own = system_.scatterer_->measure(fine, coarse, system_.moments_, found_.impedance,
                                                 found_.outer_resistance);
    has_lossy_ripple_ = own.has_lossy_ripple;
    found_.mesh_error =
        add_change(own.margin * (fine.current - own.factor * coarse.current), own.seen, 0);
    found_.mesh_error +=
        {0, own.common + own.ohmic / std::abs(found_.impedance.real()), own.common};
    found_.mesh_error += {own.unseen, own.unseen};
    found_.cell_errors = std::move(own.cells);
    found_.outer_error += own.unseen + own.fixed_outer;
    found_.change_size += own.unseen + own.fixed_change;
    found_.error = found_.mesh_error;
    found_.error += own.fixed;
    found_.moments[1] = std::move(own.fixed_moments);
  }

  void add_scattered_field(const Excitation& fine) {
    const ScatteredField& field = *system_.field_;
    const ComplexColumn& moments = found_.moments[0] = applied(system_.moments_, fine.current);
    const auto error_from = [&](const ComplexMatrix& bound) {
      const ComplexColumn changed = field.times(bound, moments);
      return add_field(changed, sum_of_sizes(moments, changed),
                       sum_of_sizes(moments, field.real_times(bound.real(), moments)));
    };
    for (const ComplexMatrix& bound : field.error_bounds) {
      found_.error += found_.field_errors.emplace_back(error_from(bound));
    }
    // A current with few moments still has the error of Gauss's rule, the square of the tail's.
    const auto left_out = [&](const ComplexColumn& series) {
      const ComplexColumn tail = field.basis->tail_of(series, 2);
      const double of_rule = moments.norm() * tail.squaredNorm() / (series.norm() + 1e-300);
      return 2 * sum_of_sizes(moments, tail) + (field.basis->patterns() != nullptr ? 0 : of_rule);
    };
    found_.basis_error =
        add_field(field.basis->tail_of(fine.scattered, 2), left_out(fine.scattered),
                  left_out(field.real_times(system_.scattered_resistances_, moments)));
    if (field.ripple.size() > 0) {
      found_.basis_error += error_from(field.ripple);
    }
    found_.error += found_.basis_error;
    // A guided wave just past a wire's band limit would show in neither of the two limits.
    if (const double limit = field.basis->band_limit(); limit > 0 && !field.basis->is_grid()) {
      const double unseen = std::exp(-limit) / 2;
      found_.error += {unseen * std::min(1.0, sum_of_sizes(moments, fine.scattered) /
                                                  std::abs(found_.impedance)),
                       unseen};
      found_.outer_error += unseen;
    }
    const ComplexColumn change = applied(system_.moments_, found_.change);
    found_.moments[1] = found_.moments[1].size() > 0 ? found_.moments[1] + change : change;
  }

 private:
  /// By Cauchy's inequality, since the real part of a passive matrix is positive.
  ImpedanceError add_change(const ComplexColumn& change, double whole, double real) {
    const double resistance = std::abs(found_.impedance.real());
    const auto [outer, ohmic, dielectric] = system_.resistances(change);
    double size = std::sqrt((std::abs(outer) + std::abs(ohmic)) / resistance);
    double outer_size = std::sqrt(std::abs(outer / found_.outer_resistance));
    if (has_lossy_ripple_) {
      // The change ripples along a current that is smooth, so the two hardly overlap.
      const auto [of_outer, of_ohmic, of_dielectric] = overlaps_with(change, outer, ohmic);
      size = std::min(size, size * (0.01 + size) + 1.3 * (of_outer + of_ohmic) / resistance);
      outer_size = std::min(outer_size, outer_size * (0.03 + outer_size) +
                                            1.5 * of_outer / std::abs(found_.outer_resistance));
    }
    found_.outer_error += outer_size * (2 + outer_size) + real / std::abs(found_.outer_resistance);
    found_.change += change;
    found_.change_size += size;
    return {whole / std::abs(found_.impedance), size * (2 + size) + real / resistance};
  }

  /// The sizes of the current's mutual resistances with a change of it, from their sums.
  [[nodiscard]] Scatterer::Resistances overlaps_with(const ComplexColumn& change, double own_outer,
                                                     double own_ohmic) const {
    const double scale = change.norm() / found_.current.norm();
    Complex outer = 0;
    Complex ohmic = 0;
    for (const Complex turn : {Complex(1), Complex(0, 1)}) {
      const auto sum = system_.resistances(scale * found_.current + turn * change);
      outer += turn * (sum.outer - own_outer - scale * scale * found_.outer_resistance);
      ohmic += turn * (sum.ohmic - own_ohmic - scale * scale * found_.ohmic_resistance);
    }
    const double unit = scale > 0 ? 1 / (2 * scale) : 0;
    return {unit * std::abs(outer), unit * std::abs(ohmic)};
  }

  /// For a change of the scattered field, with the ports' currents kept.
  ImpedanceError add_field(const ComplexColumn& field, double whole, double real) {
    const RealMatrix& feeds = system_.scatterer_->feeds();
    return add_change(
        feeds.rows() == feeds.cols()
            ? ComplexColumn(ComplexColumn::Zero(feeds.rows()))
            : ComplexColumn(-system_.induced(Grade::fine, projected(system_.moments_, field))),
        whole, real);
  }

  const MultipleScattering& system_;
  AntennaCurrent& found_;
  bool has_lossy_ripple_ = false;
};

AntennaCurrent MultipleScattering::excite(const ComplexColumn& port_currents) const {
  const Excitation fine = excitation(Grade::fine, port_currents);
  const auto [outer, ohmic, dielectric] = resistances(fine.current);
  AntennaCurrent found;
  found.impedance = {outer + ohmic, port_currents.dot(fine.voltages).imag()};
  found.ohmic_resistance = ohmic;
  found.dielectric_resistance = dielectric;
  found.outer_resistance = outer;
  found.current = fine.current;
  found.change = ComplexColumn::Zero(fine.current.size());
  ErrorBudget budget(*this, found);
  budget.add_mesh(fine, excitation(Grade::coarse, port_currents));
  if (field_) {
    budget.add_scattered_field(fine);
  }
  // It is wanted relative to the true resistance, which may be the less.
  const double real = found.error.real;
  found.error = {or_unknown(found.error.whole),
                 found.impedance.real() > 0 && real < 1 && std::isfinite(found.error.whole)
                     ? real / (1 - real)
                     : HUGE_VAL,
                 found.error.common};
  if (rougher_) {
    add_simplification_error(*this, port_currents, found);
  }
  return found;
}

}  // namespace creepwave
