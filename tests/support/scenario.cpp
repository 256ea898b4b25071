#include "support/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace creepwave::testing {
namespace {

/// The first zeros of J0, J1 and J2, and the tenth of J0.
constexpr std::array bessel_zeros{2.404825557695773, 3.8317059702075125, 5.135622301840683,
                                  30.634606468431976};

Material awkward_material(Random& random, double frequency) {
  const double permittivity = random.log_uniform(1.001, 90);
  switch (random.below(10)) {
    case 0:
      return Material::air();
    case 1:
    case 2:
      return Material::constant(permittivity);
    case 3:
      return Material::constant({permittivity, permittivity * random.log_uniform(1e-9, 1e-2)});
    case 4:
      return Material::constant({permittivity, random.log_uniform(1e-2, 1e2)}, 0,
                                {random.log_uniform(0.5, 20), random.log_uniform(1e-3, 5)});
    case 5:
      return Material::constant({1, random.log_uniform(1e2, 1e7)});
    case 6:
      return Material::constant({random.log_uniform(0.05, 1.2), random.log_uniform(1e-3, 1)});
    default:
      return Material::constant(random.tissue().permittivity(frequency));
  }
}

}  // namespace

Cylinder awkward_body(Random& random, double radius, double frequency) {
  std::size_t count = random.chance(0.5) ? 0 : 1 + random.below(4);
  count = random.chance(0.01) ? 64 : count;
  std::vector<Layer> layers;
  for (std::size_t i = 0; i < count; ++i) {
    const double share =
        random.chance(0.1) ? random.log_uniform(1e-9, 1e-3) : random.log_uniform(3e-3, 0.95);
    layers.push_back(
        {awkward_material(random, frequency), share * radius / static_cast<double>(count)});
  }
  const Material core =
      random.chance(0.1) ? Material::perfect_conductor() : awkward_material(random, frequency);
  return {radius, core, layers,
          count == 0 && random.chance(0.05) ? Boundary::impedance : Boundary::exact};
}

double awkward_radius(Random& random, const Cylinder& body, double frequency) {
  const double interface = body.interfaces()[random.below(body.interfaces().size())];
  const double side = random.chance(0.5) ? 1 : -1;
  const double k0 = wavenumber(frequency);
  switch (random.below(12)) {
    case 0:
      return interface;
    case 1:
      return interface * (1 + side * random.log_uniform(1e-13, 1e-3));
    case 2:
    case 3:
      return interface * (1 + side * random.log_uniform(1e-3, 0.3));
    case 4:
      return random.chance(0.5) ? 0 : body.radius() * random.log_uniform(1e-12, 0.1);
    case 5:
      return random.uniform(0, body.radius());
    case 6:
      return random.log_uniform(body.radius(), std::min(1e6 / k0, 1e7 * body.radius()));
    case 7: {
      const double index = body.core().is_perfect_conductor()
                               ? 1
                               : std::sqrt(body.core().permittivity(frequency)).real();
      return bessel_zeros[random.below(bessel_zeros.size())] / (index * k0);
    }
    default:
      return body.radius() * (1 + random.log_uniform(2e-3, 2));
  }
}

double awkward_angle(Random& random) {
  switch (random.below(10)) {
    case 0:
      return pi * static_cast<double>(random.below(3));
    case 1:
      return random.log_uniform(1e-3, 0.3);
    case 2:
      return random.uniform(-20, 20);
    default:
      return random.uniform(-pi, pi);
  }
}

Material Random::tissue() {
  static const std::vector<std::string> names = tissue_names();
  return Material::tissue(names[below(names.size())]);
}

Polarisation Scenario::polarisation() const {
  return std::visit([](const auto& any) { return any.polarisation; }, source);
}

std::vector<FieldValue> Scenario::solve(double tolerance, Method method) const {
  return FieldPlan(body, source, frequency, {tolerance, method, true, 1}).evaluate(points);
}

std::string describe_body(const Cylinder& body, double frequency) {
  const auto medium = [frequency](const Material& material) {
    if (material.is_perfect_conductor()) {
      return std::string("pec");
    }
    const Complex eps = material.permittivity(frequency);
    const Complex mu = material.permeability(frequency);
    return fmt::format("eps={}+{}j,mu={}+{}j", eps.real(), eps.imag(), mu.real(), mu.imag());
  };
  std::string text = fmt::format("--freq {}Hz --radius {}m --material {}", frequency, body.radius(),
                                 medium(body.core()));
  for (const Layer& layer : body.layers()) {
    text += fmt::format(" --layer {}:{}m", medium(layer.material), layer.thickness);
  }
  return text + (body.boundary() == Boundary::impedance ? " --boundary impedance" : "");
}

std::string Scenario::describe() const {
  const std::string text = describe_body(body, frequency) +
                           (polarisation() == Polarisation::ez ? " --pol Ez" : " --pol Hz");
  if (const auto* line = std::get_if<LineSource>(&source)) {
    return text + fmt::format(" --source {}m,{}rad", line->rho, line->phi);
  }
  return text + fmt::format(" --plane-wave {}rad", std::get<PlaneWave>(source).phi);
}

double error_of(const FieldValue& value, const ExactField& exact, Polarisation polarisation,
                bool components) {
  const double axial =
      std::abs(value.axial - exact.axial) / std::max(std::abs(exact.axial), exact.floor);
  const double ratio = polarisation == Polarisation::ez ? 1 / vacuum_impedance : vacuum_impedance;
  const double transverse =
      std::hypot(std::abs(value.radial - exact.radial),
                 std::abs(value.azimuthal - exact.azimuthal)) /
      std::max(std::hypot(std::abs(exact.radial), std::abs(exact.azimuthal)), exact.floor * ratio);
  const double error = axial + (components ? std::max(0.0, transverse - axial) : 0);
  return std::isnan(axial + transverse) ? HUGE_VAL : error;
}

Scenario awkward_scenario(Random& random, double least_size, double most_size, std::size_t points) {
  const double frequency = random.log_uniform(1e6, 3e11);
  double size = random.log_uniform(least_size, most_size);
  const double zero = bessel_zeros[random.below(bessel_zeros.size())];
  size = random.chance(0.05) && zero > least_size && zero < most_size ? zero : size;
  const Cylinder body = awkward_body(random, size / wavenumber(frequency), frequency);

  const bool hollow = body.core().is_perfect_conductor() || body.boundary() == Boundary::impedance;
  const auto radius = [&](bool needs_field) {
    const double rho = awkward_radius(random, body, frequency);
    return needs_field && hollow && rho < body.interfaces().back()
               ? 2 * body.interfaces().back() - rho
               : rho;
  };
  const double phi = random.chance(0.7) ? 0 : random.uniform(-pi, pi);
  Scenario scenario{body, PlaneWave{random.polarisation(), phi}, frequency, {}};
  if (random.chance(0.9)) {
    scenario.source = LineSource{scenario.polarisation(), radius(true), phi};
  }
  for (std::size_t i = 0; i < points; ++i) {
    scenario.points.push_back(
        {radius(body.boundary() == Boundary::impedance), phi + awkward_angle(random)});
  }
  return scenario;
}

Scenario everyday_scenario(Random& random, std::size_t most_layers) {
  const double radius = random.uniform(0.02, 0.16);
  std::vector<Layer> layers;
  for (std::size_t count = random.below(most_layers + 1); count > 0; --count) {
    const std::array materials{random.tissue(), random.tissue(), Material::air(),
                               Material::constant(2.2), Material::constant({3, 0.2}, 0, {2, 0.3})};
    layers.push_back(
        {materials[random.below(materials.size())], radius * random.uniform(0.01, 0.15)});
  }
  const Cylinder body(radius, random.tissue(), layers);
  return {body,
          LineSource{random.polarisation(), radius_in(random, body, 0)},
          random.log_uniform(4e8, 2e10),
          {}};
}

double radius_in(Random& random, const Cylinder& body, std::size_t region) {
  const std::vector<double>& radii = body.interfaces();
  const double outer = region == 0 ? 1.3 * radii.front() : radii[region - 1];
  const double inner = region == radii.size() ? 0 : radii[region];
  return inner + (outer - inner) * random.uniform(0.1, 0.9);
}

}  // namespace creepwave::testing
