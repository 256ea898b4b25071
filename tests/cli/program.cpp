#include "cli/program.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "text/record.hpp"

namespace creepwave {

std::vector<std::string> Outcome::words(const std::string& column) const {
  text::Record record;
  std::string_view rest = out;
  record.read(rest, ',');
  const auto found = std::find(record.cells.begin(), record.cells.end(), column);
  if (found == record.cells.end()) {
    throw std::runtime_error("no column " + column + " in: " + out.substr(0, 200) + err);
  }
  const std::size_t index = found - record.cells.begin();
  std::vector<std::string> cells;
  while (rest.remove_prefix(record.length), !rest.empty()) {
    record.read(rest, ',');
    cells.emplace_back(record.cell(index));
  }
  return cells;
}

std::vector<double> Outcome::numbers(const std::string& column) const {
  std::vector<double> result;
  for (const std::string& word : words(column)) {
    result.push_back(std::strtod(word.c_str(), nullptr));
  }
  return result;
}

std::vector<Complex> Outcome::complexes(const std::string& prefix) const {
  const std::vector<double> re = numbers(prefix + "re");
  const std::vector<double> im = numbers(prefix + "im");
  std::vector<Complex> result(re.size());
  for (std::size_t i = 0; i < re.size(); ++i) {
    result[i] = {re[i], im[i]};
  }
  return result;
}

void Program::SetUp() {
  folder_ = testing::TempDir() + "creepwave-test-XXXXXX";
  ASSERT_NE(mkdtemp(folder_.data()), nullptr);
  std::filesystem::create_directory(folder_ + "/work");
}

void Program::TearDown() { std::filesystem::remove_all(folder_); }

Outcome Program::shell(const std::string& script) const {
  setenv("SCRATCH", folder_.c_str(), 1);
  setenv("PROGRAM_DIR", PROGRAM_DIR, 1);
  setenv("DATA", TEST_DATA_DIR "/files", 1);
  const std::string whole = "PATH=$PROGRAM_DIR:$PATH; cd \"$SCRATCH/work\" && {\n" + script +
                            "\n} </dev/null >../out 2>../err";
  const int status = std::system(whole.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("../out"),
          read("../err")};
}

testing::AssertionResult Program::refuses(const std::string& words,
                                          std::initializer_list<std::string_view> phrases) const {
  const Outcome outcome = run(words);
  if (outcome.status != 2 || !outcome.out.empty() ||
      std::count(outcome.err.begin(), outcome.err.end(), '\n') != 1) {
    return testing::AssertionFailure() << "status " << outcome.status << ": " << outcome.err;
  }
  return mentions(outcome.err, phrases);
}

void Program::write(const std::string& name, const std::string& content) const {
  std::ofstream(folder_ + "/work/" + name, std::ios::binary) << content;
}

std::string Program::read(const std::string& name) const {
  std::ostringstream content;
  content << std::ifstream(folder_ + "/work/" + name, std::ios::binary).rdbuf();
  return content.str();
}

}  // namespace creepwave
