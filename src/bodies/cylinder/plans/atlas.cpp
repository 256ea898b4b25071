#include "bodies/cylinder/plans/atlas.hpp"

#include <algorithm>
#include <utility>

#include "numeric/scratch.hpp"

namespace creepwave {

Atlas::Atlas(double source_phi, std::vector<Sheet> sheets)
    : source_phi_(source_phi), sheets_(std::move(sheets)) {
  std::size_t cells = 1;
  for (Sheet& sheet : sheets_) {
    sheet.first_cell = cells;
    cells += std::size_t{sheet.cells[0]} * sheet.cells[1];
  }
  cell_patches_.resize(cells);
}

void Atlas::add(const Tile& tile, Patch patch) {
  patch_sheets_.push_back(static_cast<std::uint8_t>(tile.sheet));
  patch_methods_.push_back(patch.method);
  patches_.push_back(std::move(patch));
  const Sheet& sheet = sheets_[tile.sheet];
  for (std::size_t row = tile.low[0]; row < tile.high[0]; ++row) {
    std::fill_n(&cell_patches_[sheet.first_cell + row * sheet.cells[1] + tile.low[1]], tile.span(1),
                static_cast<std::uint16_t>(patches_.size()));
  }
}

std::vector<Index> Atlas::evaluate(const Options& options, std::span<const Point> points,
                                   std::span<FieldValue> values) const {
  const std::size_t size = points.size();
  const std::size_t lanes = patch_lanes();
  const std::size_t groups = patches_.size() + 1;
  const std::size_t room = size + lanes;
  const std::size_t stride = room + (lanes - 1) * std::min(groups, size);
  Scratch<double> reals(2 * room + PatchColumns::count(options.components) * stride);
  Scratch<Index> wholes(2 * room + 2 * groups);
  double* const rho = reals.span().data();
  double* const angle = rho + room;
  double* const columns = angle + room;
  Index* const group_of = wholes.span().data();
  Index* const place_of = group_of + room;
  Index* const starts = place_of + room;
  Index* const ends = starts + groups;

  // A counting sort by patch, so that a vector's points share their coefficients.
  locate_points(sheets_, source_phi_, points, rho, angle, group_of);
  std::fill_n(ends, groups, 0);
  for (std::size_t i = 0; i < size; ++i) {
    group_of[i] = cell_patches_[group_of[i]];
    place_of[i] = ends[group_of[i]]++;
  }
  for (Index group = 0, start = 0; group < groups; ++group) {
    starts[group] = start;
    start += static_cast<Index>((ends[group] + lanes - 1) & ~(lanes - 1));
  }
  for (std::size_t i = 0; i < size; ++i) {
    const Index place = place_of[i] += starts[group_of[i]];
    columns[place] = rho[i];
    columns[stride + place] = angle[i];
  }

  std::fill_n(columns + 2 * stride, ends[0], HUGE_VAL);
  for (std::size_t group = 1; group < groups; ++group) {
    if (ends[group] > 0) {
      evaluate_patch(patches_[group - 1], sheets_[patch_sheets_[group]].scale, options.components,
                     {columns + starts[group], stride, ends[group]});
    }
  }

  std::vector<Index> missed;
  const Method* const methods = patch_methods_.data();
  const Options own = options;  // a store to a Method could otherwise change it
  for (Index i = 0; i < size; ++i) {
    const double* const from = columns + place_of[i];
    FieldValue& value = values[i];
    value.axial = {from[0], from[stride]};
    value.rel_err = from[2 * stride];
    value.method = methods[group_of[i]];
    if (own.components) {
      value.radial = {from[3 * stride], from[4 * stride]};
      value.azimuthal = {from[5 * stride], from[6 * stride]};
      mark_transverse(value);
    } else {
      value.radial = value.azimuthal = 0;
    }
    if (!(from[2 * stride] <= own.tolerance)) [[unlikely]] {
      missed.push_back(Index{i});
    }
  }
  return missed;
}

}  // namespace creepwave
