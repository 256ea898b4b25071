#include <fmt/format.h>

#include <algorithm>

#include "output/format.hpp"

namespace creepwave::cli {
namespace {

/// Version 1, whose rows are the frequency and then each parameter's real and imaginary parts.
class TouchstoneFormat : public Format {
 public:
  TouchstoneFormat(const std::vector<Column>& columns, const Touchstone& touchstone)
      : width_(columns.size()),
        header_(fmt::format("{}# Hz S RI R {}\n", touchstone.comment, touchstone.resistance)) {
    for (const std::string& name : touchstone.parameters) {
      parameters_.push_back(std::ranges::find(columns, name, &Column::name) - columns.begin());
    }
  }

  [[nodiscard]] std::string header() const override { return header_; }

  [[nodiscard]] std::size_t longest_row() const override {
    constexpr std::size_t longest_cell = 25;
    return longest_cell * (1 + 2 * parameters_.size());
  }

  char* write(std::span<const double> cells, bool /*first_rows*/, char* out) const override {
    for (std::size_t row = 0; row < cells.size(); row += width_) {
      // fmt::format_to would compile all of fmt here.
      std::string line = fmt::format("{}", cells[row]);
      for (const std::size_t column : parameters_) {
        line += column == width_
                    ? " 0 0"
                    : fmt::format(" {} {}", cells[row + column], cells[row + column + 1]);
      }
      line += '\n';
      out = std::copy(line.begin(), line.end(), out);
    }
    return out;
  }

 private:
  std::size_t width_;
  std::string header_;
  std::vector<std::size_t> parameters_;
};

}  // namespace

std::unique_ptr<Format> touchstone_format(const std::vector<Column>& columns,
                                          const Touchstone& touchstone) {
  return std::make_unique<TouchstoneFormat>(columns, touchstone);
}

}  // namespace creepwave::cli
