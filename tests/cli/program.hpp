#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "creepwave/types.hpp"
#include "text/refusal.hpp"

namespace creepwave {

using Numbers = std::vector<double>;
using Words = std::vector<std::string>;

struct Outcome {
  /// 128 and the signal, if one ended it.
  int status = 0;
  std::string out;
  std::string err;

  /// A column of the CSV on standard output.
  [[nodiscard]] std::vector<std::string> words(const std::string& column) const;
  [[nodiscard]] std::vector<double> numbers(const std::string& column) const;
  /// From the columns `prefix` + "re" and `prefix` + "im".
  [[nodiscard]] std::vector<Complex> complexes(const std::string& prefix = "") const;
};

/// The body and source of the paper's Table 1.
#define TABLE_1 "--freq 3GHz --radius 16cm --material eps=40,sigma=2 --source 17cm "

/// Runs the real program as a user would, from a shell in an empty folder.
class Program : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  /// `creepwave` in `script` is the program, and $DATA the tests' files.
  [[nodiscard]] Outcome shell(const std::string& script) const;
  [[nodiscard]] Outcome run(const std::string& words) const { return shell("creepwave " + words); }

  /// Whether `words` get status 2, nothing on standard output, and one line with the `phrases`.
  [[nodiscard]] testing::AssertionResult refuses(
      const std::string& words, std::initializer_list<std::string_view> phrases) const;

  void write(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  /// Every name in the folder, hidden ones too, each on a line.
  [[nodiscard]] std::string listing() const { return shell("LC_ALL=C ls -A").out; }

 private:
  std::string folder_;
};

}  // namespace creepwave
