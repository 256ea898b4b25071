// A state is a version, then fields that are each a length, a colon and that many bytes.

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "creepwave/material.hpp"
#include "materials/model.hpp"
#include "text/number.hpp"

namespace creepwave {
namespace {

constexpr std::string_view first_signature = "creepwave material 1";
/// It adds the fitted band, and is written only where the first would imply another.
constexpr std::string_view second_signature = "creepwave material 2";
/// It adds whether the material is a cover, and is written only for one.
constexpr std::string_view third_signature = "creepwave material 3";

/// In the first version only a tissue had relaxations.
FittedBand implied_band(const MaterialModel& model) {
  return model.relaxations.empty() ? FittedBand{} : tissue_band;
}

class StateWriter {
 public:
  void words(std::string_view field) { state_ += fmt::format("{}:{}", field.size(), field); }

  template <typename... Number>
  void numbers(Number... values) {
    (words(fmt::format("{}", static_cast<double>(values))), ...);
  }

  [[nodiscard]] const std::string& state() const { return state_; }

 private:
  std::string state_;
};

class StateReader {
 public:
  explicit StateReader(std::string_view state) : rest_(state) {}

  std::string_view words() {
    const std::size_t colon = rest_.find(':');
    require(colon != std::string_view::npos);
    const std::size_t length = whole(rest_.substr(0, colon), rest_.size() - colon - 1);
    const std::string_view field = rest_.substr(colon + 1, length);
    rest_.remove_prefix(colon + 1 + length);
    return field;
  }

  double number() { return to_number(words()); }
  std::size_t up_to(std::size_t most) { return whole(words(), most); }
  std::size_t count() { return up_to(rest_.size()); }
  [[nodiscard]] bool at_end() const { return rest_.empty(); }

  static void require(bool condition) {
    if (!condition) {
      throw InputError("the saved material is damaged, or is from a later version of creepwave");
    }
  }

 private:
  static double to_number(std::string_view field) {
    const std::optional<double> value = text::to_real(field);
    require(value.has_value());
    return value.value_or(0);
  }

  static std::size_t whole(std::string_view field, std::size_t most) {
    const double value = to_number(field);
    require(value >= 0 && value <= static_cast<double>(most) && value == std::floor(value));
    return static_cast<std::size_t>(value);
  }

  std::string_view rest_;
};

}  // namespace

std::string Material::serialise() const {
  const MaterialModel& model = *model_;
  StateWriter out;
  if (model.cover) {
    out.words(third_signature);
    out.numbers(model.band.lowest, model.band.highest, model.cover);
  } else if (model.band == implied_band(model)) {
    out.words(first_signature);
  } else {
    out.words(second_signature);
    out.numbers(model.band.lowest, model.band.highest);
  }
  out.words(model.name);
  out.numbers(model.perfect_conductor, model.permittivity.real(), model.permittivity.imag(),
              model.conductivity, model.permeability.real(), model.permeability.imag(),
              model.density.value_or(0), model.notes.size());
  for (const std::string& note : model.notes) {
    out.words(note);
  }
  const std::vector<Relaxation> relaxations = model.relaxations.relaxations();
  out.numbers(relaxations.size());
  for (const Relaxation& term : relaxations) {
    out.numbers(term.delta, term.tau, term.alpha);
  }
  if (model.table) {
    out.numbers(model.hertz_assumed, static_cast<int>(model.table->form()),
                model.table->rows().size());
    for (const PermittivityRow& row : model.table->rows()) {
      out.numbers(row.frequency, row.real_part, row.loss);
    }
  }
  return out.state();
}

Material Material::deserialise(std::string_view state) {
  StateReader in(state);
  std::optional<FittedBand> band;
  const std::string_view signature = in.words();
  if (signature != first_signature) {
    StateReader::require(signature == second_signature || signature == third_signature);
    band = {in.number(), in.number()};
  }
  const bool cover = signature == third_signature && in.up_to(1) == 1;
  MaterialModel model{.name = std::string(in.words()),
                      .perfect_conductor = in.up_to(1) == 1,
                      .permittivity = {in.number(), in.number()},
                      .conductivity = in.number(),
                      .permeability = {in.number(), in.number()},
                      .cover = cover};
  if (const double density = in.number(); density != 0) {
    model.density = density;
  }
  model.notes.resize(in.count());
  for (std::string& note : model.notes) {
    note = in.words();
  }
  std::vector<Relaxation> relaxations(in.count());
  for (Relaxation& term : relaxations) {
    term = {in.number(), in.number(), in.number()};
  }
  model.relaxations = ColeCole(relaxations);
  model.band = band.value_or(implied_band(model));
  if (!in.at_end()) {
    model.hertz_assumed = in.up_to(1) == 1;
    const auto form = static_cast<LossForm>(in.up_to(static_cast<int>(LossForm::loss_tangent)));
    std::vector<PermittivityRow> rows(in.count());
    for (PermittivityRow& row : rows) {
      row = {in.number(), in.number(), in.number()};
    }
    model.table.emplace(std::move(rows), form, "row", model.notes);
  }
  StateReader::require(in.at_end());
  return Material(std::move(model));
}

}  // namespace creepwave
