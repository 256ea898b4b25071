#include <fmt/format.h>

#include <algorithm>

#include "creepwave/material.hpp"
#include "materials/model.hpp"
#include "materials/tissue_data.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

bool has_words(std::string_view name, std::span<const std::string_view> wanted) {
  const std::vector<std::string_view> words = text::split(name, '_');
  return std::all_of(wanted.begin(), wanted.end(), [&](std::string_view word) {
    return std::find(words.begin(), words.end(), word) != words.end();
  });
}

/// "Skin (Dry)", "SkinDry" and "dry skin" all spell skin_dry.
bool spells(std::string_view key, std::string_view name) {
  const auto letters = [](std::string_view words) {
    return words.size() - std::count(words.begin(), words.end(), '_');
  };
  return letters(key) == letters(name) &&
         (text::replace_all(key, "_", "") == text::replace_all(name, "_", "") ||
          has_words(key, text::split(name, '_')));
}

[[noreturn]] void refuse_name(std::string_view name) {
  const std::string key = text::name_key(name);
  std::vector<std::string> known = tissue_names();
  std::vector<std::string> choices;
  for (const std::string& tissue : known) {
    if (has_words(tissue, text::split(key, '_'))) {
      choices.push_back(tissue);
    }
  }
  if (choices.size() > 1) {
    throw InputError(
        fmt::format("{} is ambiguous; choose {}", text::quote(name), text::either(choices)));
  }
  for (const TissueAlias& alias : tissue_aliases()) {
    known.emplace_back(alias.alias);
  }
  known.insert(known.end(), {"air", "pec"});
  if (choices.empty()) {
    choices = text::nearest(key, known);
  }
  throw InputError(fmt::format(
      "unknown material {}; {}`creepwave material --list` names the tissues; others are "
      "written as eps=40,sigma=2, and a metal as pec",
      text::quote(name), text::did_you_mean(choices)));
}

}  // namespace

const Tissue* find_tissue(std::string_view name) {
  const std::string key = text::name_key(name);
  for (const Tissue& tissue : tissues()) {
    if (key == tissue.name) {
      return &tissue;
    }
  }
  for (const Tissue& tissue : tissues()) {
    if (spells(key, tissue.name)) {
      return &tissue;
    }
  }
  for (const TissueAlias& alias : tissue_aliases()) {
    if (spells(key, alias.alias)) {
      return find_tissue(alias.tissue);
    }
  }
  return nullptr;
}

Material Material::tissue(std::string_view name) {
  const Tissue* tissue = find_tissue(name);
  if (tissue == nullptr) {
    refuse_name(name);
  }
  return Material({.name = std::string(tissue->name),
                   .permittivity = tissue->high_frequency_permittivity,
                   .conductivity = tissue->ionic_conductivity,
                   .relaxations = ColeCole(tissue->relaxations),
                   .density = tissue->density});
}

std::vector<std::string> tissue_names() {
  std::vector<std::string> names;
  for (const Tissue& tissue : tissues()) {
    names.emplace_back(tissue.name);
  }
  return names;
}

std::vector<std::string> tissue_aliases(std::string_view name) {
  const Material tissue = Material::tissue(name);
  std::vector<std::string> names;
  for (const TissueAlias& alias : tissue_aliases()) {
    if (alias.tissue == tissue.name()) {
      names.emplace_back(alias.alias);
    }
  }
  return names;
}

}  // namespace creepwave
