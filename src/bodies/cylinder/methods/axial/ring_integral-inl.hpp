// The field at very many radii. Within a region each order's field is analytic in rho, so it is
// integrated over beta at Gauss's nodes in rho, and interpolated between them.

#if defined(CREEPWAVE_RING_INTEGRAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_RING_INTEGRAL_INL
#undef CREEPWAVE_RING_INTEGRAL_INL
#else
#define CREEPWAVE_RING_INTEGRAL_INL
#endif

#include <algorithm>
#include <functional>
#include <memory>
#include <numeric>
#include <vector>

#include "bodies/cylinder/methods/axial/column_spectrum-inl.hpp"
#include "bodies/cylinder/methods/own_field.hpp"
#include "numeric/parallel.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

static_assert(ring_nodes == legendre_terms);

/// A number for each radius and order, with the real and the imaginary part of each component in
/// rows of their own.
class RingRows {
 public:
  static constexpr std::size_t rows = 12;

  void resize(std::size_t radius, std::size_t orders) {
    for (std::vector<double>& row : data_[radius]) {
      row.resize(std::max(row.size(), orders));
    }
  }
  [[nodiscard]] std::size_t orders(std::size_t radius) const { return data_[radius][0].size(); }
  [[nodiscard]] double* row(std::size_t radius, std::size_t which) {
    return data_[radius][which].data();
  }

  void add(const RingRows& other) {
    for (std::size_t radius = 0; radius < ring_nodes; ++radius) {
      resize(radius, other.orders(radius));
      for (std::size_t which = 0; which < rows; ++which) {
        const std::vector<double>& from = other.data_[radius][which];
        std::ranges::transform(from, data_[radius][which], row(radius, which), std::plus());
      }
    }
  }

  /// A vector of orders from `m` on, summed over the radii with these weights.
  [[nodiscard]] HWY_INLINE std::array<Wide, rows> mixed(const double* weights,
                                                        std::size_t m) const {
    std::array<Wide, rows> sums;
    for (Wide& sum : sums) {
      sum = 0.0;
    }
    for (std::size_t radius = 0; radius < ring_nodes; ++radius) {
      if (m < orders(radius)) {
#pragma GCC unroll 12
        for (std::size_t which = 0; which < rows; ++which) {
          sums[which] =
              mul_add(Wide(weights[radius]), Wide::load(&data_[radius][which][m]), sums[which]);
        }
      }
    }
    return sums;
  }

 private:
  std::array<std::array<std::vector<double>, rows>, ring_nodes> data_;
};

class RingIntegral {
 public:
  RingIntegral(const DipoleJob& job, const std::optional<SpectralWindow>& window)
      : job_(job),
        dipole_(job.observers.front().source),
        centre_((job.observers.back().site.rho + job.observers.front().site.rho) / 2),
        half_((job.observers.back().site.rho - job.observers.front().site.rho) / 2),
        heights_(distinct_heights(job.observers)),
        nodes_(place_nodes()),
        node_job_{job.body, nodes_, job.log_accuracy, job.threads, job.safe_depth},
        layout_(nodes_),
        path_(node_job_, layout_, window, false),
        window_(window),
        totals_(heights_.size()) {}

  void run(std::span<UnitDipoleField> fields) {
    constexpr std::size_t most_stretches = 400;
    refine(
        node_job_, layout_, path_, Wide::unit_roundoff, most_stretches,
        [&](const Stretch& stretch) HWY_ATTR { return sample(stretch); },
        [&](const Sampled& sampled) HWY_ATTR { keep(static_cast<const Piece&>(*sampled)); });
    std::vector<FieldPair> radial_tails;
    for (const RingRows& rows : totals_) {
      radial_tails.push_back(radial_tail(rows));
    }
    constexpr std::size_t job_points = 64;
    for_each_job(
        (fields.size() + job_points - 1) / job_points, job_.threads, [&](std::size_t job) HWY_ATTR {
          for (std::size_t i = job * job_points;
               i < std::min(fields.size(), (job + 1) * job_points); ++i) {
            const auto level = static_cast<std::size_t>(
                std::ranges::find(heights_, job_.observers[i].height.high) - heights_.begin());
            fields[i] = interpolate(job_.observers[i], totals_[level]);
            fields[i].add_error(0, radial_tails[level][0]);
            fields[i].add_error(1, radial_tails[level][1]);
          }
        });
  }

 private:
  struct Piece : SampledStretch {
    /// For each height.
    std::vector<RingRows> integrals;
    std::array<FieldPair, ring_nodes> end_sizes{};
    /// As the tails, eight degrees before.
    std::array<FieldPair, ring_nodes> before_tails{};
  };

  /// The weights of the nodes for each height and parity.
  using NodeWeights = std::vector<std::array<ComplexRow, 2>>;

  static std::vector<double> distinct_heights(std::span<const DipoleObserver> observers) {
    std::vector<double> heights;
    for (const DipoleObserver& observer : observers) {
      if (std::ranges::find(heights, observer.height.high) == heights.end()) {
        heights.push_back(observer.height.high);
      }
    }
    return heights;
  }

  /// Radius j is at minus Gauss's node j, so that they rise.
  [[nodiscard]] std::vector<DipoleObserver> place_nodes() const {
    const double height = std::max(-std::ranges::min(heights_), std::ranges::max(heights_));
    std::vector<DipoleObserver> nodes;
    for (const double x : legendre_rule().nodes.high) {
      nodes.push_back(
          {dipole_, {job_.observers.front().site.region, centre_ - half_ * x}, {}, {height, 0}});
    }
    return nodes;
  }

  [[nodiscard]] HWY_NOINLINE NodeWeights node_weights(const Stretch& stretch) const {
    NodeWeights weights(heights_.size());
    for (std::size_t h = 0; h < heights_.size(); ++h) {
      const StretchMoments<Single> moments(stretch, job_.body.wavenumber * heights_[h]);
      for (std::size_t j = 0; j < legendre_terms; ++j) {
        const ComplexRow cardinal{legendre_rule().analysis[j], {}};
        weights[h][0].store(j, moments.integral(cardinal, true));
        weights[h][1].store(j, moments.integral(cardinal, false));
      }
    }
    return weights;
  }

  [[nodiscard]] HWY_NOINLINE Sampled sample(const Stretch& stretch) const {
    auto piece = std::make_unique<Piece>();
    piece->stretch = stretch;
    piece->channels.resize(ring_nodes);
    piece->integrals.resize(heights_.size());
    const std::vector<AxialPath::Truncation> truncations = path_.truncations(stretch);
    const std::size_t most =
        std::ranges::max(truncations, {}, &AxialPath::Truncation::orders).orders;
    const StretchLine<Wide> line(stretch);
    std::vector<std::unique_ptr<NodeModes<Wide>>> modes;
    for (std::size_t node = 0; node < legendre_terms; node += Wide::lanes) {
      // Not make_unique, which is compiled without this target's vectors.
      modes.emplace_back(new NodeModes<Wide>(job_.body, layout_, window_ ? &*window_ : nullptr,
                                             line.nodes(node), most));
    }
    const NodeWeights weights = node_weights(stretch);
    for (std::size_t radius = 0; radius < ring_nodes; ++radius) {
      std::vector<std::unique_ptr<RadialTerms<Wide>>> radial;
      radial.reserve(modes.size());
      for (const auto& own : modes) {
        radial.emplace_back(
            new RadialTerms<Wide>(*own, layout_.channels[radius], truncations[radius], false));
      }
      for (RingRows& rows : piece->integrals) {
        rows.resize(radius, truncations[radius].orders);
      }
      for (std::size_t first = 0; first < truncations[radius].orders; first += longest_block) {
        integrate_block(radial, weights, radius, first, *piece);
      }
      ChannelSummary& summary = piece->channels[radius];
      for (const auto& own : radial) {
        own->summarise(job_.log_accuracy, window_ ? window_->shape().leak() : 0, summary);
      }
      // The tails of all the orders add up, and so does their noise.
      summary.roundings *= std::sqrt(static_cast<double>(truncations[radius].orders)) / 4;
      for (std::size_t field = 0; field < 2; ++field) {
        double& tail = summary.tail[field];
        const double noise =
            unmodelled_noise * Wide::unit_roundoff * summary.roundings * summary.size[field];
        tail = tail == 0 ? 0
                         : quadrature_error(tail, tail / piece->before_tails[radius][field],
                                            path_.turn(radius, stretch), noise);
      }
    }
    return piece;
  }

  HWY_NOINLINE void integrate_block(const std::vector<std::unique_ptr<RadialTerms<Wide>>>& radial,
                                    const NodeWeights& weights, std::size_t radius,
                                    std::size_t first, Piece& piece) const {
    constexpr std::size_t vectors = legendre_terms / Wide::lanes;
    std::array<std::array<ModeField<Wide>, vectors>, longest_block> fields;
    for (std::size_t v = 0; v < vectors; ++v) {
      RadialTerms<Wide>::Block terms;
      radial[v]->fill(first, terms);
      for (std::size_t k = 0; k < longest_block; ++k) {
        fields[k][v] = radial[v]->field(terms[k]);
      }
    }
    const std::array last{legendre_rule().tail[0].data(), legendre_rule().before_tail.data()};
    for (std::size_t k = 0; k < longest_block; ++k) {
      const double pairing = first + k == 0 ? 1 : 2;
      for (std::size_t c = 0; c < 6; ++c) {
        std::array<Cx<Wide>, 2> tails{complex_zero<Wide>(), complex_zero<Wide>()};
        for (std::size_t v = 0; v < vectors; ++v) {
          tails = {mul_add(Wide::load(&last[0][v * Wide::lanes]), fields[k][v][c], tails[0]),
                   mul_add(Wide::load(&last[1][v * Wide::lanes]), fields[k][v][c], tails[1])};
        }
        piece.channels[radius].tail[c / 3] += pairing * tail_from(sum_of_lanes(tails[0]));
        piece.before_tails[radius][c / 3] += pairing * tail_from(sum_of_lanes(tails[1]));
        piece.end_sizes[radius][c / 3] += pairing * first_lane(magnitude(fields[k][0][c]));
        for (std::size_t h = 0; h < weights.size(); ++h) {
          const ComplexRow& row = weights[h][dipole_.even_in_z(c) ? 0 : 1];
          Cx<Wide> sum = complex_zero<Wide>();
          for (std::size_t v = 0; v < vectors; ++v) {
            sum = mul_add(row.load<Wide>(v * Wide::lanes), fields[k][v][c], sum);
          }
          const Complex value = pairing * sum_of_lanes(sum);
          piece.integrals[h].row(radius, 2 * c)[first + k] = value.real();
          piece.integrals[h].row(radius, 2 * c + 1)[first + k] = value.imag();
        }
      }
    }
  }

  /// The first polynomial of the tail stands for all of it.
  static double tail_from(Complex first) {
    return legendre_tail * (std::abs(first.real()) + std::abs(first.imag()));
  }

  void keep(const Piece& piece) {
    for (std::size_t h = 0; h < heights_.size(); ++h) {
      totals_[h].add(piece.integrals[h]);
    }
    for (std::size_t radius = 0; radius < ring_nodes; ++radius) {
      add_stretch_errors(node_job_, path_, piece, radius, Wide::unit_roundoff,
                         piece.channels[radius].tail, piece.end_sizes[radius], errors_[radius]);
      orders_ = std::max(orders_, totals_.front().orders(radius));
    }
  }

  /// At or above the error of interpolating, at any angle.
  [[nodiscard]] HWY_NOINLINE FieldPair radial_tail(const RingRows& rows) const {
    std::array<Wide, 2> sums{0.0, 0.0};
    for (const auto& weights : legendre_rule().tail) {
      for (std::size_t m = 0; m < orders_; m += Wide::lanes) {
        const std::array<Wide, RingRows::rows> parts = rows.mixed(weights.data(), m);
        for (std::size_t which = 0; which < parts.size(); ++which) {
          sums[which / 6] = sums[which / 6] + abs(parts[which]);
        }
      }
    }
    return {sum_of_lanes(sums[0]), sum_of_lanes(sums[1])};
  }

  /// Lagrange's polynomials for the radii.
  static std::array<double, ring_nodes> cardinal_weights(double x) {
    std::array<double, legendre_terms> legendre{1, x};
    for (std::size_t k = 1; k + 1 < legendre_terms; ++k) {
      const auto n = static_cast<double>(k);
      legendre[k + 1] = ((2 * n + 1) * x * legendre[k] - n * legendre[k - 1]) / (n + 1);
    }
    std::array<double, ring_nodes> weights{};
    for (std::size_t j = 0; j < ring_nodes; ++j) {
      const auto& row = legendre_rule().analysis[j].high;
      weights[j] = std::transform_reduce(row.begin(), row.end(), legendre.begin(), 0.0);
    }
    return weights;
  }

  [[nodiscard]] HWY_NOINLINE UnitDipoleField interpolate(const DipoleObserver& observer,
                                                         const RingRows& rows) const {
    const std::array<double, ring_nodes> weights =
        cardinal_weights((centre_ - observer.site.rho) / half_);
    const Wide angle = observer.angle.high;
    const Cx<Wide> turn = exact_phasor(Wide::lanes, angle);
    Cx<Wide> phase = unit_phasor(
        Wide::generate([](std::size_t lane) { return static_cast<double>(lane); }) * angle);
    const Cx<Wide> zero = complex_zero<Wide>();
    ModeField<Wide> sums{zero, zero, zero, zero, zero, zero};
    for (std::size_t m = 0; m < orders_; m += Wide::lanes, phase = phase * turn) {
      const std::array<Wide, RingRows::rows> parts = rows.mixed(weights.data(), m);
      for (std::size_t c = 0; c < sums.size(); ++c) {
        sums[c] = mul_add(dipole_.even_in_phi(c) ? phase.re : phase.im,
                          Cx<Wide>{parts[2 * c], parts[2 * c + 1]}, sums[c]);
      }
    }
    UnitDipoleField field;
    for (std::size_t c = 0; c < sums.size(); ++c) {
      field.components[c] = sum_of_lanes(dipole_.even_in_phi(c) ? sums[c] : times_i(sums[c]));
    }
    const double growth = path_.growth(observer);
    for (std::size_t radius = 0; radius < ring_nodes; ++radius) {
      errors_[radius].add_to(field, growth, weights[radius]);
    }
    add_own_field(job_.body, observer, field);
    return field;
  }

  const DipoleJob& job_;
  UnitDipole dipole_;
  double centre_;
  double half_;
  std::vector<double> heights_;
  std::vector<DipoleObserver> nodes_;
  DipoleJob node_job_;
  ObserverLayout layout_;
  AxialPath path_;
  std::optional<WindowWeights<Wide>> window_;
  std::vector<RingRows> totals_;
  std::array<PathErrors, ring_nodes> errors_{};
  std::size_t orders_ = 0;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
