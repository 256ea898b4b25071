#include "materials/measured_columns.hpp"

#include "materials/tissue_filter.hpp"
#include "text/words.hpp"

namespace creepwave::measured {
namespace {

/// Each of `patterns` with each word for permittivity in place of its star, and `others`.
std::vector<std::string> permittivity_names(std::initializer_list<std::string_view> patterns,
                                            std::vector<std::string> others) {
  for (const char* word : {"e",
                           "er",
                           "eps",
                           "epsr",
                           "epsrel",
                           "epsilon",
                           "epsilonr",
                           "perm",
                           "relperm",
                           "permittivity",
                           "permitivity",
                           "relativepermittivity",
                           "relativepermitivity",
                           "relpermittivity",
                           "complexpermittivity",
                           "dielectricpermittivity",
                           "dielectricconstant",
                           "dielectricconst",
                           "dielconst",
                           "relativedielectricconstant"}) {
    for (const std::string_view pattern : patterns) {
      others.push_back(text::replace_all(pattern, "*", word));
    }
  }
  std::erase(others, "e");
  return others;
}

std::vector<text::ColumnSpec> column_specs() {
  using text::Dimension;
  return {{"frequency",
           {"frequency", "frequencies", "freq", "f", "frequenz", "stimulus"},
           Dimension::frequency},
          {"e''", permittivity_names(
                      {"*''",
                       "*2",
                       "*i",
                       "*im",
                       "*img",
                       "*imag",
                       "*imaginary",
                       "*imaginarypart",
                       "*pp",
                       "*doubleprime",
                       "*loss",
                       "*e''",
                       "*eps''",
                       "*epsr''",
                       "im*",
                       "imag*",
                       "imaginary*",
                       "imaginarypart*",
                       "imaginarypartof*",
                       "imaginarypartofthe*"},
                      {"lossfactor", "dielectricloss", "dielectriclossfactor", "relativelossfactor",
                       "imag", "imaginary", "imaginarypart", "e''r", "eps''r", "epsilon''r"})},
          {"conductivity",
           {"conductivity", "sigma", "sig", "cond", "electricalconductivity",
            "electricconductivity", "eleccond", "elecconductivity", "effectiveconductivity",
            "equivalentconductivity", "sigmaeff"},
           Dimension::conductivity},
          {"loss tangent",
           {"losstangent", "tand", "tandel", "tandelta", "tgd", "tgdelta", "losstan", "df",
            "dissipationfactor", "dielectriclosstangent", "electriclosstangent", "e''e'",
            "eps''eps'", "er''er'", "epsr''epsr'"}},
          {"permittivity",
           permittivity_names(
               {"*", "*'", "*r", "*re", "*real", "*realpart", "*prime", "*relative", "re*", "real*",
                "realpart*", "realpartof*", "realpartofthe*"},
               {"dk", "real", "realpart", "e1", "ep", "epsp", "e'r", "eps'r", "epsilon'r"})},
          tissue_column(),
          {"permeability",
           {"mu", "mur", "mu'", "mur'", "u'", "ur", "ur'", "mureal", "permeability",
            "relativepermeability"}},
          {"wavelength",
           {"wavelength", "wl", "lambda", "lambda0", "vacuumwavelength", "freespacewavelength"},
           Dimension::length},
          {"refractive index",
           {"n", "n'", "nre", "nreal", "ren", "realn", "refractiveindex", "refractiveindexreal",
            "indexofrefraction"}},
          {"extinction coefficient",
           {"k", "kappa", "n''", "ni", "nim", "nimag", "imn", "imagn", "extinction",
            "extinctioncoefficient", "extinctioncoeff", "refractiveindeximag",
            "refractiveindeximaginary"}}};
}

text::TableSpec spec_with(std::vector<std::vector<std::size_t>> layouts) {
  return {.columns = column_specs(),
          .layouts = std::move(layouts),
          .advice =
              "a measured file needs a header with frequency, permittivity (e'), and one of e'', "
              "conductivity and loss tangent, or with wavelength, n and k",
          .example = "f_GHz+eps_r+eps_imag"};
}

}  // namespace

const text::TableSpec& table_spec() {
  static const text::TableSpec spec = spec_with({{frequency, real, imaginary},
                                                 {frequency, real, conductivity},
                                                 {frequency, real, tangent},
                                                 {frequency, index, extinction},
                                                 {wavelength, real, imaginary},
                                                 {wavelength, real, conductivity},
                                                 {wavelength, real, tangent},
                                                 {wavelength, index, extinction}});
  return spec;
}

const text::TableSpec& block_spec(Column part) {
  static const text::TableSpec of_index = spec_with({{wavelength, index}});
  static const text::TableSpec of_extinction = spec_with({{wavelength, extinction}});
  return part == index ? of_index : of_extinction;
}

bool names_a_permeability(std::string_view heading) {
  const std::string key = text::symbol_key(heading);
  for (const char* word : {"mu", "mur", "u", "ur"}) {
    for (const std::string_view pattern : {"*'", "*''", "*1", "*2", "*r", "*i", "*re", "*im",
                                           "*real", "*imag", "re*", "im*", "real*", "imag*"}) {
      if (key == text::replace_all(pattern, "*", word)) {
        return true;
      }
    }
  }
  return key.find("permeab") != std::string::npos;
}

}  // namespace creepwave::measured
