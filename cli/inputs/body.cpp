#include "inputs/body.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "creepwave/field.hpp"
#include "output/messages.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

double parse_size(std::string_view text) {
  const double size = text::parse_quantity(text, text::Dimension::length).value;
  if (size <= 0) {
    throw InputError(fmt::format("{} is not a size; it must be positive", text::quote(text)));
  }
  return size;
}

void give_warnings(const Material& material, const text::Sequence& frequencies) {
  for (const std::string& warning :
       material.warnings(frequencies.lowest(), frequencies.highest())) {
    warn(warning);
  }
}

bool is_length(std::string_view text) {
  try {
    text::parse_quantity(text, text::Dimension::length);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// Whether `body` is `named`, perhaps under further layers.
bool is_built_on(const Cylinder& body, const Cylinder& named) {
  const std::size_t count = named.layers().size();
  const auto are_alike = [](const Layer& a, const Layer& b) {
    return a.thickness == b.thickness && a.material.name() == b.material.name();
  };
  if (body.layers().size() < count || body.core().name() != named.core().name()) {
    return false;
  }
  const std::span<const Layer> layers(body.layers());
  double radius = body.radius();
  for (const Layer& layer : layers.first(layers.size() - count)) {
    radius -= layer.thickness;
  }
  return std::abs(radius - named.radius()) < 1e-12 &&
         std::ranges::equal(layers.last(count), named.layers(), are_alike);
}

Layer parse_layer(std::string_view text, const text::Sequence& frequencies) {
  const std::size_t colon = text.rfind(':');
  if (colon == std::string_view::npos) {
    throw InputError("the thickness is missing; write MATERIAL:THICKNESS, as in skin_dry:2mm");
  }
  // A file's name may hold a colon, but is not likely to go on with a length.
  const std::vector<std::string_view> parts = text::split(text, ':');
  const bool is_range = parts.size() > 2 && is_length(parts[1]) && is_length(parts[2]);
  const std::vector<std::string_view> listed = text::split(parts.back(), ',');
  if (is_range ||
      (listed.size() > 1 && is_length(listed[0]) && is_length(listed[1]) && listed[0] != "0")) {
    throw InputError(
        fmt::format("a layer has one thickness, not a {}; run once for each, as in {}",
                    is_range ? "range" : "list",
                    text::quote(fmt::format("{}:{}", parts[0], is_range ? parts[1] : listed[0]))));
  }
  return {read_material(text.substr(0, colon), frequencies), parse_size(text.substr(colon + 1))};
}

/// The body that --body or --material gives, with `layers`.
Cylinder assemble(const Arguments& arguments, std::vector<Layer> layers,
                  const text::Sequence& frequencies) {
  if (!arguments.has("body")) {
    const double radius = arguments.read("radius", parse_size);
    const Material core = arguments.read(
        "material", [&](std::string_view text) { return read_material(text, frequencies); });
    return text::in_context(arguments.origin(layers.empty() ? "radius" : "layer"),
                            [&] { return Cylinder(radius, core, layers); });
  }
  const Cylinder named = arguments.read("body", named_body);
  for (std::size_t region = 1; region <= named.interfaces().size(); ++region) {
    give_warnings(named.material_of(region), frequencies);
  }
  if (arguments.origin("body") == "--body" && arguments.origin("layer") != "--layer") {
    warn(arguments.origin("layer") +
         ": these layers go on top of --body; remove them if they are part of another body");
  }
  long double radius = named.radius();
  for (const Layer& layer : layers) {
    radius += layer.thickness;
  }
  layers.insert(layers.end(), named.layers().begin(), named.layers().end());
  return text::in_context(arguments.origin("layer"), [&] {
    return Cylinder(static_cast<double>(radius), named.core(), layers);
  });
}

}  // namespace

OptionSpec frequency_option() {
  return {"freq", "VALUES",
          "Frequencies: 2.45GHz, a list 1GHz,3GHz, or a range 1GHz:10GHz:91 (add :log for even "
          "ratios)"};
}

text::Sequence read_frequencies(const Arguments& arguments) {
  return arguments.read("freq", [](std::string_view text) {
    text::Sequence frequencies(text, text::Dimension::frequency);
    if (frequencies.lowest() <= 0) {
      text::refuse_decimal_comma(text);
      throw InputError(
          fmt::format("{} Hz is not a frequency; it must be positive", frequencies.lowest()));
    }
    return frequencies;
  });
}

Material read_material(std::string_view text, const text::Sequence& frequencies) {
  Material material = Material::parse(text);
  give_warnings(material, frequencies);
  return material;
}

OptionGroup body_options() {
  return {
      "Body",
      {frequency_option(),
       {"radius", "LENGTH", "The outer radius, such as 16cm"},
       {.name = "material",
        .value_name = "MATERIAL",
        .help = "The core: a tissue, air, pec, water,temp=25, saline, copper, eps=40,sigma=2,mu=1, "
                "eps=4.4,tand=0.02, eps=40-12j, n=6.4+0.94i, eps=4,debye=48/7.5ps, or a file",
        .refers = Refers::material},
       {.name = "layer",
        .value_name = "MATERIAL:THICKNESS",
        .help = "Repeated, from the outside in. Within --radius, or on top of a --body",
        .arity = Arity::repeated,
        .refers = Refers::layer},
       {.name = "body",
        .value_name = "NAME",
        .help = "torso, arm or head, in place of --radius and --material",
        .replaces = {"radius", "material"}},
       {"boundary", "KIND", "exact, or impedance for the surface impedance of a flat half-space",
        "exact"}}};
}

Cylinder read_body(const Arguments& arguments, const text::Sequence& frequencies) {
  std::vector<Layer> layers;
  for (const std::string& layer : arguments.all("layer")) {
    layers.push_back(text::in_context(arguments.origin("layer") + ' ' + text::quote(layer),
                                      [&] { return parse_layer(layer, frequencies); }));
  }
  Cylinder body = assemble(arguments, std::move(layers), frequencies);
  if (arguments.choice("boundary", {"exact", "impedance"}) == 1) {
    body = text::in_context(arguments.origin("boundary"), [&] {
      return Cylinder(body.radius(), body.core(), body.layers(), Boundary::impedance);
    });
  }
  const std::string size = arguments.origin(arguments.has("body") ? "body" : "radius");
  text::in_context(arguments.origin("freq") + " and " + size, [&] {
    validate(body, PlaneWave{}, frequencies.lowest(), {});
    validate(body, PlaneWave{}, frequencies.highest(), {});
  });
  return body;
}

std::string describe(const Cylinder& body) {
  const std::size_t layers = body.layers().size();
  const auto counted = [](std::size_t count) {
    return fmt::format("{} layer{}", count, count == 1 ? "" : "s");
  };
  for (const std::string name : {"torso", "arm", "head"}) {
    if (const Cylinder named = named_body(name); is_built_on(body, named)) {
      const std::size_t added = layers - named.layers().size();
      return added == 0 ? name : name + " under " + counted(added);
    }
  }
  const std::string& core = body.core().name();
  const bool has_terms = core.find("debye=") != core.npos || core.find("cole=") != core.npos;
  return fmt::format("{}{}, radius {:g} cm", has_terms ? core : core.substr(core.rfind('/') + 1),
                     layers == 0 ? "" : " under " + counted(layers), body.radius() * 100);
}

}  // namespace creepwave::cli
