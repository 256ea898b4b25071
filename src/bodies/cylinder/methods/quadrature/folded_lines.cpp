#include "bodies/cylinder/methods/quadrature/folded_lines.hpp"

#include <algorithm>
#include <cmath>

namespace creepwave {

LinedElements::LinedElements(std::span<const CurrentElement> placed, double mirror)
    : elements(placed) {
  for (const CurrentElement& element : placed) {
    line_of.push_back(place_among(lines, {element.site, element.phi - mirror, element.direction}));
  }
}

bool LinedElements::is_grid() const {
  const std::size_t along = elements.size() / lines.size();
  for (std::size_t k = 0; k < elements.size(); ++k) {
    if (line_of[k] != k / along || elements[k].z != elements[k % along].z) {
      return false;
    }
  }
  return (lines.size() > 4 || lines.size() == 1) && along > 2;
}

FoldedLines::FoldedLines(std::span<const ElementLine> lines, bool splits) {
  for (const ElementLine& line : lines) {
    widest_ = std::max(widest_, std::abs(line.phi));
  }
  for (const auto& [site, phi, direction] : lines) {
    if (splits) {
      add_part({site, phi, {direction[0], direction[1], 0}});
      add_part({site, phi, {0, 0, direction[2]}});
    } else {
      add_part({site, phi, direction});
    }
    first_parts_.push_back(parts_.size());
  }
}

LineRange FoldedLines::lines_below(double rho) const {
  LineRange range{0, lines_.size()};
  while (range.first + 1 < range.end && lines_[range.first].site.rho > rho) {
    ++range.first;
  }
  while (range.first + 1 < range.end && lines_[range.end - 1].site.rho > rho) {
    --range.end;
  }
  return range;
}

void FoldedLines::add_part(ElementLine line) {
  std::array<double, 3>& direction = line.direction;
  const double side = line.phi < 0 ? -1 : 1;
  line.phi *= side;
  direction[1] *= side;
  const double length = std::hypot(direction[0], direction[1], direction[2]);
  if (length <= image_rounding) {
    return;
  }
  for (std::size_t k = 0; k < lines_.size(); ++k) {
    const ElementLine& known = lines_[k];
    if (std::abs(known.phi - line.phi) > image_rounding * widest_ ||
        !is_same_radius(known.site, line.site)) {
      continue;
    }
    const auto& [x, y, z] = known.direction;
    const double along = x * direction[0] + y * direction[1] + z * direction[2];
    if (std::hypot(direction[0] - along * x, direction[1] - along * y, direction[2] - along * z) <=
        image_rounding) {
      return parts_.push_back({k, along, side * along});
    }
  }
  for (double& component : direction) {
    component /= length;
  }
  parts_.push_back({lines_.size(), length, side * length});
  lines_.push_back(line);
}

}  // namespace creepwave
