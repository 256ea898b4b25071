#include "creepwave/poles.hpp"

#include "commands/commands.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/body.hpp"
#include "inputs/pole_count.hpp"
#include "inputs/source.hpp"
#include "output/report.hpp"
#include "plot/chart.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> poles_command_options() {
  return {body_options(),
          {"Poles",
           {polarisation_option(), pole_count_option(), tolerance_option(), convention_option()}},
          file_options()};
}

/// The complex plane, with a colour for each frequency and polarisation.
Plot plan_poles_plot(const Lattice& lattice, const Cylinder& body) {
  const std::vector<Slice> sets = lattice.slices({0, 1}, most_curves, "sets of poles");
  const bool closed_forms = body.layers().empty();
  std::vector<std::string> columns{"nu_re", "nu_im"};
  if (closed_forms) {
    columns.insert(columns.end(), {"closed_form_re", "closed_form_im"});
  }
  const std::string title = describe(body) + (closed_forms ? " (rings: closed forms)" : "");
  return {columns, [sets, title, count = lattice.stride(1)](const PlotData& data) {
            Panel panel{title, {"Re nu (1/rad)"}, {"Im nu (1/rad)"}};
            for (std::size_t k = 0; k < data.size(); k += 2) {
              for (std::size_t i = 0; i < sets.size(); ++i) {
                const double* x = &data[k][sets[i].offset];
                const double* y = &data[k + 1][sets[i].offset];
                panel.curves.push_back({k == 0 ? sets[i].title : "",
                                        k == 0 ? Curve::Style::dots : Curve::Style::rings,
                                        i,
                                        {x, x + count},
                                        {y, y + count}});
              }
            }
            return Figure{panel};
          }};
}

int run_poles(Arguments& arguments) {
  const text::Sequence frequencies = read_frequencies(arguments);
  require_body(arguments, "poles are those of the waves round a body");
  const Cylinder body = cylinder_of(read_body(arguments, frequencies), frequencies);
  const std::vector<Polarisation> polarisations = read_polarisations(arguments);
  const Convention convention = read_convention(arguments);
  const int count = read_pole_count(arguments);
  const double tolerance = read_tolerance(arguments);
  const bool closed_forms = body.layers().empty();

  std::vector<Column> columns{{"freq_hz"},
                              polarisation_column(polarisations),
                              {"index", Column::Kind::integer},
                              {"nu_re"},
                              {"nu_im"},
                              {"db_per_rad"},
                              {"db_per_cm"}};
  if (closed_forms) {
    columns.insert(columns.end(), {{"closed_form_re"}, {"closed_form_im"}});
  }
  columns.push_back({"rel_err"});
  Report report(arguments, columns,
                {frequencies.size(), polarisations.size(), static_cast<std::size_t>(count)}, [&] {
                  return plan_poles_plot(
                      Lattice({frequency_axis(frequencies), polarisation_axis(polarisations),
                               pole_axis(count)}),
                      body);
                });
  for (std::size_t f = 0; f < frequencies.size(); ++f) {
    const double frequency = frequencies[f].value;
    for (std::size_t p = 0; p < polarisations.size(); ++p) {
      const std::vector<Pole> found = poles(body, polarisations[p], frequency, count);
      for (const Pole& pole : found) {
        report.check_accuracy(pole.rel_err, tolerance);
      }
      report.write(count, [&](std::size_t i, Row& row) {
        const Pole& pole = found.at(i);
        const int index = static_cast<int>(i) + 1;
        row.add(frequency, p, index, convention(pole.order), pole.db_per_radian,
                pole.db_per_metre / 100);
        if (closed_forms) {
          row.add(convention(closed_form_pole(body, polarisations[p], frequency, index)));
        }
        row.add(pole.rel_err);
      });
    }
  }
  return report.finish();
}

}  // namespace

constinit const Command poles_command{
    "poles", "The creeping waves' complex orders and their attenuation",
    R"(  creepwave poles --freq 60GHz --radius 16cm --material skin_dry --pol Ez,Hz --count 6
  creepwave poles --freq 3GHz --radius 16cm --material eps=40,sigma=2 --pol Hz \
    --boundary impedance --plot poles.svg)",
    poles_command_options, run_poles};

}  // namespace creepwave::cli
