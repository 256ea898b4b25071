#include <fmt/format.h>

#include <utility>

#include "antennas/matched/matched_scatterer.hpp"
#include "antennas/model.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

AntennaTraits matched_traits(AntennaTraits traits, const MatchingNetwork& network) {
  traits.name += ", matched";
  for (const auto& [connection, kind, value, q] : network.parts()) {
    traits.identity += fmt::format("\nmatch {} {} {} {}", static_cast<int>(connection),
                                   static_cast<int>(kind), value, q);
  }
  traits.has_lumped_loads = true;
  traits.match = std::make_shared<const MatchingNetwork>(network);
  return traits;
}

/// The parts take no room, so all but the port is the bare antenna's.
class MatchedModel final : public AntennaModel {
 public:
  MatchedModel(std::shared_ptr<const AntennaModel> bare, const MatchingNetwork& network)
      : AntennaModel(matched_traits(bare->traits(), network)), bare_(std::move(bare)) {}

  [[nodiscard]] Nearest nearest_to(Vector3 offset) const override {
    return bare_->nearest_to(offset);
  }
  [[nodiscard]] bool holds(Vector3 offset) const override { return bare_->holds(offset); }
  [[nodiscard]] Height height(const BodyShape& body, Point3 place) const override {
    return bare_->height(body, place);
  }
  [[nodiscard]] std::vector<std::vector<std::array<double, 3>>> outline() const override {
    return bare_->outline();
  }
  [[nodiscard]] std::shared_ptr<const AntennaModel> grounded() const override {
    std::shared_ptr<const AntennaModel> moved = bare_->grounded();
    return moved ? std::make_shared<const MatchedModel>(std::move(moved), *traits().match)
                 : nullptr;
  }
  [[nodiscard]] std::vector<std::shared_ptr<const AntennaModel>> fed_at_resonators()
      const override {
    return bare_->fed_at_resonators();
  }
  [[nodiscard]] bool is_inductive(const Surroundings& surroundings) const override {
    return bare_->is_inductive(surroundings);
  }
  [[nodiscard]] std::vector<Slice> slices() const override { return bare_->slices(); }
  [[nodiscard]] double most_sheath_reach() const override { return bare_->most_sheath_reach(); }
  [[nodiscard]] std::vector<SheathCell> sheath(double reach, double fineness) const override {
    return bare_->sheath(reach, fineness);
  }

  [[nodiscard]] std::vector<std::string> check(const BodyResponse& body,
                                               Point3 place) const override {
    std::vector<std::string> warnings = bare_->check(body, place);
    std::ranges::move(traits().match->warnings(body.frequency()), std::back_inserter(warnings));
    return warnings;
  }

  [[nodiscard]] std::shared_ptr<const FieldBasis> basis(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance) const override {
    return bare_->basis(surroundings, log_accuracy, distance);
  }
  [[nodiscard]] std::shared_ptr<const FieldBasis> scattering_basis(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance, double nearest) const override {
    return bare_->scattering_basis(surroundings, log_accuracy, distance, nearest);
  }
  [[nodiscard]] std::shared_ptr<const FieldBasis> basis_with_charges(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance) const override {
    return bare_->basis_with_charges(surroundings, log_accuracy, distance);
  }
  [[nodiscard]] std::shared_ptr<const AntennaMesh> mesh(double wavenumber, double tolerance,
                                                        double longest,
                                                        int threads) const override {
    return matched_mesh(bare_->mesh(wavenumber, tolerance, longest, threads), traits().match);
  }

 private:
  std::shared_ptr<const AntennaModel> bare_;
};

}  // namespace

PlacedAntenna PlacedAntenna::matched(const MatchingNetwork& network) const {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("{} takes no match: {}", text::quote(name()), cause));
  };
  if (!has_impedance()) {
    refuse("a point antenna has no impedance, and its port is matched without loss");
  }
  if (ports() != 1) {
    refuse(fmt::format("it has {} ports, and a match is for one", ports()));
  }
  if (model_->traits().match) {
    refuse("it has one already");
  }
  return network.parts().empty()
             ? *this
             : placed(std::make_shared<const MatchedModel>(model_, network), place_);
}

}  // namespace creepwave
