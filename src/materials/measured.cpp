#include "materials/measured.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

#include "text/number.hpp"
#include "text/table_reader.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

enum Column : std::size_t { frequency, imaginary, conductivity, tangent, real, tissue, magnetic };

/// In the order of preference, which is that of the layouts.
constexpr std::array<std::pair<Column, LossForm>, 3> loss_columns{
    {{imaginary, LossForm::imaginary_part},
     {conductivity, LossForm::conductivity},
     {tangent, LossForm::loss_tangent}}};

/// Each of `patterns` with each word for permittivity in place of its star, and `others`.
std::vector<std::string> permittivity_names(std::initializer_list<std::string_view> patterns,
                                            std::vector<std::string> others) {
  for (const char* word :
       {"e", "er", "eps", "epsr", "epsilon", "epsilonr", "permittivity", "permitivity",
        "relativepermittivity", "relativepermitivity", "relpermittivity", "dielectricconstant"}) {
    for (const std::string_view pattern : patterns) {
      others.push_back(text::replace_all(pattern, "*", word));
    }
  }
  std::erase(others, "e");
  return others;
}

text::TableSpec measured_spec() {
  using text::Dimension;
  return {.columns = {{"frequency", {"frequency", "freq", "f"}, Dimension::frequency},
                      {"e''", permittivity_names(
                                  {"*''", "*2", "*im", "*imag", "*imaginary", "*imaginarypart",
                                   "*doubleprime", "im*", "imag*", "imaginary*", "imaginarypartof*",
                                   "data*''", "tr1data*''"},
                                  {"lossfactor", "dielectricloss", "dielectriclossfactor", "imag",
                                   "imaginary", "imaginarypart", "epp", "e''r", "eps''r"})},
                      {"conductivity",
                       {"conductivity", "sigma", "cond", "electricalconductivity", "eleccond",
                        "conductivitysigma"},
                       Dimension::conductivity},
                      {"loss tangent",
                       {"losstangent", "tand", "tandelta", "losstan", "df", "dissipationfactor"}},
                      {"permittivity",
                       permittivity_names({"*", "*'", "*re", "*real", "*realpart", "*prime", "re*",
                                           "real*", "realpartof*", "data*'", "tr1data*'"},
                                          {"dk", "real", "realpart", "e1", "e'r", "eps'r"})},
                      {"tissue", {"tissue", "tissuename", "material", "materialname", "name"}},
                      {"permeability",
                       {"mu", "mur", "mu'", "mur'", "u'", "ur", "ur'", "permeability"}}},
          .layouts = {{frequency, real, imaginary},
                      {frequency, real, conductivity},
                      {frequency, real, tangent}},
          .advice =
              "a measured file needs a header with frequency, permittivity (e'), and one of e'', "
              "conductivity and loss tangent"};
}

/// Decides which rows belong to the wanted tissue, and keeps the names for a message.
class TissueFilter {
 public:
  explicit TissueFilter(std::optional<std::string> wanted) : wanted_(std::move(wanted)) {}

  bool accepts(const text::TableReader& table) {
    const std::string_view name = table.cell(tissue);
    if (!names_.empty() && name.empty() != names_.front().empty()) {
      table.refuse("some rows name their tissue and some do not; fill in that column");
    }
    if (keys_.insert(key(name)).second) {
      names_.emplace_back(name);
      second_line_ = names_.size() == 2 ? table.line() : second_line_;
    }
    return key(name) == key(wanted_.value_or(names_.front()));
  }

  void check_choice() const {
    if (wanted_ && names_.front().empty()) {
      throw InputError("it has no column of tissue names; leave out tissue=");
    }
    if (wanted_ && !keys_.contains(key(*wanted_))) {
      throw InputError(
          fmt::format("it has no tissue {}; choose {}", text::quote(*wanted_), list()));
    }
    if (!wanted_ && names_.size() > 1) {
      throw InputError(
          fmt::format("line {}: a second tissue starts here; add ,tissue=NAME after the file's "
                      "name, where NAME is {}",
                      second_line_, list()));
    }
  }

 private:
  /// Commas are dropped with the other punctuation, so any name can be given after tissue=.
  static std::string key(std::string_view name) { return text::name_key(name); }

  [[nodiscard]] std::string list() const {
    constexpr std::size_t most_listed = 150;
    std::vector<std::string> quoted;
    for (std::size_t i = 0; i < std::min(names_.size(), most_listed); ++i) {
      quoted.push_back(text::quote(names_[i]));
    }
    if (names_.size() > most_listed) {
      quoted.push_back(fmt::format("one of {} more", names_.size() - most_listed));
    }
    return text::either(quoted);
  }

  std::optional<std::string> wanted_;
  std::vector<std::string> names_;
  std::set<std::string> keys_;
  std::size_t second_line_ = 0;
};

/// Whether another column gives a clearly different loss, as an ionic conductivity would.
bool losses_differ(text::TableReader& table, const PermittivityRow& row, LossForm form) {
  const double chosen = std::abs(imaginary_part(row, form));
  return std::any_of(loss_columns.begin(), loss_columns.end(), [&](const auto& other) {
    if (other.second == form || text::number_length(table.cell(other.first)) == 0) {
      return false;
    }
    const PermittivityRow other_row{row.frequency, row.real_part, table.number(other.first).value};
    const double loss = std::abs(imaginary_part(other_row, other.second));
    return std::abs(loss - chosen) > 0.1 * chosen + 0.01 * row.real_part;
  });
}

}  // namespace

MaterialModel read_measured(std::string_view text, const MeasuredOptions& options) {
  static const text::TableSpec spec = measured_spec();
  text::TableReader table(text, spec);
  if (options.frequency_unit) {
    table.set_unit(frequency, *options.frequency_unit);
  }
  const auto [loss, form] = loss_columns.at(table.layout());
  MaterialModel model;
  TissueFilter filter(options.tissue);
  std::vector<PermittivityRow> rows;
  while (table.next()) {
    if (!filter.accepts(table)) {
      continue;
    }
    rows.push_back({table.number(frequency).value, table.number(real).value,
                    table.number(loss).value, table.line()});
    if (model.notes.empty() && losses_differ(table, rows.back(), form)) {
      model.notes.push_back(
          fmt::format("its columns of loss disagree (first at line {}); {} is used", table.line(),
                      loss == imaginary ? "e''" : "conductivity"));
    }
  }
  filter.check_choice();
  if (table.has(magnetic)) {
    model.notes.emplace_back("its permeability column is not read; mu is taken as 1");
  }
  model.hertz_assumed = table.assumed_unit(frequency);
  model.table.emplace(std::move(rows), form, "line", model.notes);
  return model;
}

}  // namespace creepwave
