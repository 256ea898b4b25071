#include "support/antenna_scenario.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/dipole_scenario.hpp"

namespace creepwave::testing {
namespace {

/// A fed wire with an arm on each end, and sometimes a third arm and loads.
std::string branched_deck(Random& random, double length, double radius) {
  std::string deck = fmt::format("CE\nGW 1 9 {} 0 0 {} 0 0 {}\n", -length / 4, length / 4, radius);
  const std::size_t arms = 2 + random.below(2);
  for (std::size_t arm = 0; arm < arms; ++arm) {
    const double end = (arm == 0 ? -1 : 1) * length / 4;
    const double turn = (arm == 2 ? -1 : 1) * random.uniform(0.6, 1.8);
    const double tilt = random.uniform(0, 1);
    const double size = length * random.uniform(0.12, 0.3);
    deck += fmt::format("GW {} 5 {} 0 0 {} {} {} {}\n", arm + 2, end,
                        end + std::copysign(size, end) * std::cos(turn),
                        size * std::sin(turn) * std::cos(tilt),
                        size * std::abs(std::sin(turn)) * std::sin(tilt), radius);
  }
  deck += "GE 0\n";
  if (random.chance(0.4)) {
    deck += fmt::format("LD 4 2 3 3 {} {}\n", random.uniform(0, 30), random.uniform(-200, 400));
  }
  return deck + "EX 0 1 5 0 1 0\nEN\n";
}

}  // namespace

Point3 AntennaScenario::position() const {
  const auto* point = std::get_if<Antenna>(&antenna);
  return point != nullptr ? point->dipole.position : std::get<WireAntenna>(antenna).position;
}

AnyAntenna AntennaScenario::moved_to(Point3 place) const {
  AnyAntenna moved = antenna;
  auto* point = std::get_if<Antenna>(&moved);
  (point != nullptr ? point->dipole.position : std::get<WireAntenna>(moved).position) = place;
  return moved;
}

std::string AntennaScenario::describe() const {
  return fmt::format("{} --tx {}@{}", describe_body(body, frequency), text,
                     describe_place(position()));
}

Cylinder tissue_body(Random& random) {
  const auto tissue = [&] { return random.tissue().with_density(random.uniform(900, 1900)); };
  const double radius = random.chance(0.1) ? 20 : random.log_uniform(0.025, 0.18);
  std::vector<Layer> layers;
  if (random.chance(0.25)) {
    layers.push_back({Material::constant(random.uniform(1.2, 4)), random.uniform(5e-4, 3e-3)});
  }
  for (std::size_t count = random.below(3); count > 0; --count) {
    layers.push_back({tissue(), random.log_uniform(1e-3, std::min(0.02, radius / 5))});
  }
  return {radius, tissue(), layers};
}

AntennaScenario wire_scenario(Random& random, const Cylinder& body) {
  const double frequency = random.log_uniform(1e8, body.radius() > 1 ? 2e10 : 6e10);
  const double wavelength = speed_of_light / frequency;
  const double length =
      std::min(0.6, wavelength * (random.chance(0.5) ? random.uniform(0.4, 0.55)
                                                     : random.log_uniform(0.03, 1.5)));
  const double radius = length * random.log_uniform(3e-4, 5e-3);
  double height = std::max(5 * radius, length * random.log_uniform(0.03, 1));
  const std::size_t kind = random.below(8);
  const std::array<std::string_view, 3> axes{"rho", "phi", "z"};
  std::string text;
  if (kind < 3) {
    text = fmt::format("wire-{}:length={}m", axes.at(kind), length);
    height += kind == 0 ? length / 2 : 0;
  } else if (kind < 6) {
    text = fmt::format("loop-{}:diameter={}m", axes.at(kind - 3), length / pi);
    height += kind > 3 ? length / pi / 2 : 0;
  } else {
    text = branched_deck(random, length, radius);
  }
  if (kind < 6) {
    text += fmt::format(",radius={}m,gap={}m{}", radius, length * random.log_uniform(0.005, 0.05),
                        random.chance(0.3) ? ",sigma=1e6" : "");
  }
  const Point3 place{body.radius() + height, random.uniform(-1, 1), random.uniform(-0.1, 0.1)};
  return {body, frequency,
          WireAntenna{kind < 6 ? Wires::parse(text) : Wires::from_nec(text), place}, text};
}

AntennaScenario point_scenario(Random& random, const Cylinder& body, bool implant) {
  const double frequency = random.log_uniform(1e8, implant || body.radius() > 1 ? 1e10 : 6e10);
  const double core = body.interfaces().back();
  const double capsule = implant ? random.log_uniform(5e-4, 5e-3) : 0;
  const double rho = implant ? std::max(0.0, core - capsule * random.log_uniform(1.2, 30))
                             : body.radius() + random.log_uniform(1e-3, 0.1);
  const Dipole dipole = any_dipole(random, {rho, random.uniform(-1, 1), random.uniform(-0.1, 0.1)});
  return {body, frequency, Antenna{dipole, capsule},
          fmt::format("{} (capsule {} m)", describe_kind(dipole), capsule)};
}

}  // namespace creepwave::testing
