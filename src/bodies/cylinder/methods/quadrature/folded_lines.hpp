#pragma once

#include <array>
#include <span>
#include <vector>

#include "bodies/cylinder/methods/quadrature/current_layout.hpp"

namespace creepwave {

/// Elements that differ only in z share the sum over the orders.
struct ElementLine {
  Site site;
  double phi;
  std::array<double, 3> direction;

  bool operator==(const ElementLine&) const = default;
};

/// Elements by their lines, whose angles count from a `mirror`. The elements must outlive it.
struct LinedElements {
  std::span<const CurrentElement> elements;
  std::vector<ElementLine> lines;
  std::vector<std::size_t> line_of;

  LinedElements(std::span<const CurrentElement> placed, double mirror);

  /// Whether it is one line after another, each with elements at the same few heights.
  [[nodiscard]] bool is_grid() const;
};

struct LineRange {
  std::size_t first;
  std::size_t end;
};

/// Lines as sums of fewer, by the cylinder's two mirrors. One at a negative angle is the image of
/// one at a positive angle. And one may be split into a part along z and a part across it, which a
/// mirror in z only keeps or turns over.
class FoldedLines {
 public:
  struct Part {
    std::size_t line = 0;
    /// Of the waves that are even in phi, and of those that are odd.
    double even = 0;
    double odd = 0;
  };

  FoldedLines(std::span<const ElementLine> lines, bool splits);

  [[nodiscard]] const std::vector<ElementLine>& lines() const { return lines_; }
  /// The least that holds all those within a radius, and one line at least.
  [[nodiscard]] LineRange lines_below(double rho) const;
  /// Of one of those given.
  [[nodiscard]] std::span<const Part> parts_of(std::size_t line) const {
    return std::span(parts_).subspan(first_parts_[line],
                                     first_parts_[line + 1] - first_parts_[line]);
  }
  /// If they are split: 1 along z, and -1 across it.
  [[nodiscard]] double parity(std::size_t line) const {
    return lines_[line].direction[2] != 0 ? 1 : -1;
  }

 private:
  void add_part(ElementLine line);

  double widest_ = 0;
  std::vector<ElementLine> lines_;
  std::vector<Part> parts_;
  std::vector<std::size_t> first_parts_{0};
};

}  // namespace creepwave
