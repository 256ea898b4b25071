// The fields that currents drive at some radii, mode after mode of a quadrature, with one beta in
// each lane. In the currents' own region their own wave is left out.

#if defined(CREEPWAVE_MODE_FIELDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_MODE_FIELDS_INL
#undef CREEPWAVE_MODE_FIELDS_INL
#else
#define CREEPWAVE_MODE_FIELDS_INL
#endif

#include <span>
#include <vector>

#include "bodies/cylinder/layers/mode_field-inl.hpp"
#include "bodies/cylinder/methods/quadrature/current_drive-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

class ModeFields {
 public:
  /// Each of `sites` is wanted for its count of orders.
  HWY_NOINLINE ModeFields(const SpectralQuadrature& quadrature, const ModeSources& sources,
                          Cx<Wide> beta, Cx<Wide> air_kappa_squared, std::span<const Site> sites,
                          std::span<const std::size_t> counts)
      : quadrature_(quadrature),
        layout_(sources.layout),
        source_(layout_.radii.front().region),
        regions_(quadrature.body().core_region() + 1),
        sites_(wave_sites(sources, sites, counts)),
        first_site_(sites_.size() - sites.size()),
        wanted_(regions_with_orders()),
        modes_({quadrature.body(),
                quadrature.orders(),
                {source_, source_},
                wanted_,
                quadrature.log_accuracy()},
               beta, air_kappa_squared, sites_),
        drive_(sources, quadrature.body(), modes_),
        window_(quadrature, beta),
        amplitudes_(layout_.moments.size() * layout_.driven.size() * regions_) {
    const TunedCylinder& body = quadrature.body();
    transverse_.reserve(sites.size());
    for (const Site site : sites) {
      transverse_.push_back(
          {modes_.medium(site.region), Wide(body.wavenumber * off_axis(body, site.rho))});
    }
  }

  /// Call with 0, 1, 2 and so on.
  HWY_NOINLINE void move_to(std::size_t index) {
    modes_.move_to(index);
    drive_.move_to(modes_, index, quadrature_.orders().nodes[index].at);
    const Cx<Wide> weight = window_.at(modes_.order());
    for (std::size_t set = 0; set < layout_.moments.size(); ++set) {
      for (std::size_t slot = 0; slot < layout_.driven.size(); ++slot) {
        CoupledDrive<Wide>& drive = drive_.of(set, slot);
        if (!window_.is_open()) {
          drive.inward = weight * drive.inward;
          drive.outward = weight * drive.outward;
        }
        modes_.respond_to(source_, drive, wanted_,
                          &amplitudes_[(set * layout_.driven.size() + slot) * regions_]);
      }
    }
  }

  /// `slot` counts the parities that are driven.
  [[nodiscard]] HWY_NOINLINE ModeField<Wide> at(std::size_t site, std::size_t set,
                                                std::size_t slot) const {
    const std::size_t index = first_site_ + site;
    const CoupledAmplitudes<Wide>& mode =
        amplitudes_[(set * layout_.driven.size() + slot) * regions_ + sites_[index].site.region];
    return transverse_[site](
        axial_terms(mode, modes_.at(index), sites_[index].needs, modes_.order(), Wide(0.0)));
  }

 private:
  [[nodiscard]] std::vector<WaveSite> wave_sites(const ModeSources& sources,
                                                 std::span<const Site> sites,
                                                 std::span<const std::size_t> counts) const {
    std::vector<WaveSite> all;
    all.reserve(layout_.radii.size() + sites.size());
    const std::size_t most = std::ranges::max(counts);
    for (const Site site : layout_.radii) {
      all.push_back({site, waves_in(source_, regions_ - 1), most});
    }
    for (const Site site : sources.split ? sources.split->radii.sites : std::vector<Site>()) {
      all.push_back({site, waves_in(source_, regions_ - 1), most});
    }
    for (std::size_t s = 0; s < sites.size(); ++s) {
      all.push_back({sites[s], waves_in(sites[s].region, regions_ - 1), counts[s]});
    }
    return all;
  }

  [[nodiscard]] RegionRange regions_with_orders() const {
    RegionRange range{source_, source_};
    for (const WaveSite& own : sites_) {
      range = own.count > 0 ? range.with(own.site.region) : range;
    }
    return range;
  }

  const SpectralQuadrature& quadrature_;
  const CurrentLayout& layout_;
  std::size_t source_;
  std::size_t regions_;
  /// Those of the currents, and then from `first_site_` on those of the fields.
  std::vector<WaveSite> sites_;
  std::size_t first_site_;
  RegionRange wanted_;
  QuadratureModes modes_;
  CurrentDrive drive_;
  ModeWindow window_;
  std::vector<CoupledAmplitudes<Wide>> amplitudes_;
  std::vector<TransverseField<Wide>> transverse_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
