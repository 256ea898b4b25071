// The standing modes are summed over the orders with one beta in each lane, and then over those
// betas with one height in each lane.

#include "bodies/cylinder/methods/quadrature/grid_field.hpp"

#include "numeric/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/quadrature/grid_field.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/quadrature/mode_fields-inl.hpp"
#include "numeric/products-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// `Turn` is double for real orders, and Complex otherwise.
template <class Turn>
class GridSum {
 public:
  GridSum(const SpectralQuadrature& quadrature, const CurrentLayout& layout, const FieldGrid& grid,
          std::span<const std::size_t> components)
      : quadrature_(quadrature),
        layout_(layout),
        sources_(quadrature, layout),
        grid_(grid),
        components_(components),
        columns_((grid.angles.size() + table_columns - 1) / table_columns * table_columns),
        packs_((grid.heights.size() + Wide::lanes - 1) / Wide::lanes),
        rows_(grid.sites.size() * components.size()) {
    const std::vector<PathNode>& orders = quadrature.orders().nodes;
    turns_.fill(std::vector<Turn>(orders.size() * columns_));
    for (std::size_t m = 0; m < orders.size(); ++m) {
      for (std::size_t j = 0; j < grid.angles.size(); ++j) {
        const Turn angle = as_turn<Turn>(orders[m].at) * grid.angles[j];
        turns_[0][m * columns_ + j] = as_turn<Turn>(orders[m].weight) * std::cos(angle);
        turns_[1][m * columns_ + j] = as_turn<Turn>(orders[m].weight) * std::sin(angle);
      }
    }
  }

  [[nodiscard]] std::vector<Complex> sum(int threads) const {
    // The shares are fixed, so that no digit depends on the threads.
    constexpr std::size_t shares = 4;
    std::vector<Lanes> parts(shares);
    for_each_job(shares, threads, [&](std::size_t share) HWY_ATTR {
      parts[share].assign(rows_ * packs_ * columns_, complex_zero<Wide>());
      Work work{Lanes(layout_.driven.size() * rows_ * block), {}};
      for (std::size_t first = share * Wide::lanes; first < quadrature_.betas().size();
           first += shares * Wide::lanes) {
        check_for_cancelling();
        add_betas(BetaLanes(quadrature_.betas(), first), work, parts[share]);
      }
    });
    const std::size_t heights = grid_.heights.size();
    std::vector<Complex> fields(grid_.size() * components_.size());
    for (std::size_t line = 0; line < rows_ * packs_; ++line) {
      const std::size_t row = line / packs_;
      const std::size_t first = line % packs_ * Wide::lanes;
      for (std::size_t j = 0; j < grid_.angles.size(); ++j) {
        Cx<Wide> total = complex_zero<Wide>();
        for (const Lanes& part : parts) {
          total = total + part[line * columns_ + j];
        }
        const auto values = lanes_of(total);
        const std::size_t start = (row / components_.size() * grid_.angles.size() + j) * heights;
        for (std::size_t k = first; k < std::min(heights, first + Wide::lanes); ++k) {
          fields[(start + k) * components_.size() + row % components_.size()] = values[k - first];
        }
      }
    }
    return fields;
  }

 private:
  using Lanes = std::vector<Cx<Wide>>;
  /// So many orders are multiplied at once.
  static constexpr std::size_t block = 32;

  struct Work {
    /// By parity, row and order.
    Lanes terms;
    /// By parity in z, row and angle.
    Lanes rings;
  };

  HWY_NOINLINE void add_betas(const BetaLanes& lanes, Work& work, Lanes& total) const {
    const std::vector<std::size_t> counts =
        quadrature_.counts(lanes.first, lanes.last, grid_.sites);
    const std::size_t most = std::ranges::max(counts);
    if (most == 0) {
      return;
    }
    ModeFields fields(quadrature_, sources_, lanes.beta, lanes.air_kappa_squared(), grid_.sites,
                      counts);
    work.rings.assign((layout_.is_mirrored_in_z() ? 1 : 2) * rows_ * columns_,
                      complex_zero<Wide>());
    for (std::size_t first = 0; first < most; first += block) {
      for (std::size_t index = first; index < std::min(most, first + block); ++index) {
        fields.move_to(index);
        store_terms(fields, index, counts, work.terms);
      }
      add_orders(first, counts, work);
    }
    add_heights(lanes, counts, work.rings, total);
  }

  HWY_NOINLINE void store_terms(const ModeFields& fields, std::size_t index,
                                std::span<const std::size_t> counts, Lanes& terms) const {
    for (std::size_t site = 0; site < counts.size(); ++site) {
      for (std::size_t slot = 0; index < counts[site] && slot < layout_.driven.size(); ++slot) {
        const ModeField<Wide> field = fields.at(site, 0, slot);
        Cx<Wide>* term = &terms[(slot * rows_ + site * components_.size()) * block + index % block];
        for (const std::size_t c : components_) {
          *term = is_even_in_phi(layout_.driven[slot], c) ? field[c] : times_i(field[c]);
          term += block;
        }
      }
    }
  }

  HWY_NOINLINE void add_orders(std::size_t first, std::span<const std::size_t> counts,
                               Work& work) const {
    for (std::size_t slot = 0; slot < layout_.driven.size(); ++slot) {
      const Parity parity = layout_.driven[slot];
      const std::size_t side = (parity ^ layout_.driven.front()) % 2;
      for (std::size_t row = 0; row < rows_; ++row) {
        const std::size_t count = counts[row / components_.size()];
        const bool even = is_even_in_phi(parity, components_[row % components_.size()]);
        if (count > first) {
          add_combinations<Turn>(
              {&work.terms[(slot * rows_ + row) * block], std::min(block, count - first)},
              &turns_[even ? 0 : 1][first * columns_],
              {&work.rings[(side * rows_ + row) * columns_], columns_});
        }
      }
    }
  }

  /// Four times the weights times C and S of beta z, by pack of heights and then by beta.
  [[nodiscard]] HWY_NOINLINE std::array<Lanes, 2> waves_along(const BetaLanes& lanes) const {
    const auto betas = lanes_of(lanes.beta);
    const auto weights = lanes_of(lanes.weight);
    std::array<Lanes, 2> waves;
    for (std::size_t pack = 0; pack < packs_; ++pack) {
      const Wide heights = Wide::generate([&](std::size_t lane) {
        return quadrature_.body().wavenumber *
               grid_.heights[std::min(pack * Wide::lanes + lane, grid_.heights.size() - 1)];
      });
      for (std::size_t b = 0; b < Wide::lanes; ++b) {
        const auto own = standing_waves(heights * complex_of<Wide>(betas[b]));
        waves[0].push_back(complex_of<Wide>(2.0 * weights[b]) * own[0]);
        waves[1].push_back(complex_of<Wide>(2.0 * weights[b]) * own[1]);
      }
    }
    return waves;
  }

  HWY_NOINLINE void add_heights(const BetaLanes& lanes, std::span<const std::size_t> counts,
                                const Lanes& rings, Lanes& total) const {
    const std::array<Lanes, 2> waves = waves_along(lanes);
    std::vector<Complex> table(Wide::lanes * columns_);
    for (std::size_t ring = 0; ring < rings.size() / columns_; ++ring) {
      const std::size_t row = ring % rows_;
      if (counts[row / components_.size()] == 0) {
        continue;
      }
      for (std::size_t j = 0; j < columns_; ++j) {
        const auto values = lanes_of(rings[ring * columns_ + j]);
        for (std::size_t b = 0; b < Wide::lanes; ++b) {
          table[b * columns_ + j] = values[b];
        }
      }
      const bool even = is_even_in_z(layout_.driven.front() ^ (ring / rows_),
                                     components_[row % components_.size()]);
      for (std::size_t pack = 0; pack < packs_; ++pack) {
        add_combinations<Complex>({&waves[even ? 0 : 1][pack * Wide::lanes], Wide::lanes},
                                  table.data(),
                                  {&total[(row * packs_ + pack) * columns_], columns_});
      }
    }
  }

  const SpectralQuadrature& quadrature_;
  const CurrentLayout& layout_;
  ModeSources sources_;
  const FieldGrid& grid_;
  std::span<const std::size_t> components_;
  /// The angles, and spare ones.
  std::size_t columns_;
  /// Of heights.
  std::size_t packs_;
  /// By site and then by component.
  std::size_t rows_;
  /// The weights times the cosines and the sines, by order and then by angle.
  std::array<std::vector<Turn>, 2> turns_;
};

std::vector<Complex> grid_in_lanes(const SpectralQuadrature& quadrature,
                                   const CurrentLayout& layout, const FieldGrid& grid,
                                   std::span<const std::size_t> components, int threads) {
  return quadrature.orders().real
             ? GridSum<double>(quadrature, layout, grid, components).sum(threads)
             : GridSum<Complex>(quadrature, layout, grid, components).sum(threads);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(grid_in_lanes);

double grid_seconds(const SpectralQuadrature& quadrature, const CurrentLayout& layout,
                    const FieldGrid& grid) {
  const auto rings = static_cast<double>(layout.driven.size() * grid.sites.size());
  const auto angles = static_cast<double>(grid.angles.size());
  const auto waves = static_cast<double>(3 * quadrature.body().radii.size() + layout.folds.size());
  const OrderRule& orders = quadrature.orders();
  const double of_debye =
      static_cast<double>((orders.nodes.size() - orders.whole) * quadrature.betas().size());
  return quadrature.modes() * sampling_seconds(layout.samples.size(), 2) +
         1e-9 * (quadrature.modes() * (12 * waves + rings * (10 + angles / 3)) +
                 of_debye * 40 *
                     static_cast<double>(2 * quadrature.body().radii.size() + layout.radii.size() +
                                         grid.sites.size()) +
                 static_cast<double>(quadrature.betas().size() * grid.size()));
}

std::vector<Complex> field_on_grid(const SpectralQuadrature& quadrature,
                                   const CurrentLayout& layout, const FieldGrid& grid,
                                   std::span<const std::size_t> components, int threads) {
  return HWY_DYNAMIC_DISPATCH(grid_in_lanes)(quadrature, layout, grid, components, threads);
}

}  // namespace creepwave
#endif
