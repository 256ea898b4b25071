#pragma once

#include "bodies/response.hpp"
#include "bodies/sphere/currents.hpp"
#include "bodies/sphere/shape.hpp"

namespace creepwave::sphere {

class SphereResponse final : public BodyResponse {
 public:
  SphereResponse(const SphereShape& shape, double frequency, const Options& options)
      : BodyResponse(shape, frequency, options.threads), solver_(shape, frequency, options) {}

  [[nodiscard]] Medium medium(std::size_t region) const override {
    return region < body().media.size() ? body().media[region] : Medium();
  }

  // These are in fields.cpp.
  void check_source(Point3 place) const override;
  void check_observers(Point3 source, std::span<const Point3> points) const override;
  void check_directions(Point3 source, std::span<const double> thetas) const override;
  [[nodiscard]] std::vector<PointField> fields(const DrivenCurrents& currents,
                                               std::span<const Point3> points,
                                               double tolerance) const override;
  [[nodiscard]] std::vector<FarField> far_fields(const FarFieldJob& job) const override;

  // These are in coupling.cpp.
  void check_work(const Interaction& interaction) const override;
  [[nodiscard]] std::vector<Coupling> couple(
      std::span<const Interaction> interactions) const override;

  // These are in dose/.
  [[nodiscard]] RadiationMatrix radiated(std::span<const CurrentSet> currents,
                                         std::span<const std::vector<Complex>> moments,
                                         double tolerance, std::size_t held) const override;
  [[nodiscard]] std::vector<AbsorbedShare> absorbed(const DrivenArray& driven, double tolerance,
                                                    double floor) const override;
  [[nodiscard]] Averages average(const AveragingJob& job) const override;

  [[nodiscard]] const TunedSphere& body() const { return solver_.spectra.body; }
  [[nodiscard]] const Spectra& spectra() const { return solver_.spectra; }
  /// Of a unit element, which may be infinitely far. `floor_at` gives the floor of the accuracy
  /// promise at a site. No point may be on the element.
  void fields_of(const Element& source, std::span<const Point3> points, double tolerance,
                 const std::function<double(const Site&)>& floor_at,
                 const std::function<void(std::size_t, const PointField&)>& take) const;

 private:
  DipoleSolver solver_;
};

}  // namespace creepwave::sphere
