// The names of the IT'IS Foundation's tissue properties database V5.0, doi:10.13099/VIP21000-05-0.
// Each has the data of one of Gabriel's tissues there, which was found by comparing their values
// from 0.45 to 5.8 GHz. A name of two joined ones, such as Tendon\Ligament, also stands in its
// parts.

#include "materials/itis_names.hpp"

#include <algorithm>
#include <array>

#include "materials/tissue_data.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

constexpr std::array<ItisTissue, 74> itis_table{{
    {"blood_vessel_wall", "aorta"},
    {"bone_marrow_red", "bone_marrow_infiltrated"},
    {"bone_marrow_yellow", "bone_marrow_not_infiltrated"},
    {"brain_itis", "cerebellum", 1045.5},
    {"breast_gland", "thyroid", 1040.5},
    {"bronchi", "trachea", 1101.5},
    {"bronchi_lumen", "air"},
    {"commissura_anterior", "brain_white_matter"},
    {"commissura_posterior", "brain_white_matter"},
    {"connective_tissue", "tendon", 1026.5},
    {"diaphragm", "muscle"},
    {"ductus_deferens", "aorta"},
    {"epididymis", "testis"},
    {"esophagus_lumen", "air"},
    {"extracellular_fluids", "cerebrospinal_fluid", 1010.8},
    {"eye_aqueous_humor", "cerebrospinal_fluid", 993.8},
    {"eye_choroid", "blood"},
    {"eye_ciliary_body", "muscle"},
    {"eye_cornea", "cornea"},
    {"eye_iris", "muscle"},
    {"eye_lens", "lens_nucleus"},
    {"eye_lens_cortex", "lens_cortex"},
    {"eye_lens_nucleus", "lens_nucleus"},
    {"eye_retina", "brain_grey_matter", 1036.3},
    {"eye_tissues_sclera", "eye_sclera"},
    {"eye_vitreous_humor", "vitreous_humor"},
    {"fat_average_infiltrated", "fat_infiltrated"},
    {"fat_itis", "fat_infiltrated"},
    {"heart_lumen", "blood"},
    {"heart_muscle", "heart"},
    {"hippocampus", "brain_grey_matter"},
    {"hypophysis", "thyroid", 1053},
    {"hypothalamus", "thyroid", 1044.5},
    {"kidney_cortex", "kidney", 1049},
    {"kidney_medulla", "kidney", 1044},
    {"large_intestine", "colon"},
    {"large_intestine_lumen", "muscle", 1045.2},
    {"larynx", "cartilage"},
    {"ligament", "tendon"},
    {"lung_itis", "lung_inflated"},
    {"mandible", "bone_cortical"},
    {"medulla_oblongata", "cerebellum", 1045.5},
    {"meniscus", "cartilage"},
    {"midbrain", "cerebellum", 1045.5},
    {"mucous_membrane_itis", "muscle", 1102},
    {"penis", "aorta"},
    {"pharynx", "air"},
    {"pineal_body", "thyroid", 1053},
    {"placenta", "blood", 1018.1},
    {"pons", "cerebellum", 1045.5},
    {"sat", "fat_infiltrated"},
    {"sat_subcutaneous_fat", "fat_infiltrated"},
    {"scalp", "skin_dry"},
    {"seminal_vesicle", "testis", 1045},
    {"skin_itis", "skin_dry"},
    {"skull", "bone_cortical"},
    {"skull_cancellous", "bone_cancellous"},
    {"skull_cortical", "bone_cortical"},
    {"small_intestine_lumen", "muscle", 1045.2},
    {"stomach_lumen", "muscle", 1045.2},
    {"subcutaneous_fat", "fat_infiltrated"},
    {"tendon_ligament", "tendon"},
    {"thalamus", "brain_grey_matter"},
    {"thyroid_gland", "thyroid"},
    {"tooth_dentine", "bone_cortical", 2063},
    {"tooth_enamel", "bone_cortical", 2958.3},
    {"trachea_lumen", "air"},
    {"ureter", "aorta"},
    {"ureter_urethra", "aorta"},
    {"urethra", "aorta"},
    {"urinary_bladder", "bladder"},
    {"urinary_bladder_wall", "bladder"},
    {"vagina", "colon"},
    {"vertebrae", "bone_cortical"},
}};

}  // namespace

std::span<const ItisTissue> itis_tissues() { return itis_table; }

const ItisTissue* find_itis_tissue(std::string_view name) {
  const std::string key = text::replace_all(
      text::replace_all(text::name_key(name), "humour", "humor"), "oesoph", "esoph");
  const auto found = std::ranges::find_if(
      itis_table, [&](const ItisTissue& entry) { return spells(key, entry.name); });
  return found == itis_table.end() ? nullptr : &*found;
}

bool has_itis_data_of_its_own(std::string_view name) {
  constexpr std::array<std::string_view, 5> names{"adrenal_gland", "intervertebral_disc",
                                                  "lymph_node", "salivary_gland", "urine"};
  const std::string key = text::name_key(name);
  return std::ranges::any_of(names, [&](std::string_view own) { return spells(key, own); });
}

std::string_view itis_caution(std::string_view name) {
  const std::string key = text::name_key(name);
  if (spells(key, "mucous_membrane")) {
    return "it stands for mucous membrane as at IFAC-CNR; for the data that IT'IS gives that "
           "tissue, write mucous_membrane_itis";
  }
  if (spells(key, "thymus")) {
    return "it stands for thymus as at IFAC-CNR; IT'IS has other data for it";
  }
  return spells(key, "eye_lens") ? "it stands for the lens as at IT'IS; IFAC-CNR takes lens_cortex"
                                 : "";
}

}  // namespace creepwave
