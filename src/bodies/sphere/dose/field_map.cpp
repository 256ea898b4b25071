#include "bodies/sphere/dose/field_map.hpp"

#include <fmt/format.h>

#include "numeric/dual.hpp"
#include "numeric/gauss_rule.hpp"
#include "numeric/parallel.hpp"
#include "text/number.hpp"

namespace creepwave::sphere {
namespace {

using Eigen::Index;

/// Turns values at Gauss's nodes into Legendre's coefficients, when it stands to their right.
Eigen::Map<const RealMatrix> analysis_of(Index nodes) {
  return {gauss_rule(static_cast<std::size_t>(nodes)).analysis.data(), nodes, nodes};
}

const RealMatrix& patch_analysis() {
  static const RealMatrix matrix = [] {
    constexpr auto nodes = static_cast<Index>(patch_nodes);
    return RealMatrix(
        RealMatrix::NullaryExpr(nodes * nodes, nodes * nodes, [](Index place, Index term) {
          return analysis_of(nodes)(place % nodes, term % nodes) *
                 analysis_of(nodes)(place / nodes, term / nodes);
        }));
  }();
  return matrix;
}

}  // namespace

RealMatrix terms_of(const Eigen::VectorXd& values) {
  const Index nodes = values.size() / patch_analysis().rows();
  return real_product(
      inner_products(patch_analysis(), RealMatrix::Map(values.data(), patch_columns, nodes)),
      analysis_of(nodes));
}

Eigen::VectorXd weights_of(const RealMatrix& moments) {
  return real_product(real_product(patch_analysis(), moments),
                      RealMatrix(analysis_of(moments.cols()).transpose()))
      .reshaped();
}

FieldMap::FieldMap(const Scene& scene, bool is_surface, const Effort& effort)
    : scene_(scene),
      is_surface_(is_surface),
      effort_(effort),
      patches_(local_axes(scene.emitters.front().place)) {
  constexpr int most_rounds = 10;
  const double surface = scene.tissue.surface();
  panels_ = is_surface ? std::vector{Panel(scene.tissue.first_region(), surface, surface, 1)}
                       : panels_for(scene, effort.panel_log_accuracy);
  split_at_features();
  bool is_affordable = can_afford(0);
  if (is_affordable) {
    sample_new_patches();
  }
  for (int round = 0; round < most_rounds && is_affordable; ++round) {
    const std::vector<std::size_t> rough = rough_patches();
    if (rough.empty()) {
      return;
    }
    is_affordable = split(rough);
  }
  if (!is_affordable) {
    throw InputError(
        fmt::format("at {} the exposure would take over a minute or 2 GB to map: an antenna is too "
                    "large for its "
                    "height, or there are too many; a looser tolerance may serve",
                    text::format_frequency(scene.body().frequency)));
  }
}

double FieldMap::gap_to(std::size_t patch, const Feature& feature) const {
  const double radius = length_of(feature.position);
  const double chord = length_of(feature.position - radius * patches_.direction_of({patch, 0, 0}));
  return std::max(0.0, chord - 0.6 * radius * patches_.width(patch)) *
         std::min(1.0, scene_.tissue.surface() / radius);
}

void FieldMap::split_at_features() {
  // Of a patch's width over its distance from a source.
  constexpr double most_aspect = 2.6;
  for (std::size_t patch = 0; patch < patches_.size() && !panels_.empty() && can_afford(0);
       ++patch) {
    if (std::ranges::any_of(scene_.features, [&](const Feature& feature) {
          const double radius = length_of(feature.position);
          double rise = HUGE_VAL;
          for (const Panel& panel : panels_) {
            rise = std::min(rise, std::max({0.0, radius - panel.high, panel.low - radius}));
          }
          return std::min(radius, scene_.tissue.surface()) * patches_.width(patch) >
                 most_aspect * std::hypot(gap_to(patch, feature), rise, feature.softness);
        })) {
      patches_.split(patch);
    }
  }
}

std::vector<std::size_t> FieldMap::rough_patches() const {
  std::vector<double> tails(patches_.size());
  double highest = 0;
  for (std::size_t patch = 0; patch < patches_.size(); ++patch) {
    double mean = 0;
    for (std::size_t p = 0; p < panels_.size() && patches_.is_whole(patch); ++p) {
      const Panel& panel = panels_[p];
      const double share =
          std::pow(std::min(1.0, panel.high * patches_.width(patch) / effort_.side), 2) *
          (is_surface_ ? 1 : std::min(effort_.side, panel.high - panel.low));
      const auto terms =
          blocks_[patch][p].terms.col(0).reshaped(patch_nodes, patch_nodes).cwiseAbs();
      mean += share * terms(0, 0);
      tails[patch] += share * (terms.bottomRows(2).sum() + terms.rightCols(2).sum()) / 2;
    }
    highest = std::max(highest, mean);
  }
  std::vector<std::size_t> rough;
  for (std::size_t patch = 0; patch < tails.size(); ++patch) {
    if (tails[patch] > effort_.roughness * highest) {
      rough.push_back(patch);
    }
  }
  return rough;
}

bool FieldMap::can_afford(std::size_t more) const {
  constexpr double most_seconds = 60;
  constexpr double most_bytes = 2e9;
  const auto columns = static_cast<double>(patch_columns * (patches_.size() + more));
  const auto sets = static_cast<double>(2 * scene_.drives);
  double depths = 0;
  for (const Panel& panel : panels_) {
    depths += static_cast<double>(panel.radii.size());
  }
  // Windows keep most sums to a few hundred degrees, however near the antenna is.
  const double terms = scene_.is_incident ? 10 : scene_.body().smooth_degree + 150;
  return 1.5e-9 * columns * sets * terms * static_cast<double>(scene_.features.size()) <
             most_seconds &&
         0.75 * columns * depths * (16 + 48 * sets * (scene_.has_magnetic_loss ? 2 : 1)) <
             most_bytes;
}

bool FieldMap::split(std::span<const std::size_t> chosen) {
  if (!can_afford(4 * chosen.size())) {
    return false;
  }
  for (const std::size_t patch : chosen) {
    patches_.split(patch);
    blocks_[patch].clear();
  }
  sample_new_patches();
  return true;
}

void FieldMap::sample_new_patches() {
  const std::size_t first = blocks_.size();
  blocks_.resize(patches_.size());
  for_each_job(blocks_.size() - first, effort_.threads, [&](std::size_t job) {
    if (patches_.is_whole(first + job) && !panels_.empty()) {
      sample(first + job);
    }
  });
}

std::array<double, 2> FieldMap::scales_in(std::size_t region) const {
  const double k = scene_.body().wavenumber;
  const Medium medium = scene_.is_incident ? Medium() : scene_.body().media[region];
  if (is_surface_) {
    // A wave that goes straight in then has one part alone.
    const double impedance = std::sqrt(std::abs(medium.permeability / medium.index));
    return {k / (2 * impedance), k * impedance / 2};
  }
  return {k * std::sqrt(k * medium.permittivity.imag()),
          k * std::sqrt(k * medium.permeability.imag())};
}

void FieldMap::store(Vector3 direction, const Panel& panel, std::span<const FieldComponents> fields,
                     const SeriesErrors& errors, Index place, Samples& samples) const {
  const auto [electric, magnetic] = scales_in(panel.region);
  const auto parts = std::ssize(samples.signs);
  const Vector3 first = is_surface_ ? across(direction) : Vector3{};
  const Vector3 second = cross(direction, first);
  for (std::size_t set = 0; set < fields.size(); ++set) {
    const FieldComponents& own = fields[set];
    auto column = (set % 2 == 0 ? samples.values : samples.changes)
                      .col(static_cast<Index>(set / 2))
                      .segment(place * parts, parts);
    if (is_surface_) {
      const ComplexVector e{electric * own[0], electric * own[1], electric * own[2]};
      const ComplexVector h{magnetic * own[3], magnetic * own[4], magnetic * own[5]};
      column << dot(first, e) - dot(second, h), dot(second, e) + dot(first, h),
          dot(first, e) + dot(second, h), dot(second, e) - dot(first, h);
      continue;
    }
    for (Index c = 0; c < parts; ++c) {
      column[c] = (c < 3 ? electric : magnetic) * own[static_cast<std::size_t>(c)];
    }
  }
  samples.errors[place] =
      (is_surface_ ? std::sqrt(2) : 1) * (electric * errors.whole(0) + magnetic * errors.whole(1));
}

void FieldMap::sample(std::size_t patch) {
  const std::vector<Vector3> directions = patches_.columns(patch);
  std::vector<std::vector<double>> radii(scene_.body().media.size());
  std::size_t depths = 0;
  for (const Panel& panel : panels_) {
    radii[panel.region].insert(radii[panel.region].end(), panel.radii.begin(), panel.radii.end());
    depths += panel.radii.size();
  }
  std::vector<Ends> ends;
  for (std::size_t region = 0; region < radii.size(); ++region) {
    if (!radii[region].empty()) {
      ends.push_back({region, radii[region]});
    }
  }
  const std::size_t sets = 2 * scene_.drives;
  ColumnFields sums = scene_.is_incident
                          ? ColumnFields{std::vector<FieldComponents>(patch_columns * sets),
                                         std::vector<SeriesErrors>(patch_columns)}
                          : sum_columns(scene_.spectra, {scene_.groups, directions, ends, false,
                                                         SeriesEffort::of(effort_.log_accuracy)});
  const std::vector<double> signs = is_surface_
                                        ? std::vector<double>{1, 1, -1, -1}
                                        : std::vector<double>(scene_.has_magnetic_loss ? 6 : 3, 1);
  std::size_t first = 0;
  for (const Panel& panel : panels_) {
    Block& block = blocks_[patch].emplace_back();
    const auto places = static_cast<Index>(patch_columns * panel.radii.size());
    block.samples = Samples(signs, places, static_cast<Index>(scene_.drives));
    if (std::ranges::any_of(scene_.features, [&](const Feature& feature) {
          const double radius = length_of(feature.position);
          // Wires have cells between their nodes too.
          return feature.reach > 0 && std::max({gap_to(patch, feature) / 2, radius - panel.high,
                                                panel.low - radius}) < 3 * feature.reach;
        })) {
      block.scattered.resize(6 * places, static_cast<Index>(sets));
    }
    for (Index place = 0; place < places; ++place) {
      const std::size_t column = static_cast<std::size_t>(place) % patch_columns;
      const std::size_t node = static_cast<std::size_t>(place) / patch_columns;
      const std::size_t index = column * depths + first + node;
      const std::span<FieldComponents> fields(&sums.fields[index * sets], sets);
      if (block.scattered.size() > 0) {
        block.scattered.middleRows(6 * place, 6) =
            ComplexMatrix::Map(fields.front().data(), 6, static_cast<Index>(sets));
      }
      for (const Emitter& emitter : scene_.emitters) {
        if (scene_.is_in(emitter, panel.region)) {
          scene_.add_own_wave(emitter, panel.radii[node] * directions[column], true, fields);
        }
      }
      store(directions[column], panel, fields, sums.errors[index], place, block.samples);
    }
    block.terms = terms_of(block.samples.trace());
    first += panel.radii.size();
  }
}

void FieldMap::scattered_at(Vector3 position, std::span<FieldComponents> fields) const {
  const double radius = length_of(position);
  const auto panel = std::ranges::min_element(
      panels_, {}, [&](const Panel& own) { return std::max(radius - own.high, own.low - radius); });
  const Patches::Spot spot = patches_.locate(position);
  const ComplexMatrix& values =
      blocks_[spot.patch][static_cast<std::size_t>(panel - panels_.begin())].scattered;
  if (values.size() == 0) {
    throw ConvergenceError("the map of an implant's exposure lacks a part of its surroundings");
  }
  // Lagrange's polynomials along each axis.
  const auto weights_at = [](double x, std::size_t nodes) {
    std::array<double, most_panel_nodes> legendre{};
    std::array<double, most_panel_nodes> weights{};
    legendre_values(x, legendre);
    const std::vector<double>& analysis = gauss_rule(nodes).analysis;
    for (std::size_t k = 0; k < nodes * nodes; ++k) {
      weights[k % nodes] += legendre[k / nodes] * analysis[k];
    }
    return weights;
  };
  const std::array weights{
      weights_at(spot.x, patch_nodes), weights_at(spot.y, patch_nodes),
      weights_at((2 * radius - panel->low - panel->high) / (panel->high - panel->low),
                 panel->radii.size())};
  const std::size_t parts = scene_.has_magnetic_loss ? 6 : 3;
  for (std::size_t set = 0; set < fields.size(); ++set) {
    FieldComponents sum{};
    const Complex* own = &values(0, static_cast<Index>(set));
    for (std::size_t line = 0; line < patch_nodes * panel->radii.size(); ++line) {
      const double weight = weights[1][line % patch_nodes] * weights[2][line / patch_nodes];
      for (std::size_t k = 0; k < patch_nodes; ++k, own += 6) {
        for (std::size_t c = 0; c < parts; ++c) {
          sum[c] += (weight * weights[0][k]) * own[c];
        }
      }
    }
    fields[set] = sum;
  }
}

}  // namespace creepwave::sphere
