// Version 1.0 of NumPy's format, holding one structured array with a field for each column.

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

#include "output/format.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

std::u32string code_points(std::string_view utf8) {
  std::u32string result;
  while (!utf8.empty()) {
    const std::size_t length = std::max<std::size_t>(text::utf8_length(utf8), 1);
    char32_t point = static_cast<unsigned char>(utf8[0]) & (length == 1 ? 0xFFU : 0x7FU >> length);
    for (const char c : utf8.substr(1, length - 1)) {
      point = point << 6 | (static_cast<unsigned char>(c) & 0x3FU);
    }
    result += point;
    utf8.remove_prefix(length);
  }
  return result;
}

class NpyFormat : public Format {
 public:
  NpyFormat(const std::vector<Column>& columns, std::size_t rows) {
    constexpr char order = std::endian::native == std::endian::little ? '<' : '>';
    std::string types;
    for (const Column& column : columns) {
      Field field{.integer = column.kind == Column::Kind::integer, .labels = {}};
      std::size_t longest = 1;
      for (const std::string& label : column.labels) {
        longest = std::max(longest, field.labels.emplace_back(code_points(label)).size());
      }
      for (std::u32string& label : field.labels) {
        label.resize(longest);
      }
      const bool is_text = !field.labels.empty();
      field.size = is_text ? longest * sizeof(char32_t) : field.size;
      types += fmt::format("('{}', '{}{}{}'), ", column.name, order,
                           is_text ? 'U' : (field.integer ? 'i' : 'f'), is_text ? longest : 8);
      row_size_ += field.size;
      fields_.push_back(std::move(field));
    }
    dictionary_ =
        fmt::format("{{'descr': [{}], 'fortran_order': False, 'shape': ({},), }}", types, rows);
  }

  [[nodiscard]] std::string header() const override {
    constexpr std::size_t preamble = 10;
    constexpr std::size_t alignment = 64;
    const std::size_t length =
        (preamble + dictionary_.size() + alignment) / alignment * alignment - preamble;
    return fmt::format("{}NUMPY\1{}{}{}{:<{}}\n", '\x93', '\0', static_cast<char>(length & 0xFF),
                       static_cast<char>(length >> 8), dictionary_, length - 1);
  }

  [[nodiscard]] std::size_t longest_row() const override { return row_size_; }

  char* write(std::span<const double> cells, bool /*first_rows*/, char* out) const override {
    for (auto cell = cells.begin(); cell != cells.end();) {
      for (const Field& field : fields_) {
        const double value = *cell++;
        if (!field.labels.empty()) {
          std::memcpy(out, field.labels[static_cast<std::size_t>(value)].data(), field.size);
        } else if (field.integer) {
          const auto whole = static_cast<std::int64_t>(value);
          std::memcpy(out, &whole, sizeof whole);
        } else {
          std::memcpy(out, &value, sizeof value);
        }
        out += field.size;
      }
    }
    return out;
  }

 private:
  struct Field {
    bool integer;
    std::vector<std::u32string> labels;
    std::size_t size = 8;
  };
  std::vector<Field> fields_;
  std::size_t row_size_ = 0;
  std::string dictionary_;
};

}  // namespace

std::unique_ptr<Format> npy_format(const std::vector<Column>& columns, std::size_t rows) {
  return std::make_unique<NpyFormat>(columns, rows);
}

}  // namespace creepwave::cli
