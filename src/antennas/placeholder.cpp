// PLACEHOLDER, so that the front ends link.
#include "antennas/driven_antenna.hpp"
#include "creepwave/exposure.hpp"
namespace creepwave {
#define NOT_YET \
  { throw InputError("not built yet"); }
std::vector<std::string> validate_antenna(const Cylinder&, const AnyAntenna&, double) { return {}; }
Complex Feedpoint::reflection(double) const NOT_YET AntennaSweep
    sweep_antenna(const Cylinder&, const WireAntenna&, std::span<const double>, const Options&)
        NOT_YET std::vector<std::vector<TwoPort>> sweep_two_ports(
            const Cylinder&, const AnyAntenna&, const AnyAntenna&, std::span<const Point3>,
            std::span<const double>, double,
            const Options&) NOT_YET AntennaPlan::AntennaPlan(const Cylinder&, const AnyAntenna&,
                                                             double, double, const Options&) NOT_YET
    void AntennaPlan::validate(std::span<const Point3>)
        const NOT_YET std::vector<DipoleField> AntennaPlan::evaluate(
            std::span<const Point3>) const NOT_YET DrivenAntenna
    drive_antenna(const Cylinder&, const AnyAntenna&, double, const Options&) NOT_YET Point3
    position_of(const AnyAntenna&) NOT_YET
}  // namespace creepwave
