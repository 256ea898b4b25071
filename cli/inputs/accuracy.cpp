#include "inputs/accuracy.hpp"

#include <fmt/format.h>

#include "text/number.hpp"
#include "text/quantity.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

double parse_tolerance(std::string_view text) {
  const double tolerance = text::to_real(text::trim(text)).value_or(0);
  if (tolerance < tightest_tolerance || tolerance > 1e-2) {
    throw InputError(
        fmt::format("{} is not a tolerance; give a number from 1e-12 to 1e-2", text::quote(text)));
  }
  return tolerance;
}

}  // namespace

OptionSpec tolerance_option(DefaultTolerance fallback) {
  if (fallback == DefaultTolerance::by_antenna) {
    return {"tol", "NUMBER",
            "The relative error to meet, from 1e-12 to 1e-2. A wire makes the default 1e-3",
            "1e-6"};
  }
  return {"tol", "NUMBER", "The relative error to meet, from 1e-12 to 1e-2",
          fallback == DefaultTolerance::coarse ? "1e-3" : "1e-6"};
}

double read_tolerance(const Arguments& arguments) { return arguments.read("tol", parse_tolerance); }

OptionGroup accuracy_options(bool method, DefaultTolerance fallback) {
  OptionGroup group{"Accuracy and speed",
                    {tolerance_option(fallback),
                     {.name = "threads",
                      .value_name = "COUNT",
                      .help = "0 uses every core. Results do not depend on it",
                      .fallback = "0",
                      .refers = Refers::machine}}};
  if (method) {
    group.options.push_back({"method", "NAME", "auto, series, watson or extended", "auto"});
  }
  return group;
}

Column method_column() {
  Column column{"method", Column::Kind::label};
  for (const Method method :
       {Method::automatic, Method::series, Method::watson, Method::extended}) {
    column.labels.emplace_back(to_string(method));
  }
  return column;
}

Options read_accuracy(const Arguments& arguments) {
  Options options;
  options.tolerance = read_tolerance(arguments);
  options.threads = static_cast<int>(arguments.read(
      "threads", [](std::string_view text) { return text::parse_count(text, 0, 4096); }));
  if (arguments.find_spec("method") != nullptr) {
    options.method =
        static_cast<Method>(arguments.choice("method", {"auto", "series", "watson", "extended"}));
  }
  return options;
}

}  // namespace creepwave::cli
