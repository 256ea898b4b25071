// The integrals over a cell of 1 / R, R and the normal field, from a point on it or close to it.
// Each line of one t has the sinh rule of Johnston and Elliott (Int. J. Numer. Meth. Eng. 62, 2005,
// p. 564) about its own nearest point, and the lines have that rule too. A lane holds a line.

#if defined(CREEPWAVE_NEAR_WEIGHTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_NEAR_WEIGHTS_INL
#undef CREEPWAVE_NEAR_WEIGHTS_INL
#else
#define CREEPWAVE_NEAR_WEIGHTS_INL
#endif

#include <numeric>

#include "antennas/board/integrals/unknowns.hpp"
#include "numeric/elementary-inl.hpp"
#include "numeric/gauss_rule.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// 1 / R, R, and the normal field times the area.
inline constexpr std::size_t static_kernels = 3;

class NearWeights {
 public:
  static constexpr std::size_t most_nodes = board::most_order + 3;

  NearWeights(const board::Cell& cell, board::Counts counts, double log_accuracy)
      : cell_(cell),
        log_accuracy_(log_accuracy),
        counts_{static_cast<std::size_t>(counts[0]), static_cast<std::size_t>(counts[1])},
        normal_(cell.normal()),
        axes_{(1 / length_of(cell.step_of(0))) * cell.step_of(0), {}} {
    axes_[1] = cross(normal_, axes_[0]);
    steps_ = {flat(cell.step_of(0)), flat(cell.step_of(2)),
              flat(cell.step_of(1) - cell.step_of(0))};
    for (std::size_t side = 0; side < 4; ++side) {
      const auto& [linear, square, cubic] = cell.warps[side].terms;
      bends_[side / 2] =
          std::max({bends_[side / 2], 2 * std::abs(square), std::abs(2 * square + 6 * cubic)});
    }
  }

  /// By kernel and then by node of the cell's own rule: what stands for the kernel there. `own` is
  /// the s and t of a point that is on the cell.
  void find(Vector3 point, const std::array<double, 2>* own, double* weights) {
    target_ = flat(point - cell_.corners[0]);
    height_ = own != nullptr ? 0 : dot(point - cell_.corners[0], normal_);
    lay_lines(point, own);
    std::array<double, static_kernels * most_nodes * most_nodes> moments;
    std::fill_n(moments.begin(), static_kernels * counts_[0] * counts_[1], 0.0);
    for (std::size_t first = 0; first < lines_.size(); first += Wide::lanes) {
      add_lines(first, moments.data());
    }
    for (std::size_t kernel = 0; kernel < static_kernels; ++kernel) {
      at_nodes(&moments[kernel * counts_[0] * counts_[1]],
               &weights[kernel * counts_[0] * counts_[1]]);
    }
  }

 private:
  using Polynomials = std::array<Wide, most_nodes>;

  /// From the target, and the derivative of that by s.
  struct Along {
    Wide x, y, dx, dy, area;
  };
  /// The warps of a line, as polynomials in s.
  struct Line {
    std::array<Wide, 3> u;
    Wide v, v_slope;
    Wide v_by_t, v_slope_by_t;
  };
  /// Where the integral along a line is singular, as a function of t.
  struct Peak {
    double t;
    double width;
  };

  [[nodiscard]] board::Point2 flat(Vector3 offset) const {
    return {dot(offset, axes_[0]), dot(offset, axes_[1])};
  }

  /// The step of a parameter that moves a point by `distance`, even where a warp has no slope.
  template <class T>
  [[nodiscard]] HWY_INLINE T step_for(T distance, T speed, std::size_t direction) const {
    using std::sqrt;
    return 2.0 * distance /
           (speed + sqrt(speed * speed + (2 * bends_[direction] * lengths_[direction]) * distance) +
            distance);
  }

  [[nodiscard]] std::size_t nodes_for(double range, std::size_t count) const {
    return static_cast<std::size_t>(log_accuracy_ * (0.34 + 0.12 * range) +
                                    0.6 * static_cast<double>(count));
  }

  void lay_lines(Vector3 point, const std::array<double, 2>* own) {
    const auto peak_at = [&](Vector3 nearest, std::array<double, 2> place) {
      const board::Cell::Mapped mapped = cell_.at(place[0], place[1]);
      // On the cell the singularity is a logarithm, which needs no more than this.
      const double least = 3e-3 * std::min(length_of(mapped.along[0]), length_of(mapped.along[1]));
      return Peak{place[1],
                  step_for(std::max({length_of(nearest - point), least, 1e-6 * lengths_[1]}),
                           length_of(mapped.along[1]), 1)};
    };
    const Vector3 nearest = own != nullptr ? point : shape_.nearest_to(point);
    peaks_.assign(1, peak_at(nearest, own != nullptr ? *own : cell_.parameters_of(nearest)));
    // In a skew cell the lines' ends pass the point at other values of t.
    for (std::size_t side = 2; side < 4; ++side) {
      const Vector3 start = cell_.corners[side - 2];
      const double share = share_nearest(start - point, cell_.step_of(side));
      const Peak peak = peak_at(start + share * cell_.step_of(side),
                                {static_cast<double>(side - 2), cell_.warps[side].inverse(share)});
      const auto hides = [&](const Peak& other) { return std::abs(other.t - peak.t) < peak.width; };
      if (peak.width < 0.3 && std::ranges::none_of(peaks_, hides)) {
        peaks_.push_back(peak);
      }
    }
    std::ranges::sort(peaks_, {}, &Peak::t);
    lines_.clear();
    for (std::size_t k = 0; k < peaks_.size(); ++k) {
      lay_lines_from(peaks_[k], k == 0 ? 0 : (peaks_[k - 1].t + peaks_[k].t) / 2);
      lay_lines_from(peaks_[k], k + 1 == peaks_.size() ? 1 : (peaks_[k].t + peaks_[k + 1].t) / 2);
    }
    while (lines_.size() % Wide::lanes != 0) {
      lines_.push_back({lines_.back()[0], 0});
    }
  }

  void lay_lines_from(Peak peak, double end) {
    const double range = std::asinh((end - peak.t) / peak.width);
    const GaussRule& rule =
        gauss_rule(std::abs(range) < 0.05 ? 1 : nodes_for(std::abs(range), counts_[1]));
    for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
      const double rise = std::exp(range * (1 + rule.nodes[k]) / 2);
      lines_.push_back({peak.t + peak.width * (rise - 1 / rise) / 2,
                        peak.width * (rise + 1 / rise) * std::abs(range) * rule.weights[k] / 4});
    }
  }

  [[nodiscard]] HWY_INLINE Line line_at(Wide t) const {
    const auto value = [&](const board::Warp& warp) HWY_ATTR {
      return t * (warp.terms[0] + t * (warp.terms[1] + t * warp.terms[2]));
    };
    const auto slope = [&](const board::Warp& warp) HWY_ATTR {
      return warp.terms[0] + t * (2 * warp.terms[1] + t * (3 * warp.terms[2]));
    };
    const auto& warps = cell_.warps;
    Line line{{},
              value(warps[2]),
              value(warps[3]) - value(warps[2]),
              slope(warps[2]),
              slope(warps[3]) - slope(warps[2])};
    for (std::size_t k = 0; k < 3; ++k) {
      line.u[k] = warps[0].terms[k] + t * (warps[1].terms[k] - warps[0].terms[k]);
    }
    return line;
  }

  /// As Cell::at.
  [[nodiscard]] HWY_INLINE Along along(const Line& line, Wide s) const {
    const Wide u = s * mul_add(s, mul_add(s, line.u[2], line.u[1]), line.u[0]);
    const Wide v = mul_add(s, line.v_slope, line.v);
    const Wide u_by_s = mul_add(s, mul_add(s, 3.0 * line.u[2], 2.0 * line.u[1]), line.u[0]);
    const auto term = [&](std::size_t k) HWY_ATTR {
      return Wide(cell_.warps[1].terms[k] - cell_.warps[0].terms[k]);
    };
    const Wide u_by_t = s * mul_add(s, mul_add(s, term(2), term(1)), term(0));
    const auto& [first, second, twist] = steps_;
    const Wide by_u_x = mul_add(v, Wide(twist.x), Wide(first.x));
    const Wide by_u_y = mul_add(v, Wide(twist.y), Wide(first.y));
    const Wide by_v_x = mul_add(u, Wide(twist.x), Wide(second.x));
    const Wide by_v_y = mul_add(u, Wide(twist.y), Wide(second.y));
    return {mul_add(u, by_u_x, mul_sub(v, Wide(second.x), Wide(target_.x))),
            mul_add(u, by_u_y, mul_sub(v, Wide(second.y), Wide(target_.y))),
            mul_add(u_by_s, by_u_x, line.v_slope * by_v_x),
            mul_add(u_by_s, by_u_y, line.v_slope * by_v_y),
            mul_sub(by_u_x, by_v_y, by_u_y * by_v_x) *
                mul_sub(u_by_s, mul_add(s, line.v_slope_by_t, line.v_by_t), u_by_t * line.v_slope)};
  }

  /// Powers of 2 x - 1.
  HWY_INLINE static void powers(Wide x, Wide first, std::size_t count, Polynomials& values) {
    const Wide centred = mul_sub(x, Wide(2.0), Wide(1.0));
    values[0] = first;
    for (std::size_t k = 1; k < count; ++k) {
      values[k] = values[k - 1] * centred;
    }
  }

  HWY_NOINLINE void add_lines(std::size_t first, double* moments) const {
    const Wide t = Wide::generate([&](std::size_t lane) { return lines_[first + lane][0]; });
    const Line line = line_at(t);
    Wide centre = 0.5;
    double step = 0.25;
    for (int halving = 0; halving < 13; ++halving, step /= 2) {
      const Along own = along(line, centre);
      centre =
          centre + select(mul_add(own.x, own.dx, own.y * own.dy) < 0.0, Wide(step), Wide(-step));
    }
    const Along nearest = along(line, centre);
    const Wide squared_height = height_ * height_;
    const Wide width =
        step_for(sqrt(mul_add(nearest.x, nearest.x, mul_add(nearest.y, nearest.y, squared_height))),
                 sqrt(mul_add(nearest.dx, nearest.dx, nearest.dy * nearest.dy)), 0);
    std::array<Polynomials, static_kernels> sums;
    for (Polynomials& own : sums) {
      std::fill_n(own.begin(), counts_[0], Wide(0.0));
    }
    Polynomials values;
    for (const double side : {-1.0, 1.0}) {
      const Wide reach = (side < 0 ? centre : 1.0 - centre) / width;
      const Wide range = log(reach + sqrt(mul_add(reach, reach, Wide(1.0))));
      const double most = largest(range);
      const GaussRule& rule = gauss_rule(most < 0.05 ? 1 : nodes_for(most, counts_[0]));
      for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
        const Wide rise = exp(range * ((1 + rule.nodes[k]) / 2));
        const Wide fall = 1.0 / rise;
        const Wide s = mul_add(width * (side / 2), rise - fall, centre);
        const Along own = along(line, s);
        const Wide square = mul_add(own.x, own.x, mul_add(own.y, own.y, squared_height));
        const Wide inverse = 1.0 / sqrt(square);
        const Wide ratio = own.area * inverse * inverse;
        powers(s, inverse * width * (rise + fall) * range * (rule.weights[k] / 4), counts_[0],
               values);
        for (std::size_t i = 0; i < counts_[0]; ++i) {
          sums[0][i] = sums[0][i] + values[i];
          sums[1][i] = mul_add(values[i], square, sums[1][i]);
          sums[2][i] = mul_add(values[i], ratio, sums[2][i]);
        }
      }
    }
    powers(t, Wide::generate([&](std::size_t lane) { return lines_[first + lane][1]; }), counts_[1],
           values);
    for (std::size_t kernel = 0; kernel < static_kernels; ++kernel) {
      const double factor = kernel == 2 ? -height_ : 1;
      for (std::size_t j = 0; j < counts_[1] && factor != 0; ++j) {
        for (std::size_t i = 0; i < counts_[0]; ++i) {
          moments[(kernel * counts_[1] + j) * counts_[0] + i] +=
              factor * hn::GetLane(hn::SumOfLanes(Wide::Tag(), (sums[kernel][i] * values[j]).raw));
        }
      }
    }
  }

  /// From the moments against the powers, to those against Lagrange's polynomials, each over its
  /// node's weight.
  void at_nodes(const double* moments, double* weights) const {
    std::array<double, most_nodes * most_nodes> halfway;
    const auto [along_s, along_t] = counts_;
    for (std::size_t k = 0; k < along_s * along_t; ++k) {
      halfway[k] =
          std::inner_product(moments + k / along_s * along_s, moments + (k / along_s + 1) * along_s,
                             &lagrange_[0](0, static_cast<Eigen::Index>(k % along_s)), 0.0);
    }
    for (std::size_t k = 0; k < along_s * along_t; ++k) {
      weights[k] = 0;
      for (std::size_t j = 0; j < along_t; ++j) {
        weights[k] +=
            halfway[j * along_s + k % along_s] *
            lagrange_[1](static_cast<Eigen::Index>(j), static_cast<Eigen::Index>(k / along_s));
      }
    }
  }

  /// By power and then by node.
  static RealMatrix lagrange_by_powers(std::size_t count) {
    const GaussRule& rule = gauss_rule(count);
    const auto size = static_cast<Eigen::Index>(count);
    RealMatrix found = RealMatrix::Zero(size, size);
    for (std::size_t node = 0; node < count; ++node) {
      auto own = found.col(static_cast<Eigen::Index>(node));
      own[0] = 2 / rule.weights[node];
      for (std::size_t other = 0; other < count; ++other) {
        for (Eigen::Index k = size - 1; k >= 0 && other != node; --k) {
          own[k] = ((k > 0 ? own[k - 1] : 0) - rule.nodes[other] * own[k]) /
                   (rule.nodes[node] - rule.nodes[other]);
        }
      }
    }
    return found;
  }

  const board::Cell& cell_;
  double log_accuracy_;
  board::CellShape shape_{cell_};
  std::array<std::size_t, 2> counts_;
  Vector3 normal_;
  std::array<Vector3, 2> axes_;
  /// In the cell's plane: its sides at its first corner, and its twist.
  std::array<board::Point2, 3> steps_;
  std::array<double, 2> lengths_{cell_.length(0), cell_.length(1)};
  /// The most of its warps' second derivatives.
  std::array<double, 2> bends_{};
  std::array<RealMatrix, 2> lagrange_{lagrange_by_powers(counts_[0]),
                                      lagrange_by_powers(counts_[1])};
  board::Point2 target_;
  double height_ = 0;
  std::vector<Peak> peaks_;
  /// Each one's t, and its weight.
  std::vector<std::array<double, 2>> lines_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
