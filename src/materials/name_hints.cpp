#include "materials/name_hints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "creepwave/material.hpp"
#include "materials/itis_names.hpp"
#include "materials/metals.hpp"
#include "materials/tissue_data.hpp"
#include "text/edit_distance.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

using Names = std::vector<std::string>;

/// Whether every word of `part` is in `whole`.
bool holds_words(std::string_view whole, std::string_view part) {
  const std::vector<std::string_view> words = text::split(whole, '_');
  return std::ranges::all_of(text::split(part, '_'), [&](std::string_view word) {
    return std::ranges::count(words, word) > 0;
  });
}

/// Whether it has only words that many organs share.
bool names_no_organ(std::string_view key) {
  return holds_words(
      "anterior_average_body_cancellous_cord_cortex_cortical_deflated_dry_fluid_fluids_gland_"
      "infiltrated_inflated_itis_large_lumen_matter_medulla_membrane_not_nucleus_posterior_red_"
      "small_spinal_tissue_tissues_vesicle_wall_wet_yellow",
      key);
}

Names all_material_names() {
  Names names = tissue_names();
  for (const TissueAlias& alias : tissue_aliases()) {
    names.emplace_back(alias.alias);
  }
  for (const ItisTissue& entry : itis_tissues()) {
    names.emplace_back(entry.name);
  }
  for (const Metal& metal : metals()) {
    names.emplace_back(metal.name);
  }
  names.insert(names.end(), {"air", "pec", "water", "saline"});
  return names;
}

template <typename Test>
Names names_where(Names names, Test test) {
  std::erase_if(names, [&](const std::string& name) { return !test(name); });
  return names;
}

/// Organs' names can be as close as ureter and uterus, so one slip is all that a short one may
/// have.
Names respellings(std::string_view key) {
  const std::string letters = text::replace_all(key.substr(0, 64), "_", "");
  for (std::size_t slips = 1; slips <= (letters.size() < 10 ? 1 : 2); ++slips) {
    Names found = names_where(all_material_names(), [&](const std::string& name) {
      return letters.size() > 3 && name.front() == letters.front() &&
             text::edit_distance(letters, text::replace_all(name, "_", "")) == slips;
    });
    if (!found.empty()) {
      return found;
    }
  }
  return {};
}

/// The kidney for "Kidney (Pelvis)", and the gall bladder but not the bladder for its wall.
Names wholes_of(std::string_view key) {
  const std::string_view first = text::split(key, '_').front();
  const Names found = names_where(all_material_names(), [&](const std::string& name) {
    return holds_words(key, name) && holds_words(name, first) && !names_no_organ(name);
  });
  return names_where(found, [&](const std::string& name) {
    return std::ranges::none_of(
        found, [&](const std::string& other) { return other != name && holds_words(other, name); });
  });
}

/// The kinds of "fat", the parts of "eye", or the full name of "iris".
Names kinds_of(std::string_view key) {
  const auto is_kind = [&](const std::string& name) {
    return holds_words(name, key) && !names_no_organ(key) && !name.ends_with("_itis");
  };
  const Names tissues = names_where(tissue_names(), is_kind);
  return tissues.size() > 1 ? tissues : names_where(all_material_names(), is_kind);
}

}  // namespace

void refuse_material_name(std::string_view name) {
  const std::string key = text::name_key(name);
  if (has_itis_data_of_its_own(name)) {
    throw InputError(fmt::format(
        "{} is not built in: its data at IT'IS are none of Gabriel's; give its terms, as in "
        "eps=4,sigma=0.2,cole=48/7.5ps/0.1, or a file",
        text::quote(name)));
  }
  if (holds_words("iron_mild_nickel_steel_carbon", key) && key != "carbon" && key != "mild") {
    throw InputError(fmt::format(
        "{} is magnetic, with a permeability that depends on the sample and the frequency; write "
        "it as in eps=1,sigma=1e7,mu=100, or choose stainless_steel or pec",
        text::quote(name)));
  }
  Names choices = kinds_of(key);
  if (choices.size() > 1) {
    const ItisTissue* at_itis = find_itis_tissue(key + "_itis");
    throw InputError(fmt::format(
        "{} is ambiguous; choose {}{}", text::quote(name), text::either(choices),
        at_itis == nullptr ? ""
                           : fmt::format(", or {} for what IT'IS means by it", at_itis->name)));
  }
  choices = choices.empty() ? respellings(key) : choices;
  choices = choices.empty() ? wholes_of(key) : choices;
  throw InputError(fmt::format(
      "unknown material {}; {}`creepwave material --list` names the tissues; there are also water, "
      "saline, metals such as copper, and pec, and others are written as eps=40,sigma=2",
      text::quote(name), text::did_you_mean(choices)));
}

}  // namespace creepwave
