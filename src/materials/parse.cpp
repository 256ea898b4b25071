#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "creepwave/material.hpp"
#include "materials/description.hpp"
#include "materials/measured.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

using Settings = std::map<std::string, std::string>;

void allow_only(const Settings& settings, const std::vector<std::string>& keys,
                std::string_view kind) {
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
  const std::string suffix = text::replace_all(text::trim(written.substr(length)), "^", "");
  const std::optional<double> value = text::to_real(written.substr(0, length));
  if (!value || !(suffix.empty() || text::lower(suffix) == text::lower(unit))) {
    throw InputError(fmt::format("{} is {}; it must be a finite real number{}{}", key,
                                 text::quote(written), unit.empty() ? "" : ", in ", unit));
  }
  return value;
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

MaterialModel read_file(const std::string& path, const Settings& settings) {
  allow_only(settings, {"tissue", "unit", "density"}, "a measured file");
  MeasuredOptions options;
  if (settings.contains("tissue")) {
    options.tissue = settings.at("tissue");
  }
  if (settings.contains("unit")) {
    options.frequency_unit = text::find_unit(settings.at("unit"), text::Dimension::frequency);
    if (!options.frequency_unit) {
      throw InputError(fmt::format("unit is {}; it must be {}", text::quote(settings.at("unit")),
                                   text::unit_choices(text::Dimension::frequency)));
    }
  }
  MaterialModel model = text::in_context(
      text::quote(path), [&] { return read_measured(text::read_text_file(path), options); });
  model.name = options.tissue ? path + ",tissue=" + *options.tissue : path;
  return model;
}

}  // namespace

Material Material::parse(std::string_view text) {
  const auto [subject, is_file, settings] = split_description(text);
  if (subject.empty() && settings.empty()) {
    throw InputError("the material is empty; name a tissue, or write it as eps=40,sigma=2");
  }
  const std::optional<double> density = real_setting(settings, "density", "kg/m3");
  if (subject.empty()) {
    allow_only(settings, {"eps", "sigma", "tand", "mu", "n", "density"}, "a material");
    return Material({.name = std::string(text::trim(text)),
                     .permittivity = permittivity_from(settings),
                     .conductivity = real_setting(settings, "sigma", "S/m").value_or(0),
                     .permeability = complex_setting(settings, "mu").value_or(1),
                     .density = density});
  }
  if (is_file) {
    MaterialModel model = read_file(subject, settings);
    model.density = density;
    return Material(std::move(model));
  }
  const std::string word = text::lower(subject);
  const Material named = word == "air" || word == "vacuum" ? air()
                         : word == "pec"                   ? perfect_conductor()
                                                           : tissue(subject);
  allow_only(settings, {"density"}, named.name());
  return density ? named.with_density(*density) : named;
}

}  // namespace creepwave
