#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace creepwave::cli {

/// A file that takes the place of any old one only at `commit`, so that a run that fails or is
/// interrupted changes nothing. Devices, pipes and "-" (standard output) are written directly.
class OutputFile {
 public:
  /// Throws InputError if it cannot be written.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Does nothing once the reader of a pipe has gone.
  void write(std::string_view bytes);
  void commit();

  [[nodiscard]] bool reader_has_gone() const { return reader_has_gone_; }
  [[nodiscard]] bool is_standard_output() const { return is_standard_output_; }
  [[nodiscard]] bool is_terminal() const;
  /// The columns that a line may take.
  [[nodiscard]] std::size_t width() const;

  /// The absolute path that it will have, past any links; empty for a stream.
  [[nodiscard]] const std::string& target() const { return target_; }

 private:
  void open_draft();
  [[noreturn]] void fail(int error) const;

  std::string name_;
  std::string target_;
  /// The draft's own path, while it has one.
  std::string draft_;
  int descriptor_ = -1;
  bool is_standard_output_ = false;
  bool reader_has_gone_ = false;
};

}  // namespace creepwave::cli
