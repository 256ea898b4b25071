#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "commands/commands.hpp"
#include "inputs/body.hpp"
#include "output/report.hpp"
#include "plot/chart.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> material_command_options() {
  const OptionGroup own{
      "Materials",
      {{.name = "material",
        .value_name = "MATERIAL",
        .help = "One or more, also without the option's name: a tissue, water,temp=25, "
                "saline,temp=37,percent=0.9, copper, eps=40,sigma=2, eps=4.4,tand=0.02, "
                "eps=40-12j, n=6.4+0.94i, eps=4,debye=48/7.5ps,cole=6500/0.35us/0.15, or a file",
        .arity = Arity::positional,
        .refers = Refers::material},
       {.name = "list",
        .value_name = "",
        .help = "The built-in tissues: their aliases, or with --freq their values",
        .arity = Arity::flag,
        .replaces = {"material"}},
       frequency_option()}};
  return {own, file_options()};
}

int list_tissues(const Arguments& arguments) {
  Column aliases{"aliases", Column::Kind::label};
  const std::vector<std::string> tissues = tissue_names();
  for (const std::string& tissue : tissues) {
    std::string& names = aliases.labels.emplace_back();
    for (const std::string& alias : tissue_aliases(tissue)) {
      names.append(names.empty() ? "" : " ").append(alias);
    }
  }
  Report report(arguments,
                {{"material", Column::Kind::label, tissues},
                 aliases,
                 {"density_kg_per_m3"},
                 {"credit", Column::Kind::label, {"Gabriel et al. 1996; density IT'IS V5.0"}}},
                {tissues.size()},
                []() -> Plot { throw InputError("a list of names has no picture; add --freq"); });
  report.write(tissues.size(), [&](std::size_t i, Row& row) {
    row.add(i, i, Material::tissue(tissues[i]).density().value_or(NAN), 0);
  });
  return report.finish();
}

Plot plan_material_plot(const text::Sequence& frequencies, const std::vector<std::string>& names) {
  const CurveChart chart(
      Lattice({frequency_axis(frequencies), {.name = "material", .names = names}}));
  return {{"eps_r", "sigma_s_per_m", "loss_tangent", "penetration_depth_m"},
          [chart](const PlotData& data) {
            return Figure{chart.draw_amounts(data[0], "Relative permittivity").front(),
                          chart.draw_amounts(data[1], "Conductivity (S/m)").front(),
                          chart.draw_amounts(data[2], "Loss tangent").front(),
                          chart.draw_amounts(data[3], "Penetration depth (m)").front()};
          }};
}

void add_properties(const Material& material, double frequency, Row& row) {
  row.add(material.permittivity(frequency).real(), material.conductivity(frequency),
          material.loss_tangent(frequency), material.penetration_depth(frequency),
          material.density().value_or(NAN));
}

int run_material(Arguments& arguments) {
  const bool list = arguments.flag("list");
  if (list && !arguments.has("freq")) {
    return list_tissues(arguments);
  }
  const std::vector<std::string> texts = list ? tissue_names() : arguments.all("material");
  if (texts.empty()) {
    throw InputError(
        "no material is named; write `creepwave material muscle --freq 2.45GHz`, or use --list");
  }
  if (!arguments.has("freq")) {  // a wrong name is the first thing to hear of
    Material::parse(texts.front());
  }
  const text::Sequence frequencies = read_frequencies(arguments);
  std::vector<Material> materials;
  std::vector<std::string> names;
  for (const std::string& text : texts) {
    materials.push_back(text::in_context(arguments.origin("material"),
                                         [&] { return read_material(text, frequencies); }));
    names.push_back(materials.back().name());
    if (materials.back().is_perfect_conductor()) {
      arguments.refuse("material", "a perfect conductor has no finite permittivity to show");
    }
  }
  Report report(arguments,
                {{"freq_hz", Column::Kind::repeating},
                 {"material", Column::Kind::label, names},
                 {"eps_r"},
                 {"sigma_s_per_m"},
                 {"loss_tangent"},
                 {"penetration_depth_m"},
                 {"density_kg_per_m3", Column::Kind::repeating}},
                {frequencies.size(), materials.size()},
                [&] { return plan_material_plot(frequencies, names); });
  report.write(frequencies.size() * materials.size(), [&](std::size_t index, Row& row) {
    const double frequency = frequencies[index / materials.size()].value;
    row.add(frequency, index % materials.size());
    add_properties(materials[index % materials.size()], frequency, row);
  });
  return report.finish();
}

}  // namespace

constinit const Command material_command{
    "material", "Permittivity, conductivity and penetration depth against frequency",
    R"(  creepwave material muscle --freq 2.45GHz
  creepwave material --list
  creepwave material skin_dry phantom.csv --freq 1GHz:20GHz:96 --plot phantom.png

The tissues follow the model of S. Gabriel, R. W. Lau and C. Gabriel, Phys. Med. Biol. 41 (1996)
2271-2293. Their densities and other names are from the IT'IS Foundation's database, V5.0. Water
follows Kaatze (1989), and saline Stogryn (1971). The metals, after Pozar, are aluminium, brass,
bronze, copper, gold, lead, platinum, silver, solder, stainless_steel, tungsten and zinc.)",
    material_command_options, run_material};

}  // namespace creepwave::cli
