#include "creepwave/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "commands/commands.hpp"
#include "commands/compare_plot.hpp"
#include "commands/compare_source.hpp"
#include "inputs/input_table.hpp"
#include "inputs/setting.hpp"
#include "output/report.hpp"
#include "plot/chart.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> compare_command_options() {
  const OptionGroup own{
      "Comparison",
      {{.name = "data",
        .value_name = "FILE",
        .help = "The field to check: an export of COMSOL, HFSS or CST, or a table like that of "
                "`field`. ,unit=mm or ,columns=x+y+Ez or ,convention=engineering may follow",
        .refers = Refers::input_file},
       {"fit", "", "First divide the data by the one complex factor that fits best, and report it",
        "", Arity::flag},
       {"per-point", "", "A row for each point, with the summary on standard error", "",
        Arity::flag}}};
  return concatenate(concatenate({own}, exact_source_options()), {file_options()});
}

/// One frequency and polarisation.
struct ComparedCase {
  double frequency;
  /// An index into those of the source.
  std::size_t polarisation;
  FieldData data;
  Comparison result = {};
};

std::optional<bool> stated_convention(const InputTable& input) {
  const std::string name = text::lower(input.setting("convention"));
  if (!name.empty() && name != "physics" && name != "engineering") {
    throw InputError(fmt::format(
        "convention is {}; choose physics for exp(-i w t), or engineering for exp(+j w t)",
        text::quote(name)));
  }
  return name.empty() ? std::nullopt : std::optional(name == "engineering");
}

void check_cartesian(const FieldData& data) {
  if (std::ranges::any_of(data.components, [](Component own) {
        return own == Component::erho || own == Component::hrho;
      })) {
    throw InputError(
        "on a sphere a radial component may be from the centre or from the z axis; give the "
        "components along x, y and z");
  }
}

/// To a picometre, so that an x of 0 does not come back from rho and phi as 1e-17.
double snapped(double length) { return std::round(length * 1e12) / 1e12 + 0.0; }

class CompareRun {
 public:
  explicit CompareRun(Arguments& arguments)
      : arguments_(arguments),
        source_(read_exact_source(arguments)),
        convention_(read_convention(arguments)),
        fit_(arguments.flag("fit")),
        per_point_(arguments.flag("per-point")) {
    InputTable input = read_input_table(arguments, "data", {"unit", "columns", "convention"});
    origin_ = input.origin;
    text::in_context(origin_, [&] { select_cases(input); });
  }

  int run() {
    std::size_t rows = 0;
    for (const ComparedCase& own : cases_) {
      rows += per_point_ ? own.data.points.size() : 1;
    }
    Report report(
        arguments_, columns(), {rows}, [&] { return plan_plot(); }, source_.options.threads);
    for (ComparedCase& own : cases_) {
      own.result = text::in_context(origin_, [&] {
        return source_.compare(own.data, own.frequency, polarisation(own.polarisation), fit_);
      });
      for (const std::string& warning : own.result.warnings) {
        warn(cases_.size() == 1 ? warning : fmt::format("{}: {}", describe_case(own), warning));
      }
    }
    for (const ComparedCase& own : cases_) {
      per_point_ ? write_points(own, report) : write_summary(own, report);
    }
    return report.finish();
  }

 private:
  [[nodiscard]] std::optional<Polarisation> polarisation(std::size_t index) const {
    return source_.polarisations.empty() ? std::nullopt
                                         : std::optional(source_.polarisations[index]);
  }

  void select_cases(InputTable& input) {
    const std::optional<bool> stated = stated_convention(input);
    const FieldFile file = FieldFile::parse(
        std::move(input.text),
        {input.setting("unit"), input.setting("columns"), stated, source_.body.is_sphere()});
    // A table that says nothing of its convention is in that of the run.
    const Convention to_library = !stated && file.solver().empty() ? convention_ : Convention{};
    constexpr double most_values = 1e8;
    double values = 0;
    for (std::size_t f = 0; f < source_.frequencies.size(); ++f) {
      const double frequency = source_.frequencies[f].value;
      for (std::size_t p = 0; p < std::max<std::size_t>(source_.polarisations.size(), 1); ++p) {
        FieldData data = file.select(frequency, polarisation(p));
        if (source_.body.is_sphere()) {
          check_cartesian(data);
        }
        std::ranges::transform(data.values, data.values.begin(), to_library);
        for (const std::string& warning : data.warnings) {
          warn(fmt::format("{}: {}", origin_, warning));
        }
        values += static_cast<double>(data.values.size() + 100);
        if (values > most_values) {
          throw InputError("these frequencies make more than 1e8 values to compare; use fewer");
        }
        cases_.push_back({frequency, p, std::move(data)});
        if (const std::string names = component_names(cases_.back().data);
            std::ranges::count(component_labels_, names) == 0) {
          component_labels_.push_back(names);
        }
      }
    }
  }

  [[nodiscard]] std::string describe_case(const ComparedCase& own) const {
    const std::string frequency = text::format_frequency(own.frequency);
    return source_.polarisations.empty()
               ? frequency
               : join_titles(frequency,
                             polarisation_column(source_.polarisations).labels[own.polarisation]);
  }

  [[nodiscard]] std::vector<Column> columns() const {
    std::vector<Column> start{{"freq_hz", Column::Kind::repeating}};
    if (!source_.polarisations.empty()) {
      start.push_back(polarisation_column(source_.polarisations));
    }
    if (per_point_) {
      start = concatenate(start, {{"x_m"}, {"y_m"}, {"z_m"}, {"rho_m"}, {"phi_deg"}});
      if (source_.body.is_sphere()) {
        start.push_back({"lat_deg"});
      }
      return concatenate(start, {{"data_db"},
                                 {"exact_db"},
                                 {"error"},
                                 {"local_error"},
                                 {.name = "rel_err", .is_hidden = true}});
    }
    start = concatenate(start, {{"components", Column::Kind::label, component_labels_},
                                {"points", Column::Kind::integer},
                                {"rms_error"},
                                {"max_error"},
                                {"median_local_error"},
                                {"max_local_error"}});
    if (fit_) {
      start = concatenate(start, {{"factor_re"}, {"factor_im"}, {"factor_db"}, {"factor_deg"}});
    }
    return concatenate(start, {{"rel_err"}});
  }

  void add_case(const ComparedCase& own, Row& row) const {
    row.add(own.frequency);
    if (!source_.polarisations.empty()) {
      row.add(own.polarisation);
    }
  }

  void write_summary(const ComparedCase& own, Report& report) const {
    const Comparison& result = own.result;
    report.check_accuracy(result.rel_err, source_.options.tolerance);
    report.write(1, [&](std::size_t /*index*/, Row& row) {
      add_case(own, row);
      row.add(std::ranges::find(component_labels_, component_names(own.data)) -
                  component_labels_.begin(),
              result.points, result.rms_error, result.max_error, result.median_local_error,
              result.max_local_error);
      if (const Complex factor = convention_(result.factor); fit_) {
        row.add(factor, decibels(factor), std::arg(factor) * 180 / std::numbers::pi);
      }
      row.add(result.rel_err);
    });
  }

  void write_points(const ComparedCase& own, Report& report) const {
    const Comparison& result = own.result;
    if (!(result.rel_err <= source_.options.tolerance)) {
      report.note_miss(
          fmt::format("{}: the exact field missed the tolerance, with a rel_err of {:.2g}",
                      describe_case(own), result.rel_err));
    }
    report.write(result.each.size(), [&](std::size_t i, Row& row) {
      const auto [rho, phi, z] = own.data.points[i];
      const PointError& point = result.each[i];
      add_case(own, row);
      row.add(snapped(rho * std::cos(phi)), snapped(rho * std::sin(phi)), z,
              source_.body.radius_of(own.data.points[i]), text::to_degrees({phi, true}));
      if (source_.body.is_sphere()) {
        row.add(text::to_degrees({std::atan2(z, rho), true}));
      }
      row.add(decibels(point.data), decibels(point.exact), point.error, point.local_error,
              result.rel_err);
    });
    say(fmt::format("{}, {} at {} points: rms_error {:.6g}, max_error {:.6g}{}", describe_case(own),
                    component_names(own.data), result.points, result.rms_error, result.max_error,
                    fit_ ? ", factor " + text::format_complex(convention_(result.factor)) : ""));
  }

  [[nodiscard]] Figure draw_against_frequency(const std::string& title) const {
    std::vector<Axis> axes{{.name = "body", .names = {title}}, frequency_axis(source_.frequencies)};
    if (!source_.polarisations.empty()) {
      axes.push_back(polarisation_axis(source_.polarisations));
    }
    axes.push_back({.name = "error", .names = {"rms_error", "max_error"}});
    std::vector<double> errors;
    for (const ComparedCase& own : cases_) {
      errors.insert(errors.end(), {own.result.rms_error, own.result.max_error});
    }
    return CurveChart(Lattice(axes)).draw_amounts(errors, "Relative error");
  }

  [[nodiscard]] Plot plan_plot() const {
    return {{per_point_ ? "error" : "rms_error"}, [this](const PlotData& /*rows*/) {
              const std::string title = join_titles(describe(source_.body), source_.name);
              if (source_.frequencies.size() > 1) {
                return draw_against_frequency(title);
              }
              Figure figure;
              for (const ComparedCase& own : cases_) {
                figure =
                    concatenate(figure, draw_comparison(own.data, own.result, source_.body,
                                                        join_titles(title, describe_case(own))));
              }
              return figure;
            }};
  }

  const Arguments& arguments_;
  ExactSource source_;
  Convention convention_;
  bool fit_;
  bool per_point_;
  std::string origin_;
  std::vector<ComparedCase> cases_;
  std::vector<std::string> component_labels_;
};

}  // namespace

constinit const Command compare_command{
    "compare", "The error of another solver's field against the exact one",
    R"(  An export of COMSOL, with a picture of where the error is:
    creepwave compare --freq 3GHz --radius 16cm --material eps=40,sigma=2 --pol Ez \
      --source 17cm --data comsol.txt --plot error.png
  An export of HFSS whose source has an unknown strength and phase, point by point:
    creepwave compare --freq 2.45GHz --body arm --dipole electric-z --source surface+5mm \
      --data near.fld --fit --per-point --output errors.csv)",
    compare_command_options, [](Arguments& arguments) { return CompareRun(arguments).run(); }};

}  // namespace creepwave::cli
