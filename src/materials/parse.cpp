#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "creepwave/material.hpp"
#include "materials/description.hpp"
#include "materials/liquids.hpp"
#include "materials/material_file.hpp"
#include "materials/metals.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/quantity.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

using Settings = std::map<std::string, std::string>;

/// `keys` are the settings of this kind of material, beside those that every material takes.
void allow_only(const Settings& settings, std::vector<std::string> keys, std::string_view kind) {
  keys.insert(keys.end(), {"density", "cover"});
  for (const auto& [key, value] : settings) {
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
      throw InputError(fmt::format("{} is not a setting of {}, which takes {}", text::quote(key),
                                   kind, text::either(keys)));
    }
  }
}

std::optional<Complex> complex_setting(const Settings& settings, const std::string& key) {
  const auto found = settings.find(key);
  if (found == settings.end()) {
    return std::nullopt;
  }
  if (const std::optional<Complex> value = text::to_complex(found->second)) {
    return value;
  }
  throw InputError(fmt::format("{} is {}; it must be a finite number, such as 40 or 40-12j", key,
                               text::quote(found->second)));
}

/// `unit` is the one that the number is in, which may be written after it.
std::optional<double> real_setting(const Settings& settings, const std::string& key,
                                   std::string_view unit = "") {
  const auto found = settings.find(key);
  if (found == settings.end()) {
    return std::nullopt;
  }
  const std::string_view written = found->second;
  const std::size_t length = text::number_length(written);
  std::string suffix(text::trim(written.substr(length)));
  for (const char* ornament : {"^", "°", "deg"}) {
    suffix = text::replace_all(suffix, ornament, "");
  }
  const std::optional<double> value = text::to_real(written.substr(0, length));
  if (!value || !(length == written.size() ||
                  (!suffix.empty() && text::lower(suffix) == text::lower(unit)))) {
    throw InputError(fmt::format("{} is {}; it must be a finite real number{}{}", key,
                                 text::quote(written), unit.empty() ? "" : ", in ", unit));
  }
  return value;
}

bool cover_setting(const Settings& settings) {
  const auto found = settings.find("cover");
  if (found == settings.end()) {
    return false;
  }
  const std::string value = text::lower(found->second);
  if (value != "true" && value != "false") {
    throw InputError(fmt::format("cover is {}; it must be true, for clothing or a shell, or false",
                                 text::quote(found->second)));
  }
  return value == "true";
}

/// The text without its `cover`, so that a material is the same however it was marked.
std::string written_name(std::string_view text, const Settings& settings) {
  if (!settings.contains("cover")) {
    return std::string(text::trim(text));
  }
  std::vector<std::string_view> parts = text::split(text, ',');
  std::erase_if(parts, [](std::string_view part) {
    return text::lower(text::split(part, '=').front()) == "cover";
  });
  return fmt::format("{}", fmt::join(parts, ","));
}

Complex square_of_index(Complex index, const Settings& settings) {
  for (const char* other : {"eps", "sigma", "tand", "mu"}) {
    if (settings.contains(other)) {
      throw InputError(fmt::format(
          "n and {} are both given; n stands alone, so write the rest with eps", other));
    }
  }
  if (index.real() <= std::abs(index.imag())) {
    throw InputError(fmt::format(
        "n is {}; its real part must be the larger and positive, for a positive permittivity",
        text::format_complex(index)));
  }
  return index * index;
}

Complex permittivity_from(const Settings& settings) {
  if (const std::optional<Complex> index = complex_setting(settings, "n")) {
    return square_of_index(*index, settings);
  }
  const std::optional<Complex> eps = complex_setting(settings, "eps");
  if (!eps) {
    throw InputError("the permittivity is missing; add it as in eps=40,sigma=2");
  }
  const std::optional<double> tangent = real_setting(settings, "tand");
  if (!tangent) {
    return *eps;
  }
  if (settings.contains("sigma") || eps->imag() != 0) {
    throw InputError(fmt::format("{} and tand both give the loss; keep one",
                                 settings.contains("sigma") ? "sigma" : "a complex eps"));
  }
  if (*tangent < 0) {
    throw InputError(fmt::format("tand is {}; a loss tangent must not be negative", *tangent));
  }
  return {eps->real(), eps->real() * *tangent};
}

/// STEP/TIME for `debye`, and STEP/TIME/ALPHA for `cole`.
Relaxation parse_term(const std::string& key, std::string_view value) {
  const bool cole = key == "cole";
  const std::vector<std::string_view> parts = text::split(value, '/');
  const std::optional<double> step = text::to_real(parts.front());
  const std::optional<double> alpha = cole ? text::to_real(parts.back()) : 0;
  if (parts.size() != (cole ? 3 : 2) || !step || !alpha) {
    throw InputError(
        fmt::format("{} is {}; write {}", key, text::quote(value),
                    cole ? "STEP/TIME/ALPHA, as in cole=48/7.5ps/0.1"
                         : "STEP/TIME, as in debye=48/7.5ps, or with an alpha cole=48/7.5ps/0.1"));
  }
  Relaxation term{*step, 0, *alpha};
  text::in_context(key + ' ' + text::quote(value), [&] {
    term.tau = text::parse_quantity(parts[1], text::Dimension::time).value;
    check_relaxation(term);
  });
  return term;
}

MaterialModel written_model(std::string_view text, const MaterialDescription& description) {
  const Settings& settings = description.settings;
  allow_only(settings, {"eps", "sigma", "tand", "mu", "n", "debye", "cole"}, "a material");
  std::vector<Relaxation> terms;
  terms.reserve(description.terms.size());
  for (const auto& [key, value] : description.terms) {
    terms.push_back(parse_term(key, value));
  }
  if (!terms.empty() && (!settings.contains("eps") || settings.contains("tand"))) {
    throw InputError(
        "debye and cole need eps, the permittivity at infinite frequency, and take any other loss "
        "as sigma, as in eps=4,sigma=0.2,debye=48/7.5ps");
  }
  return {.name = written_name(text, settings),
          .permittivity = permittivity_from(settings),
          .conductivity = real_setting(settings, "sigma", "S/m").value_or(0),
          .permeability = complex_setting(settings, "mu").value_or(1),
          .relaxations = ColeCole(terms)};
}

MaterialModel file_model(const std::string& path, const Settings& settings) {
  allow_only(settings, {"tissue", "unit", "columns"}, "a material's file");
  const auto setting = [&](const std::string& key) {
    if (settings.contains(key) && settings.at(key).empty()) {
      throw InputError(fmt::format("{}= has no value; give it one, or leave it out", key));
    }
    return settings.contains(key) ? settings.at(key) : "";
  };
  MaterialFileOptions options{.unit = setting("unit"), .columns = setting("columns")};
  if (settings.contains("tissue")) {
    options.tissue = settings.at("tissue");
  }
  MaterialModel model = text::in_context(
      text::quote(path), [&] { return read_material_file(text::read_text_file(path), options); });
  model.name = options.tissue ? path + ",tissue=" + *options.tissue : path;
  return model;
}

/// Water, saline or a metal.
std::optional<MaterialModel> substance_model(std::string_view name, const Settings& settings) {
  constexpr double room_temperature = 25;
  constexpr double physiological_percent = 0.9;
  const auto temperature = [&] {
    return real_setting(settings, "temp", "C").value_or(room_temperature);
  };
  if (is_water(name)) {
    allow_only(settings, {"temp"}, "water");
    return water_model(temperature());
  }
  if (is_saline(name)) {
    allow_only(settings, {"temp", "percent"}, "saline");
    return saline_model(temperature(),
                        real_setting(settings, "percent", "%").value_or(physiological_percent));
  }
  std::optional<MaterialModel> metal = metal_model(name);
  if (metal) {
    allow_only(settings, {}, metal->name);
  }
  return metal;
}

}  // namespace

Material Material::parse(std::string_view text) {
  const MaterialDescription description = split_description(text);
  const std::string& subject = description.subject;
  const Settings& settings = description.settings;
  if (subject.empty() && settings.empty() && description.terms.empty()) {
    throw InputError("the material is empty; name a tissue, or write it as eps=40,sigma=2");
  }
  if (!subject.empty() && !description.terms.empty()) {
    throw InputError(fmt::format(
        "{} takes no debye or cole; write all of the material, as in eps=4,debye=48/7.5ps",
        text::quote(subject)));
  }
  const std::optional<double> density = real_setting(settings, "density", "kg/m3");
  const bool cover = cover_setting(settings);
  std::optional<MaterialModel> model = subject.empty()       ? written_model(text, description)
                                       : description.is_file ? file_model(subject, settings)
                                                             : substance_model(subject, settings);
  if (!model) {
    const std::string word = text::lower(subject);
    const Material named = word == "air" || word == "vacuum" ? air()
                           : word == "pec"                   ? perfect_conductor()
                                                             : tissue(subject);
    allow_only(settings, {}, named.name());
    model = MaterialModel::of(named);
  }
  model->density = density ? density : model->density;
  model->cover = cover;
  return Material(std::move(*model));
}

}  // namespace creepwave
