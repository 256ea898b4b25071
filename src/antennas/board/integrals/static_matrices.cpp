// The inner integral is exact, and the outer has each cell's own rule for every source. The sum of
// all their potentials is smooth where each alone is not, so the rule's errors cancel in it.

#include "antennas/board/integrals/static_matrices.hpp"

#include <mutex>
#include <utility>

#include "antennas/board/integrals/cell_kernels.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::board {
namespace {

/// The smooth fields hold only a few hundredths of the energy.
constexpr double surface_log_accuracy = 11;
constexpr double volume_log_accuracy = 6;

void symmetrise(RealMatrix& matrix, Index size) {
  constexpr Index tile = 48;
  for (Index column = 0; column < size; column += tile) {
    for (Index row = 0; row <= column; row += tile) {
      auto upper =
          matrix.block(row, column, std::min(tile, size - row), std::min(tile, size - column));
      auto lower = matrix.block(column, row, upper.cols(), upper.rows());
      const RealMatrix mean = (upper + lower.transpose()) / 2;
      upper = mean;
      lower = mean.transpose();
    }
  }
}

class Assembly {
 public:
  Assembly(const Unknowns& unknowns, StaticMatrices& found)
      : unknowns_(unknowns),
        cells_(unknowns.surface().cells),
        metal_cells_(unknowns.surface().metal_cells),
        of_charges_{&found.potentials, &found.charge_delays, &found.fluxes},
        of_flows_{&found.inductances, &found.flow_delays} {
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      samples_.push_back(unknowns.sample(cell, CellRule(cells_[cell], unknowns.nodes_of(cell))));
      targets_.add(samples_.back().rule);
      first_nodes_.push_back(static_cast<Index>(targets_.size()));
    }
  }

  void add_surface(int threads) {
    // Enough to fill the vectors, and few enough to stay in the cache.
    constexpr Index least_charges = 36;
    std::vector<std::size_t> firsts{0};
    for (std::size_t cell = 1; cell <= cells_.size(); ++cell) {
      if (cell == cells_.size() || cell == metal_cells_ ||
          unknowns_.first_charge(cell) >= unknowns_.first_charge(firsts.back()) + least_charges) {
        firsts.push_back(cell);
      }
    }
    for_each_job(firsts.size() - 1, threads,
                 [&](std::size_t job) { add_sources(firsts[job], firsts[job + 1]); });
  }

  /// Smooth fields have smooth potentials, so they are always the sources.
  void add_volumes(std::span<const Polarisation> media, int threads) {
    Targets targets = targets_;
    for (std::vector<double>& own : targets.coordinates) {
      own.resize(static_cast<std::size_t>(first_nodes_[metal_cells_]));
    }
    std::vector<Index> first_nodes{first_nodes_[metal_cells_]};
    std::vector<Index> first_flows{unknowns_.currents()};
    for (const Polarisation& medium : media) {
      for (const VolumeRule::Sheet& sheet : medium.rule.sheets) {
        targets.add(sheet.rule);
      }
      first_nodes.push_back(static_cast<Index>(targets.size()));
      first_flows.push_back(first_flows.back() + medium.size());
    }
    for (std::size_t m = 0; m < media.size(); ++m) {
      const std::array<RealMatrix, 2> kernels =
          volume_kernels(media[m].rule, targets, first_nodes[m], threads);
      for (std::size_t kernel = 0; kernel < 2 && of_flows_[kernel]->size() > 0; ++kernel) {
        auto rows = of_flows_[kernel]->middleRows(first_flows[m], media[m].size());
        for (std::size_t axis = 0; axis < 3; ++axis) {
          const RealMatrix sources = media[m].moments[axis].transpose();
          add_on_metal(sources, kernels[kernel], axis, rows, threads);
          for (std::size_t other = 0; other < media.size(); ++other) {
            const RealMatrix& tests = media[other].moments[axis];
            RealMatrix potentials = real_product(
                kernels[kernel].middleCols(first_nodes[other], tests.rows()), tests, threads);
            if (other == m && kernel == 0) {
              potentials -= media[m].rule.excess_potential(tests);
            }
            rows.middleCols(first_flows[other], tests.cols()) +=
                real_product(sources, potentials, threads);
          }
        }
        of_flows_[kernel]->block(0, first_flows[m], first_flows[0], rows.rows()) =
            RealMatrix(rows.leftCols(first_flows[0]).transpose());
      }
    }
  }

 private:
  /// By node of the rule, and then by target.
  static std::array<RealMatrix, 2> volume_kernels(const VolumeRule& rule, const Targets& targets,
                                                  Index own, int threads) {
    std::array<RealMatrix, 2> found;
    found.fill(RealMatrix(std::ssize(rule.nodes), targets.size()));
    std::vector<Index> firsts{0};
    for (const VolumeRule::Sheet& sheet : rule.sheets) {
      firsts.push_back(firsts.back() + sheet.rule.size());
    }
    for_each_job(rule.sheets.size(), threads, [&](std::size_t k) {
      const auto& [cell, nodes] = rule.sheets[k];
      const auto kernels = cell_kernels(
          cell, nodes, targets, static_cast<std::size_t>(own + firsts[k]), volume_log_accuracy);
      found[0].middleRows(firsts[k], nodes.size()) = kernels[0].transpose();
      found[1].middleRows(firsts[k], nodes.size()) = kernels[1].transpose();
    });
    return found;
  }

  void add_on_metal(const RealMatrix& sources, const RealMatrix& kernel, std::size_t axis,
                    Eigen::Ref<RealMatrix> rows, int threads) const {
    const auto has_axis = [&](const Samples& own) { return own.currents[axis].size() > 0; };
    if (std::ranges::any_of(samples_, has_axis)) {
      RealMatrix tested = RealMatrix::Zero(kernel.rows(), unknowns_.currents());
      test_currents(kernel, axis, 0, metal_cells_, tested);
      rows.leftCols(tested.cols()) += real_product(sources, tested, threads);
    }
  }

  /// `potentials` are by source, and then by node of some cells.
  void test_currents(const RealMatrix& potentials, std::size_t axis, std::size_t first,
                     std::size_t end, RealMatrix& tested) const {
    RealMatrix own;
    for (std::size_t cell = first; cell < end; ++cell) {
      const RealMatrix& tests = samples_[cell].currents[axis];
      own.setZero(potentials.rows(), tests.cols());
      add_thin_product(
          potentials.middleCols(first_nodes_[cell] - first_nodes_[first], tests.rows()), tests,
          own);
      for (Index k = 0; k < own.cols(); ++k) {
        tested.col(unknowns_.currents_on(cell)[static_cast<std::size_t>(k)].unknown) += own.col(k);
      }
    }
  }

  /// Of the functions that `pick` gives for each source: by those, and then by node of some cells.
  template <class Pick>
  RealMatrix potentials_of(std::span<const std::array<RealMatrix, 3>> kernels, std::size_t kernel,
                           std::span<const Index> columns, std::array<std::size_t, 2> cells,
                           const Pick& pick) const {
    const Index first = first_nodes_[cells[0]];
    RealMatrix found = RealMatrix::Zero(first_nodes_[cells[1]] - first, columns.back());
    for (std::size_t k = 0; k < kernels.size(); ++k) {
      if (const RealMatrix& functions = pick(k); functions.size() > 0) {
        add_thin_product(kernels[k][kernel].middleRows(first, found.rows()), functions,
                         found.middleCols(columns[k], functions.cols()));
      }
    }
    return found.transpose();
  }

  /// Calls `visit` with runs of the cells up to `end`, whose potentials stay in the cache.
  template <class Visit>
  void for_each_run(std::size_t end, const Visit& visit) const {
    constexpr Index least_nodes = 192;
    for (std::size_t first = 0, cell = 1; cell <= end; ++cell) {
      if (cell == end || first_nodes_[cell] >= first_nodes_[first] + least_nodes) {
        visit(std::array{std::exchange(first, cell), cell});
      }
    }
  }

  void add_sources(std::size_t first, std::size_t end) {
    std::vector<std::array<RealMatrix, 3>> kernels;
    std::vector<Index> charges{0};
    std::vector<Index> currents{0};
    for (std::size_t cell = first; cell < end; ++cell) {
      kernels.push_back(cell_kernels(cells_[cell], samples_[cell].rule, targets_,
                                     static_cast<std::size_t>(first_nodes_[cell]),
                                     surface_log_accuracy));
      charges.push_back(charges.back() + samples_[cell].charges.cols());
      currents.push_back(currents.back() + std::ssize(unknowns_.currents_on(cell)));
    }
    for (std::size_t kernel = 0; kernel < of_charges_.size(); ++kernel) {
      if (of_charges_[kernel]->size() == 0) {
        continue;
      }
      auto rows = of_charges_[kernel]->middleRows(unknowns_.first_charge(first), charges.back());
      for_each_run(cells_.size(), [&](std::array<std::size_t, 2> run) {
        const RealMatrix potentials = potentials_of(
            kernels, kernel, charges, run,
            [&](std::size_t k) -> const RealMatrix& { return samples_[first + k].charges; });
        for (std::size_t cell = run[0]; cell < run[1]; ++cell) {
          const RealMatrix& tests = samples_[cell].charges;
          add_thin_product(
              potentials.middleCols(first_nodes_[cell] - first_nodes_[run[0]], tests.rows()), tests,
              rows.middleCols(unknowns_.first_charge(cell), tests.cols()));
        }
      });
    }
    for (std::size_t kernel = 0;
         kernel < 2 && first < metal_cells_ && of_flows_[kernel]->size() > 0; ++kernel) {
      add_current_sources(first, kernels, kernel, currents);
    }
  }

  void add_current_sources(std::size_t first, std::span<const std::array<RealMatrix, 3>> kernels,
                           std::size_t kernel, std::span<const Index> columns) {
    RealMatrix tested = RealMatrix::Zero(columns.back(), unknowns_.currents());
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto has_axis = [&](const Samples& own) { return own.currents[axis].size() > 0; };
      if (std::ranges::none_of(std::span(samples_).subspan(first, kernels.size()), has_axis)) {
        continue;
      }
      for_each_run(metal_cells_, [&](std::array<std::size_t, 2> run) {
        test_currents(potentials_of(kernels, kernel, columns, run,
                                    [&](std::size_t k) -> const RealMatrix& {
                                      return samples_[first + k].currents[axis];
                                    }),
                      axis, run[0], run[1], tested);
      });
    }
    // A current lies on two cells at most, and the sum of two does not depend on their order.
    const RealMatrix by_source = tested.transpose();
    const std::scoped_lock lock(mutex_);
    for (std::size_t k = 0; k < kernels.size(); ++k) {
      Index column = columns[k];
      for (const Unknowns::Current& own : unknowns_.currents_on(first + k)) {
        of_flows_[kernel]->col(own.unknown).head(by_source.rows()) += by_source.col(column++);
      }
    }
  }

  const Unknowns& unknowns_;
  const std::vector<Cell>& cells_;
  std::size_t metal_cells_;
  /// By kernel.
  std::array<RealMatrix*, 3> of_charges_;
  std::array<RealMatrix*, 2> of_flows_;
  std::vector<Samples> samples_;
  Targets targets_;
  /// For each cell, and then the end.
  std::vector<Index> first_nodes_{0};
  std::mutex mutex_;
};

}  // namespace

StaticMatrices::StaticMatrices(const Unknowns& unknowns, std::span<const Polarisation> media,
                               bool is_retarded, int threads) {
  const Index charges = unknowns.charges();
  Index flows = unknowns.currents();
  for (const Polarisation& medium : media) {
    flows += medium.size();
  }
  const std::array<std::pair<RealMatrix*, Index>, 5> sizes{
      {{&potentials, charges},
       {&inductances, flows},
       {&charge_delays, is_retarded ? charges : 0},
       {&flow_delays, is_retarded ? flows : 0},
       {&fluxes, media.empty() ? 0 : charges}}};
  for_each_job(sizes.size(), threads,
               [&](std::size_t k) { sizes[k].first->setZero(sizes[k].second, sizes[k].second); });
  Assembly assembly(unknowns, *this);
  assembly.add_surface(threads);
  assembly.add_volumes(media, threads);
  // A node that meets another gives 1e50, which would silently drown every other state.
  constexpr double most_entry = 1e18;
  for (const auto& [matrix, size] : sizes) {
    if (!(matrix->array().abs() < most_entry).all()) {
      throw ConvergenceError(
          "an integral over the board's cells has failed; move a corner a little");
    }
  }
  for_each_job(4, threads, [&](std::size_t k) { symmetrise(*sizes[k].first, sizes[k].second); });
}

}  // namespace creepwave::board
