#include <fmt/format.h>

#include <utility>

#include "antennas/model.hpp"

namespace creepwave {

PlacedAntenna placed(std::shared_ptr<const AntennaModel> model, Point3 place) {
  return {std::move(model), place};
}

bool PlacedAntenna::has_impedance() const { return !model_->traits().is_tuned; }
bool PlacedAntenna::is_board() const { return model_->traits().has_sheets; }
std::size_t PlacedAntenna::ports() const { return model_->traits().feed_voltages.size(); }
double PlacedAntenna::default_tolerance() const { return model_->traits().default_tolerance; }
const std::string& PlacedAntenna::name() const { return model_->traits().name; }
std::vector<double> PlacedAntenna::frequencies() const { return model_->traits().frequencies; }
std::vector<std::string> PlacedAntenna::warnings() const { return model_->traits().warnings; }

bool PlacedAntenna::is_coil(double frequency) const {
  const AntennaTraits& traits = model_->traits();
  return traits.is_closed &&
         (traits.is_wound || in_free_space(frequency).wavenumber * traits.length < 1);
}

std::vector<std::vector<std::array<double, 3>>> PlacedAntenna::outline() const {
  return model_->outline();
}

double PlacedAntenna::clearance(const AnyBody& body) const {
  return model_->height(shape_of(body), place_).surface;
}

/// The clearance changes no faster than rho, so steps of its excess never pass the answer.
PlacedAntenna PlacedAntenna::at_clearance(const AnyBody& body, double clearance) const {
  constexpr int most_steps = 10000;
  const BodyShape& shape = shape_of(body);
  if (shape.interfaces().empty()) {
    throw InputError("a clearance counts from a surface, and in free space there is none");
  }
  if (!(clearance >= 0 && clearance < HUGE_VAL)) {
    throw InputError(
        fmt::format("the clearance is {} m; it must be finite and not negative", clearance));
  }
  std::shared_ptr<const AntennaModel> model = model_->grounded();
  model = model ? model : model_;
  double rho = shape.radius() + clearance + 2 * model->traits().reach;
  const auto excess = [&] {
    return model->height(shape, shape.at_radius(place_, rho)).surface - clearance;
  };
  for (int step = 0; step < most_steps && std::abs(excess()) > 1e-15 * rho; ++step) {
    rho -= excess();
    if (rho < 0) {
      throw InputError(fmt::format(
          "no place brings the antenna within {:g} mm of the body: it is drawn too far to the side "
          "of its origin; move it in the drawing, or try tilt=",
          1e3 * clearance));
    }
  }
  return {model, shape.at_radius(place_, rho)};
}

void check_options(const Options& options, std::span<const PlacedAntenna> antennas) {
  double loosest = usual_loosest_tolerance;
  for (const PlacedAntenna& antenna : antennas) {
    loosest = std::max(loosest, traits_of(antenna).loosest_tolerance);
  }
  check_options(options, loosest);
}

double capsule_of(const BodyShape& body, const PlacedAntenna& antenna) {
  const double radius = traits_of(antenna).capsule_radius;
  return radius > 0 && body.region_at(antenna.place()) > 0 ? radius : 0;
}

Surroundings surroundings_of(const BodyResponse& body, const PlacedAntenna& antenna) {
  // The origin of a ring round the body is not where its current is.
  const std::size_t region = model_of(antenna).height(body.shape(), antenna.place()).region;
  return {body.frequency(), body.wavenumber(), body.medium(region),
          capsule_of(body.shape(), antenna), region};
}

std::function<double(Vector3)> room_round(const BodyShape& body, const PlacedAntenna& antenna) {
  const Point3 place = antenna.place();
  return [&body, place, region = model_of(antenna).height(body, place).region](Vector3 offset) {
    return body.room_in(region, body.height_of(place, offset));
  };
}

std::vector<ModelWarning> check_antenna(const BodyResponse& body, const PlacedAntenna& antenna,
                                        std::size_t index) {
  std::vector<ModelWarning> warnings;
  for (const std::string& text : traits_of(antenna).warnings) {
    warnings.emplace_back(ModelWarning::Subject::design, text, text, index);
  }
  for (const std::string& text : model_of(antenna).check(body, antenna.place())) {
    // Its figures follow the first colon or semicolon.
    warnings.emplace_back(ModelWarning::Subject::placement,
                          text.substr(0, text.find_first_of(":;")), text, index);
  }
  return warnings;
}

}  // namespace creepwave
