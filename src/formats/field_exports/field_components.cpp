#include "formats/field_exports/field_components.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "text/words.hpp"

namespace creepwave::text {
namespace {

/// The columns that speak of one component.
class ComponentColumns {
 public:
  using Part = FieldHeading::Part;

  void add(const FieldColumn& column) {
    const FieldColumn*& place = parts_.at(static_cast<std::size_t>(column.meaning.part));
    if (place != nullptr) {
      throw InputError(fmt::format(
          "the columns {} and {} give the same thing; keep one, or name the columns after the "
          "file, with - for those to pass over",
          quote(place->heading), quote(column.heading)));
    }
    place = &column;
  }

  [[nodiscard]] const FieldColumn* of(Part part) const {
    return parts_.at(static_cast<std::size_t>(part));
  }
  [[nodiscard]] const std::string& heading() const {
    return (*std::ranges::find_if(parts_, [](const auto* part) { return part != nullptr; }))
        ->heading;
  }

  /// `whole_is_complex`: some column with no word for a part has an imaginary part.
  [[nodiscard]] bool has_phase(bool whole_is_complex) const {
    return is_pair() || is_polar() || (whole_is_complex && of(Part::whole) != nullptr);
  }
  [[nodiscard]] bool is_pair() const {
    return of(Part::real) != nullptr && of(Part::imaginary) != nullptr;
  }
  [[nodiscard]] bool is_polar() const {
    return of(Part::phase) != nullptr && size_column() != nullptr;
  }

  /// What gives the magnitude, if the phase is not known or stands apart.
  [[nodiscard]] const FieldColumn* size_column() const {
    for (const Part part : {Part::magnitude, Part::rms, Part::decibels, Part::whole}) {
      if (of(part) != nullptr) {
        return of(part);
      }
    }
    return nullptr;
  }

  [[nodiscard]] Complex value(std::size_t row, bool whole_is_complex) const {
    if (is_pair()) {
      return {in_si(*of(Part::real), row).real(), in_si(*of(Part::imaginary), row).real()};
    }
    if (whole_is_complex && of(Part::whole) != nullptr) {
      return in_si(*of(Part::whole), row);
    }
    const double size = in_si(*size_column(), row).real();
    if (!is_polar()) {
      return size;
    }
    const FieldColumn& phase = *of(Part::phase);
    const double angle =
        to_radians({phase.values[row].real(), phase.meaning.unit.value_or(Unit{}).radians});
    return {size * std::cos(angle), size * std::sin(angle)};
  }

 private:
  static Complex in_si(const FieldColumn& column, std::size_t row) {
    const int power = column.meaning.unit.value_or(Unit{}).power;
    const Complex written = column.values[row];
    const Complex peak = column.meaning.part == Part::decibels ? std::pow(10, written.real() / 20)
                         : column.meaning.part == Part::rms    ? written * std::numbers::sqrt2
                                                               : written;
    return power == 0 ? peak : peak * std::pow(10.0, power);
  }

  std::array<const FieldColumn*, 7> parts_{};
};

using ComponentKey = std::pair<FieldHeading::Field, FieldHeading::Direction>;
using ChosenColumns = std::map<Component, const ComponentColumns*>;

Component component_of(FieldHeading::Field field, FieldHeading::Direction direction) {
  const Component first = field == FieldHeading::Field::magnetic ? Component::hx : Component::ex;
  return static_cast<Component>(static_cast<int>(first) + static_cast<int>(direction));
}

/// With no direction, a complex value is the axial field. A magnitude is the vector's norm, and if
/// it names no field either, it is what `field` puts in its column `db`.
std::optional<Component> resolve(ComponentKey key, bool has_phase,
                                 std::optional<Polarisation> polarisation) {
  using Field = FieldHeading::Field;
  using Direction = FieldHeading::Direction;
  const auto [field, direction] = key;
  const Field axial = polarisation == Polarisation::hz ? Field::magnetic : Field::electric;
  if (direction != Direction::none || (!has_phase && field != Field::unnamed)) {
    return component_of(field, direction);
  }
  if (polarisation && (field == axial || field == Field::unnamed)) {
    return component_of(axial, Direction::z);
  }
  return has_phase ? std::nullopt : std::optional(Component::e);
}

/// Keeps one of the two transverse pairs, and the norm only where it stands alone.
void drop_repeats(ChosenColumns& chosen) {
  using Direction = FieldHeading::Direction;
  for (const auto field : {FieldHeading::Field::electric, FieldHeading::Field::magnetic}) {
    const auto count = [&](Direction direction) {
      return chosen.count(component_of(field, direction));
    };
    const std::size_t cartesian = count(Direction::x) + count(Direction::y);
    const std::size_t cylindrical = count(Direction::rho) + count(Direction::phi);
    chosen.erase(component_of(field, cartesian < cylindrical ? Direction::x : Direction::rho));
    chosen.erase(component_of(field, cartesian < cylindrical ? Direction::y : Direction::phi));
    if (cartesian + cylindrical + count(Direction::z) > 0) {
      chosen.erase(component_of(field, Direction::none));
    }
  }
}

[[noreturn]] void refuse_snapshot(std::string_view heading) {
  throw InputError(
      fmt::format("the column {} holds only a part of a complex field, as a snapshot does; export "
                  "complex values, their real and imaginary parts, or magnitudes",
                  quote(heading)));
}

/// Warns of a guess about what the columns of one component mean, and refuses a wrong one.
void check_guesses(Component component, const ComponentColumns& columns,
                   const std::vector<std::size_t>& rows, FieldData& data) {
  using Part = FieldHeading::Part;
  const auto any_row = [&](const FieldColumn& column, auto holds) {
    return std::ranges::any_of(rows,
                               [&](std::size_t row) { return holds(column.values[row].real()); });
  };
  const bool is_norm = component == Component::e || component == Component::h;
  if (data.magnitudes && columns.size_column() == columns.of(Part::whole)) {
    if (any_row(*columns.size_column(), [](double value) { return value < 0; })) {
      refuse_snapshot(columns.heading());
    }
    if (!is_norm) {
      data.warnings.push_back(fmt::format(
          "the column {} is real and nowhere negative, and is taken as a magnitude; to confirm, "
          "name it |{}|",
          quote(columns.heading()), to_string(component)));
    }
  }
  const FieldColumn* phase = columns.of(Part::phase);
  if (columns.is_polar() && !columns.is_pair() && !phase->meaning.unit &&
      !any_row(*phase, [](double angle) { return std::abs(angle) > 2 * std::numbers::pi; })) {
    data.warnings.push_back(
        fmt::format("the column {} is taken to be in degrees; if it is in radians, end its name in "
                    "_rad",
                    quote(phase->heading)));
  }
}

}  // namespace

FieldData gather_components(const std::vector<const FieldColumn*>& columns,
                            const std::vector<std::size_t>& rows,
                            std::optional<Polarisation> polarisation) {
  std::map<ComponentKey, ComponentColumns> groups;
  bool whole_is_complex = false;
  ComponentKey last{FieldHeading::Field::unnamed, FieldHeading::Direction::none};
  for (const FieldColumn* column : columns) {
    const FieldHeading& meaning = column->meaning;
    // A bare "Phase" belongs to the column before it.
    if (meaning.part != FieldHeading::Part::phase ||
        meaning.field != FieldHeading::Field::unnamed) {
      last = {meaning.field, meaning.direction};
    }
    groups[last].add(*column);
    whole_is_complex = whole_is_complex || std::ranges::any_of(column->values, [](Complex value) {
                         return std::abs(value.imag()) > 0;
                       });
  }
  FieldData data;
  data.magnitudes = std::ranges::none_of(
      groups, [&](const auto& group) { return group.second.has_phase(whole_is_complex); });
  ChosenColumns chosen;
  for (const auto& [key, group] : groups) {  // the named ones come first, and so win
    const bool has_phase = group.has_phase(whole_is_complex);
    if (!has_phase && group.size_column() == nullptr) {
      data.warnings.push_back(fmt::format("the column {} lacks its other part, and is not used",
                                          quote(group.heading())));
    } else if (has_phase != data.magnitudes) {
      if (const std::optional<Component> component = resolve(key, has_phase, polarisation)) {
        chosen.emplace(*component, &group);
      }
    }
  }
  if (chosen.empty() && data.magnitudes) {
    refuse_snapshot(columns.front()->heading);
  }
  if (chosen.empty()) {
    throw InputError(
        fmt::format("the column {} does not say which component it holds; name it as in Ex or Hphi",
                    quote(columns.front()->heading)));
  }
  drop_repeats(chosen);
  for (const auto& [component, group] : chosen) {
    data.components.push_back(component);
    check_guesses(component, *group, rows, data);
  }
  for (const std::size_t row : rows) {
    for (const auto& [component, group] : chosen) {
      data.values.push_back(group->value(row, whole_is_complex));
    }
  }
  return data;
}

}  // namespace creepwave::text

namespace creepwave {

std::string_view to_string(Component component) {
  constexpr std::array<std::string_view, 12> names{"Ex", "Ey", "Ez", "Erho", "Ephi", "E",
                                                   "Hx", "Hy", "Hz", "Hrho", "Hphi", "H"};
  return names.at(static_cast<std::size_t>(component));
}

}  // namespace creepwave
