#include "commands/vector_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "commands/places_plot.hpp"
#include "creepwave/exposure.hpp"
#include "creepwave/on_source.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/dipole.hpp"

namespace creepwave::cli {
namespace {

double electric_decibels(const DipoleField& field) {
  return decibels(std::hypot(std::abs(field.e[0]), std::abs(field.e[1]), std::abs(field.e[2])));
}

DipoleField along_x_and_y(DipoleField field, double phi) {
  const double c = std::cos(phi);
  const double s = std::sin(phi);
  for (std::array<Complex, 3>* own : {&field.e, &field.h}) {
    const auto [radial, round, z] = *own;
    *own = {c * radial - s * round, s * radial + c * round, z};
  }
  return field;
}

class VectorField {
 public:
  VectorField(Arguments& arguments, const text::Sequence& frequencies, const Options& options,
              const VectorSources& sources)
      : arguments_(arguments),
        frequencies_(frequencies),
        sources_(sources),
        body_(sources.stage.body),
        places_(arguments, body_),
        options_(options),
        convention_(read_convention(arguments)),
        cartesian_(arguments.flag("cartesian") && !body_.is_sphere()),
        sar_(arguments.flag("sar")) {
    places_.for_each_block([&](std::size_t /*first*/, const std::vector<Point3>& points) {
      sources_.validate(points);
    });
    if (arguments.has("relative-to")) {
      arguments.read("relative-to", [&](std::string_view text) {
        reference_ = {parse_place(text, body_)};
        sources_.validate(reference_);
      });
    }
  }

  int run() {
    Report report(
        arguments_, columns(), {frequencies_.size(), sources_.count, places_.size()},
        [&] { return plan_plot(); }, options_.threads);
    Options own = options_;
    if (sar_) {
      body_.is_sphere() ? check_sar_in_sphere()
                        : check_local_sar(arguments_, body_, places_.across(), frequencies_);
      // SAR goes as the square of the field.
      own.tolerance = std::max(tightest_tolerance, 0.49 * options_.tolerance);
    }
    for (std::size_t f = 0; f < frequencies_.size(); ++f) {
      for (std::size_t s = 0; s < sources_.count; ++s) {
        const double frequency = frequencies_[f].value;
        const VectorSources::Evaluate evaluate = sources_.plan(frequency, s, own);
        const Case one{frequency, s, reference_level(evaluate, f == 0 && s == 0, report)};
        places_.for_each_block([&](std::size_t first, const std::vector<Point3>& points) {
          write(one, first, points, evaluate(points), report);
        });
      }
    }
    warn_of_observers_on_source(on_source_, sources_.within);
    return report.finish();
  }

 private:
  struct Case {
    double frequency;
    std::size_t source;
    double reference_db;
  };

  [[nodiscard]] std::vector<Column> columns() const {
    std::vector<Column> result =
        concatenate(concatenate({{"freq_hz", Column::Kind::repeating}}, sources_.columns),
                    concatenate(places_.columns(), component_columns(body_.is_sphere())));
    result.insert(result.end(), {{"db"}, {"rel_err"}, method_column()});
    for (Column& column : result) {
      column.is_asked_for = arguments_.flag("components") && column.name != "method";
    }
    if (cartesian_) {
      result = concatenate(result, cartesian_columns());
    }
    if (sar_) {
      result.push_back({"sar_w_per_kg"});
    }
    return result;
  }

  /// A lossy material that holds a point needs a density.
  void check_sar_in_sphere() const {
    const std::vector<double>& radii = body_.interfaces();
    std::vector<bool> is_seen(radii.size() + 1);
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const double radius = body_.radius_of(places_[i]) * (1 + 1e-15);
      const auto region = static_cast<std::size_t>(
          std::ranges::count_if(radii, [&](double own) { return radius < own; }));
      if (!is_seen[region]) {
        text::in_context(arguments_.origin("sar"),
                         [&] { return local_sar(body_, frequencies_.highest(), places_[i], {}); });
        is_seen[region] = true;
      }
    }
    if (std::count(is_seen.begin() + 1, is_seen.end(), true) == 0) {
      warn(no_point_inside);
    }
  }

  [[nodiscard]] Plot plan_plot() const {
    const std::string unit =
        reference_.empty() ? "1 V/m" : "the field at " + arguments_.text("relative-to");
    return places_plot(sources_.stage, places_, sar_ ? "sar_w_per_kg" : "db",
                       sar_ ? "SAR (dB re 1 W/kg)" : fmt::format("|E| (dB re {})", unit));
  }

  /// Once rows are written, a point with no finite field can only be a miss.
  double reference_level(const VectorSources::Evaluate& evaluate, bool is_first,
                         Report& report) const {
    if (reference_.empty()) {
      return 0;
    }
    const DipoleField field = evaluate(reference_).front();
    const std::vector<double>& radii = body_.interfaces();
    const bool is_in_metal = body_.material_of(radii.size()).is_perfect_conductor() &&
                             electric_decibels(field) == -HUGE_VAL &&
                             body_.radius_of(reference_.front()) < radii.back();
    if (is_first && (std::isnan(field.e[0].real()) || is_in_metal)) {
      arguments_.refuse(
          "relative-to",
          "it is on the source or in a conductor; choose a point with a finite field");
    }
    const double level = electric_decibels(field);
    if (!std::isfinite(level) || !(field.rel_err <= options_.tolerance)) {
      report.note_miss(missed_reference);
    }
    return level;
  }

  void write(const Case& one, std::size_t first, const std::vector<Point3>& points,
             std::vector<DipoleField> fields, Report& report) {
    std::vector<double> sar(sar_ ? fields.size() : 0, NAN);
    for (std::size_t i = 0; i < fields.size(); ++i) {
      DipoleField& field = fields[i];
      if (std::isnan(field.e[0].real())) {
        ++on_source_;
        continue;
      }
      if (sar_) {
        sar[i] = local_sar(body_, one.frequency, points[i], field);
        field.rel_err *= sar[i] > 0 ? 2 + field.rel_err : 1;
      }
      report.check_accuracy(field.rel_err, options_.tolerance);
    }
    report.write(fields.size(), [&](std::size_t i, Row& row) {
      const auto [e, h, rel_err, method] =
          body_.is_sphere() ? along_x_and_y(fields[i], points[i].phi) : fields[i];
      const bool is_reference =
          !reference_.empty() && is_on_source(body_, reference_.front(), points[i]);
      row.add(one.frequency);
      sources_.add_cells(one.source, row);
      places_.add_cells(first + i, row);
      row.add(convention_(e[0]), convention_(e[1]), convention_(e[2]), convention_(h[0]),
              convention_(h[1]), convention_(h[2]),
              is_reference ? 0 : electric_decibels(fields[i]) - one.reference_db, rel_err,
              static_cast<int>(method));
      if (cartesian_) {
        const DipoleField turned = along_x_and_y(fields[i], points[i].phi);
        row.add(convention_(turned.e[0]), convention_(turned.e[1]), convention_(turned.h[0]),
                convention_(turned.h[1]));
      }
      if (sar_) {
        row.add(sar[i]);
      }
    });
  }

  const Arguments& arguments_;
  const text::Sequence& frequencies_;
  const VectorSources& sources_;
  const AnyBody& body_;
  Places places_;
  Options options_;
  Convention convention_;
  bool cartesian_;
  bool sar_;
  /// None, or one.
  std::vector<Point3> reference_;
  std::size_t on_source_ = 0;
};

}  // namespace

int write_vector_field(Arguments& arguments, const text::Sequence& frequencies,
                       const Options& options, const VectorSources& sources) {
  return VectorField(arguments, frequencies, options, sources).run();
}

}  // namespace creepwave::cli
