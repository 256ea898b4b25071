#include <fmt/format.h>

#include <algorithm>

#include "creepwave/material.hpp"
#include "materials/itis_names.hpp"
#include "materials/model.hpp"
#include "materials/name_hints.hpp"
#include "materials/tissue_data.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

/// A `density` of 0 stands for the tissue's own.
MaterialModel tissue_model(const Tissue& tissue, double density) {
  return {.name = std::string(tissue.name),
          .permittivity = tissue.high_frequency_permittivity,
          .conductivity = tissue.ionic_conductivity,
          .relaxations = ColeCole(tissue.relaxations),
          .band = tissue_band,
          .density = density > 0 ? density : tissue.density};
}

MaterialModel itis_model(const ItisTissue& entry) {
  const Tissue* tissue = find_tissue(entry.tissue);
  if (tissue == nullptr) {
    return {.name = "air", .notes = {fmt::format("IT'IS takes {} as filled with air", entry.name)}};
  }
  return tissue_model(*tissue, entry.density);
}

const TissueAlias* find_alias(std::string_view key) {
  const std::span<const TissueAlias> aliases = tissue_aliases();
  const auto found = std::ranges::find_if(
      aliases, [&](const TissueAlias& alias) { return spells(key, alias.alias); });
  return found == aliases.end() ? nullptr : &*found;
}

}  // namespace

bool spells(std::string_view key, std::string_view name) {
  const auto letters = [](std::string_view words) {
    return words.size() - std::count(words.begin(), words.end(), '_');
  };
  if (letters(key) != letters(name)) {
    return false;
  }
  return text::replace_all(key, "_", "") == text::replace_all(name, "_", "") ||
         std::ranges::is_permutation(text::split(key, '_'), text::split(name, '_'));
}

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
  const TissueAlias* alias = find_alias(key);
  return alias == nullptr ? nullptr : find_tissue(alias->tissue);
}

Material Material::tissue(std::string_view name) {
  const Tissue* tissue = find_tissue(name);
  const ItisTissue* entry = tissue == nullptr ? find_itis_tissue(name) : nullptr;
  if (tissue == nullptr && entry == nullptr) {
    refuse_material_name(name);
  }
  const TissueAlias* alias = find_alias(text::name_key(name));
  MaterialModel model = tissue == nullptr
                            ? itis_model(*entry)
                            : tissue_model(*tissue, alias == nullptr ? 0 : alias->density);
  if (const std::string_view caution = itis_caution(name); !caution.empty()) {
    model.notes.emplace_back(caution);
  }
  return Material(std::move(model));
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
  for (const ItisTissue& entry : itis_tissues()) {
    if (entry.tissue == tissue.name()) {
      names.emplace_back(entry.name);
    }
  }
  return names;
}

}  // namespace creepwave
