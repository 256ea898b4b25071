// Ai is known on a grid over the sector 0 <= arg t <= 2 pi / 3, where it has no zeros, and one
// Taylor step reaches any point from there.

#include "special/airy.hpp"

#include <array>
#include <numbers>
#include <vector>

#include "special/order_kernels.hpp"

namespace creepwave {
namespace {

constexpr double grid_spacing = 0.5;
constexpr int last_node = static_cast<int>(most_airy_argument / grid_spacing) + 1;
constexpr int first_column = -last_node / 2 - 1;

std::size_t node_index(int column, int row) {
  const int index = (column - first_column) * (last_node + 1) + row;
  return static_cast<std::size_t>(index);
}

AiryWave stepped(const AiryWave& wave, Complex from, Complex by) {
  std::array<AiryStep, 2> steps{{{wave.value, wave.derivative, from, by}}};
  step_airy(steps, 26);
  return {steps[0].value, steps[0].derivative};
}

/// Ai grows leftward along the positive axis and upward from the whole axis, so those steps are
/// stable, and any start far to the right soon becomes a multiple of it.
std::vector<AiryWave> make_grid() {
  constexpr double ai_at_zero = 0.35502805388781723926;  // DLMF 9.2.3
  std::vector<AiryWave> grid(node_index(last_node + 1, 0));
  AiryWave wave{1, 0};
  for (int column = last_node + 14; column >= first_column; --column) {
    wave = stepped(wave, (column + 1) * grid_spacing, -grid_spacing);
    if (column <= last_node) {
      grid[node_index(column, 0)] = wave;
    }
  }
  const double scale = ai_at_zero / grid[node_index(0, 0)].value.real();
  for (int column = first_column; column <= last_node; ++column) {
    wave = grid[node_index(column, 0)];
    for (int row = 0; row <= last_node; ++row) {
      grid[node_index(column, row)] = {scale * wave.value, scale * wave.derivative};
      wave = stepped(wave, grid_spacing * Complex(column, row), {0, grid_spacing});
    }
  }
  return grid;
}

AiryStep from_nearest_node(Complex t) {
  static const std::vector<AiryWave> grid = make_grid();
  const auto column = static_cast<int>(std::lrint(t.real() / grid_spacing));
  const auto row = static_cast<int>(std::lrint(std::abs(t.imag()) / grid_spacing));
  const AiryWave& wave = grid[node_index(column, row)];
  const double side = std::copysign(1.0, t.imag());
  const auto mirrored = [side](Complex a) { return Complex(a.real(), side * a.imag()); };
  const Complex node = mirrored({column * grid_spacing, row * grid_spacing});
  return {mirrored(wave.value), mirrored(wave.derivative), node, t - node};
}

AiryWave combined(double a, const AiryWave& f, double b, const AiryWave& g) {
  return {a * f.value + b * g.value, a * f.derivative + b * g.derivative};
}

}  // namespace

AiryWaves airy_waves(Complex t, Accuracy accuracy) {
  // Of the three turned arguments, two are in the sector or its mirror image.
  const Complex turn(-0.5, std::copysign(std::numbers::sqrt3 / 2, -t.imag()));
  const bool oscillating = std::abs(t.imag()) < -std::numbers::sqrt3 * t.real();
  std::array<AiryStep, 2> steps{from_nearest_node(times(t, turn)),
                                from_nearest_node(oscillating ? over(t, turn) : t)};
  step_airy(steps, accuracy == Accuracy::full ? 19 : 10);

  const auto travelling = [](const AiryStep& ai, Complex by) {
    return AiryWave{-2.0 * times(by, ai.value), -2.0 * times(std::conj(by), ai.derivative)};
  };
  const AiryWave first = travelling(steps[0], turn);
  AiryWave regular{steps[1].value, steps[1].derivative};
  const AiryWave second =
      oscillating ? travelling(steps[1], std::conj(turn)) : combined(2, regular, -1, first);
  regular = oscillating ? combined(0.5, first, 0.5, second) : regular;
  return turn.imag() > 0 ? AiryWaves{regular, first, second} : AiryWaves{regular, second, first};
}

}  // namespace creepwave
