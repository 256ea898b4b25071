#include "commands/axial_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "commands/field_plot.hpp"
#include "creepwave/on_source.hpp"
#include "creepwave/power.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/observers.hpp"
#include "inputs/setting.hpp"
#include "text/number.hpp"

namespace creepwave::cli {
namespace {

// The blocks bound the memory. They do not depend on the threads, so neither does any digit.
constexpr std::size_t block_points = 1 << 18;
constexpr std::size_t sweep_block_values = 1 << 16;
constexpr std::size_t sweep_block_frequencies = 4096;

std::vector<Column> axial_columns(const std::vector<std::string>& names) {
  std::vector<Column> columns;
  for (const std::string& name : names) {
    columns.insert(columns.end(), {{name + "_re"}, {name + "_im"}});
  }
  return columns;
}

/// Asks for the SAR of each region that holds a point, which is refused if it has no density.
void check_densities(const Cylinder& body, const Observers& observers,
                     const text::Sequence& frequencies) {
  const Interval radii = observers.radii();
  for (std::size_t region = std::max<std::size_t>(body.region_at(radii.high), 1);
       region <= body.region_at(radii.low); ++region) {
    for (std::size_t i = 0; !body.material_of(region).density() && i < observers.size(); ++i) {
      if (const double rho = observers[i].point.rho; body.region_at(rho) == region) {
        for (std::size_t f = 0; f < frequencies.size(); ++f) {
          specific_absorption_rate(body, Polarisation::ez, frequencies[f].value, rho, {});
        }
        break;
      }
    }
  }
}

class AxialField {
 public:
  explicit AxialField(Arguments& arguments)
      : arguments_(arguments),
        setting_(arguments),
        observers_(arguments, setting_.body),
        options_(read_accuracy(arguments)),
        components_(arguments.flag("components")),
        cartesian_(arguments.flag("cartesian")),
        sar_(arguments.flag("sar")) {
    options_.components = components_ || cartesian_ || sar_;
    observers_.validate(setting_.cylinder, setting_.sources.front(), setting_.frequencies);
    if (arguments.has("relative-to")) {
      reference_ = arguments.read("relative-to",
                                  [&](std::string_view text) { return parse_reference(text); });
    }
  }

  int run() {
    Report report(
        arguments_, columns(),
        {setting_.frequencies.size(), setting_.sources.size(), observers_.size()},
        [&] { return plan_plot(); }, options_.threads);
    if (sar_) {
      check_local_sar(arguments_, setting_.body, observers_, setting_.frequencies);
    }
    const std::size_t step = std::bit_floor(std::clamp<std::size_t>(
        sweep_block_values / observers_.size(), 1, sweep_block_frequencies));
    for (std::size_t first = 0; first < setting_.frequencies.size(); first += step) {
      load_frequencies(first, step, report);
      step > 1 ? write_frequencies(report) : write_points(report);
    }
    warn_of_observers_on_source(on_source_);
    return report.finish();
  }

 private:
  [[nodiscard]] Point parse_reference(std::string_view text) const {
    const Point3 place = parse_place(text, setting_.body);
    const Point point{place.rho, place.phi};
    for (const double frequency : {setting_.frequencies.lowest(), setting_.frequencies.highest()}) {
      validate(setting_.cylinder, setting_.sources.front(), frequency, {&point, 1});
    }
    if (is_on_source(setting_.cylinder, setting_.sources.front(), point)) {
      throw InputError("it is on the source, where the field is infinite; choose another point");
    }
    return point;
  }

  [[nodiscard]] std::vector<Column> columns() const {
    std::vector<Column> result =
        concatenate(concatenate(setting_.columns(), observers_.columns()),
                    {{"re"}, {"im"}, {"db"}, {"rel_err"}, method_column()});
    if (components_) {
      for (Column column : component_columns()) {
        column.is_asked_for = true;
        result.push_back(column);
      }
    }
    if (cartesian_) {
      result = concatenate(result, cartesian_columns());
    }
    if (sar_) {
      result.push_back({"sar_w_per_kg"});
    }
    return result;
  }

  [[nodiscard]] std::string level_label(std::span<const Polarisation> shown) const {
    if (sar_) {
      return "SAR (dB re 1 W/kg)";
    }
    const bool both = shown.size() > 1;
    const bool ez = shown.front() == Polarisation::ez;
    return fmt::format("{} (dB re {})", both ? "|Ez| or |Hz|" : (ez ? "|Ez|" : "|Hz|"),
                       reference_ ? "the field at " + arguments_.text("relative-to")
                       : both     ? "1 V/m or 1 A/m"
                                  : (ez ? "1 V/m" : "1 A/m"));
  }

  /// Where each polarisation has maps of its own, they alternate, and each is labelled for its own.
  [[nodiscard]] Plot plan_plot() const {
    Plot plot =
        field_plot({setting_.axes(), setting_.body, {{setting_.sources.front()}}}, observers_,
                   sar_ ? "sar_w_per_kg" : "db", level_label(setting_.polarisations));
    plot.draw = [this, draw = plot.draw](const PlotData& data) {
      const std::span polarisations = setting_.polarisations;
      Figure figure = draw(data);
      for (std::size_t i = 0; i < figure.size() && figure[i].is_map; ++i) {
        figure[i].colour.label = level_label(polarisations.subspan(i % polarisations.size(), 1));
      }
      return figure;
    };
    return plot;
  }

  /// Takes the next block of frequencies, and finds the level that `db` is relative to at each.
  void load_frequencies(std::size_t first, std::size_t count, Report& report) {
    frequencies_.resize(std::min(count, setting_.frequencies.size() - first));
    for (std::size_t f = 0; f < frequencies_.size(); ++f) {
      frequencies_[f] = setting_.frequencies[first + f].value;
    }
    reference_db_.assign(setting_.sources.size() * frequencies_.size(), 0);
    if (!reference_) {
      return;
    }
    // A forced method may fail at the reference, which is often in the lit region.
    const Options options{.tolerance = std::max(options_.tolerance / 10, tightest_tolerance),
                          .threads = options_.threads};
    std::vector<FieldValue> values(frequencies_.size());
    for (std::size_t s = 0; s < setting_.sources.size(); ++s) {
      sweep(setting_.cylinder, setting_.sources[s], frequencies_, {&*reference_, 1}, values,
            options);
      for (std::size_t f = 0; f < frequencies_.size(); ++f) {
        const double level = decibels(values[f].axial);
        if (!std::isfinite(level) && first == 0) {
          arguments_.refuse("relative-to",
                            fmt::format("the field there is zero at {}; choose another point",
                                        text::format_frequency(frequencies_[f])));
        }
        if (!std::isfinite(level) || !(values[f].rel_err <= options_.tolerance)) {
          report.note_miss(missed_reference);
        }
        reference_db_[s * frequencies_.size() + f] = level;
      }
    }
  }

  void load_points(std::size_t first) {
    const std::size_t count = std::min(block_points, observers_.size() - first);
    if (first == loaded_from_ && count == points_.size()) {
      return;
    }
    loaded_from_ = first;
    places_.resize(count);
    points_.resize(count);
    constexpr std::size_t batch = 8192;
    const auto load = [&](std::size_t task, std::size_t /*slot*/) {
      for (std::size_t i = task * batch; i < std::min(count, (task + 1) * batch); ++i) {
        places_[i] = observers_[first + i];
        points_[i] = places_[i].point;
      }
    };
    Pipeline(options_.threads).run((count + batch - 1) / batch, load, [](std::size_t, std::size_t) {
    });
  }

  /// All the points, at a block of frequencies.
  void write_frequencies(Report& report) {
    load_points(0);
    const std::size_t sources = setting_.sources.size();
    const std::size_t points = points_.size();
    const std::size_t each = frequencies_.size() * points;
    values_.resize(sources * each);
    for (std::size_t s = 0; s < sources; ++s) {
      sweep(setting_.cylinder, setting_.sources[s], frequencies_, points_,
            std::span(values_).subspan(s * each, each), options_);
    }
    tally(report);
    report.write(values_.size(), [&](std::size_t index, Row& row) {
      const std::size_t f = index / points / sources;
      const std::size_t s = index / points % sources;
      const std::size_t p = index % points;
      fill(f, s, places_[p], values_[s * each + f * points + p], row);
    });
  }

  /// The points of one frequency, block by block. A plan is what `sweep` would take for so many,
  /// and it keeps its tables between the blocks.
  void write_points(Report& report) {
    for (std::size_t s = 0; s < setting_.sources.size(); ++s) {
      const FieldPlan plan(setting_.cylinder, setting_.sources[s], frequencies_.front(), options_);
      for (std::size_t first = 0; first < observers_.size(); first += block_points) {
        load_points(first);
        values_.resize(points_.size());
        plan.evaluate(points_, values_);
        tally(report);
        report.write(values_.size(),
                     [&](std::size_t p, Row& row) { fill(0, s, places_[p], values_[p], row); });
      }
    }
  }

  void tally(Report& report) {
    for (std::size_t i = 0; i < values_.size(); ++i) {
      if (std::isnan(values_[i].axial.real()) &&
          is_on_source(setting_.cylinder, setting_.sources.front(), points_[i % points_.size()])) {
        ++on_source_;
      } else {
        report.check_accuracy(values_[i].rel_err, options_.tolerance);
      }
    }
  }

  void fill(std::size_t f, std::size_t s, const Observer& observer, const FieldValue& value,
            Row& row) const {
    const Point point = observer.point;
    const Polarisation polarisation = setting_.polarisations[s];
    const bool is_reference = reference_ && reference_->rho == point.rho &&
                              reference_->phi == point.phi && value.rel_err <= options_.tolerance;
    const double level = decibels(value.axial) - reference_db_[s * frequencies_.size() + f];
    const Complex axial = setting_.convention(value.axial);
    row.add(frequencies_[f], s);
    observers_.add_cells(observer, row);
    row.add(axial, is_reference ? 0 : level, value.rel_err, static_cast<int>(value.method));
    const Complex radial = setting_.convention(value.radial);
    const Complex azimuthal = setting_.convention(value.azimuthal);
    const Complex zero = 0;
    if (components_) {
      polarisation == Polarisation::ez ? row.add(zero, zero, axial, radial, azimuthal, zero)
                                       : row.add(radial, azimuthal, zero, zero, zero, axial);
    }
    if (cartesian_) {
      const Complex x = radial * std::cos(point.phi) - azimuthal * std::sin(point.phi);
      const Complex y = radial * std::sin(point.phi) + azimuthal * std::cos(point.phi);
      polarisation == Polarisation::ez ? row.add(zero, zero, x, y) : row.add(x, y, zero, zero);
    }
    if (sar_) {
      row.add(specific_absorption_rate(setting_.cylinder, polarisation, frequencies_[f], point.rho,
                                       value));
    }
  }

  const Arguments& arguments_;
  Setting setting_;
  Observers observers_;
  Options options_;
  bool components_;
  bool cartesian_;
  bool sar_;
  std::optional<Point> reference_;
  std::size_t on_source_ = 0;

  // The present block.
  std::vector<double> frequencies_;
  std::vector<double> reference_db_;
  std::size_t loaded_from_ = 0;
  std::vector<Observer> places_;
  std::vector<Point> points_;
  std::vector<FieldValue> values_;
};

}  // namespace

std::vector<Column> component_columns(bool is_cartesian) {
  return is_cartesian ? axial_columns({"Ex", "Ey", "Ez", "Hx", "Hy", "Hz"})
                      : axial_columns({"Erho", "Ephi", "Ez", "Hrho", "Hphi", "Hz"});
}

std::vector<Column> cartesian_columns() { return axial_columns({"Ex", "Ey", "Hx", "Hy"}); }

void check_local_sar(const Arguments& arguments, const AnyBody& any_body,
                     const Observers& observers, const text::Sequence& frequencies) {
  require_body(arguments, "--sar is what a body absorbs");
  const Cylinder body = cylinder_of(any_body, frequencies);
  text::in_context(arguments.origin("sar"), [&] { check_densities(body, observers, frequencies); });
  if (body.region_at(observers.radii().low) == 0) {
    warn(no_point_inside);
  }
}

void warn_of_observers_on_source(std::size_t rows, std::string_view where) {
  if (rows > 0) {
    warn(fmt::format("{} {} an observer {}; the value is nan", rows,
                     rows == 1 ? "row has" : "rows have", where));
  }
}

int write_axial_field(Arguments& arguments) { return AxialField(arguments).run(); }

}  // namespace creepwave::cli
