#include <fmt/format.h>

#include <algorithm>

#include "output/format.hpp"

namespace creepwave::cli {
namespace {

/// Version 1, whose two-port rows are the frequency, S11, S21, S12 and S22.
class TouchstoneFormat : public Format {
 public:
  explicit TouchstoneFormat(const std::vector<Column>& columns)
      : width_(columns.size()),
        s21_(std::ranges::find(columns, "s21_re", &Column::name) - columns.begin()) {}

  [[nodiscard]] std::string header() const override {
    return "! creepwave: port 1 is the transmitter and port 2 the receiver, with exp(+j w t).\n"
           "! Each antenna is lossless and matched to its port at every frequency.\n"
           "# Hz S RI R 50\n";
  }

  [[nodiscard]] std::size_t longest_row() const override { return 160; }

  char* write(std::span<const double> cells, bool /*first_rows*/, char* out) const override {
    for (std::size_t row = 0; row < cells.size(); row += width_) {
      // fmt::format_to would compile all of fmt here.
      const std::string line = fmt::format("{0} 0 0 {1} {2} {1} {2} 0 0\n", cells[row],
                                           cells[row + s21_], cells[row + s21_ + 1]);
      out = std::copy(line.begin(), line.end(), out);
    }
    return out;
  }

 private:
  std::size_t width_;
  std::size_t s21_;
};

}  // namespace

std::unique_ptr<Format> touchstone_format(const std::vector<Column>& columns) {
  return std::make_unique<TouchstoneFormat>(columns);
}

}  // namespace creepwave::cli
