#include "output/report.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <utility>

#include "options/scenario.hpp"
#include "output/terminal.hpp"
#include "plot/gnuplot.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

constexpr double most_rows = 1e9;
constexpr std::size_t most_plotted_rows = 20'000'000;
constexpr std::size_t chunk_rows = 2048;

std::size_t count_rows(std::initializer_list<std::size_t> shape) {
  double rows = 1;
  for (const std::size_t size : shape) {
    rows *= static_cast<double>(size);
  }
  if (rows > most_rows) {
    throw InputError(fmt::format(
        "these ranges make {:.10g} rows, and the limit is 1e9; lower their counts", rows));
  }
  return static_cast<std::size_t>(rows);
}

bool is_same_file(const std::string& one, const std::string& other) {
  struct stat a {};
  struct stat b {};
  return stat(one.c_str(), &a) == 0 && stat(other.c_str(), &b) == 0 && a.st_dev == b.st_dev &&
         a.st_ino == b.st_ino;
}

/// Opens the file of the option `name`, which must be none of the run's other files.
std::unique_ptr<OutputFile> open_output(const Arguments& arguments, std::string_view name,
                                        std::initializer_list<const OutputFile*> opened) {
  auto file = arguments.read(
      name, [](const std::string& path) { return std::make_unique<OutputFile>(path); });
  const std::string& target = file->target();
  for (const OptionSpec& spec : arguments.specs()) {
    for (const std::string& value : arguments.all(spec.name)) {
      if (spec.refers != Refers::output_file && is_same_file(target, named_file(spec, value))) {
        arguments.refuse(name, fmt::format("it would overwrite the input {}; choose another name",
                                           text::quote(value)));
      }
    }
  }
  for (const OutputFile* other : opened) {
    if (other != nullptr && other->target() == target &&
        (!target.empty() || (other->is_standard_output() && file->is_standard_output()))) {
      arguments.refuse(name, "another of this run's outputs goes there; choose another name");
    }
  }
  return file;
}

}  // namespace

OptionGroup file_options() {
  const auto file = [](std::string_view name, std::string_view help, Refers refers) {
    return OptionSpec{.name = name, .value_name = "FILE", .help = help, .refers = refers};
  };
  OptionGroup group{
      "Files",
      {file("output",
            "Write .csv, .json or .npy, in place of standard output; or Touchstone, as .s1p "
            "for `antenna`, .s2p for `link` and .sNp for `network`",
            Refers::output_file),
       file("plot", "Also draw the result as .png, .svg or .pdf; needs gnuplot",
            Refers::output_file),
       file("config", "Take options from a TOML scenario; the command line overrides it",
            Refers::input_file),
       file("save-config", "Write the scenario that repeats this run", Refers::output_file)}};
  const std::vector<OptionSpec> of_plots = plot_options();
  group.options.insert(group.options.begin() + 2, of_plots.begin(), of_plots.end());
  const std::vector<OptionSpec> of_rows = row_options();
  group.options.insert(group.options.begin() + 1, of_rows.begin(), of_rows.end());
  return group;
}

Report::Report(const Arguments& arguments, std::vector<Column> columns,
               std::initializer_list<std::size_t> shape, const std::function<Plot()>& plan_plot,
               int threads, const Touchstone& touchstone, const Document& document)
    : columns_(std::move(columns)),
      total_rows_(count_rows(shape)),
      row_arguments_(arguments),
      plot_style_(read_plot_style(arguments)),
      pipeline_(threads),
      chunks_(Pipeline::slots()) {
  if (!document.extension.empty() && arguments.has("output") &&
      extension(arguments.text("output")) == document.extension) {
    document_file_ = open_output(arguments, "output", {});
    document_file_->write(document.text);
    row_arguments_.unset("output");
  }
  open_rows(row_arguments_, touchstone);
  if (arguments.has("plot")) {
    open_plot(arguments, plan_plot);
  }
  if (arguments.has("save-config")) {
    scenario_file_ = open_output(arguments, "save-config",
                                 {table_file_.get(), document_file_.get(), plot_file_.get()});
    const std::string& target = scenario_file_->target();
    scenario_ = arguments.read("save-config", [&](std::string_view /*path*/) {
      return scenario_text(arguments, target.substr(0, target.rfind('/') + 1));
    });
  }
  progress_ = std::make_unique<Progress>(total_rows_);
}

Report::~Report() {
  try {
    if (table_) {
      put(table_->flush());
    }
  } catch (const std::exception& error) {
    say(error.what());
  }
}

void Report::open_rows(const Arguments& arguments, const Touchstone& touchstone) {
  for (Column& column : columns_) {
    std::ranges::transform(column.labels, column.labels.begin(), text::printable);
  }
  picked_ = read_picked_columns(arguments, columns_);
  std::vector<std::size_t> written = picked_;
  for (std::size_t i = 0; i < columns_.size() && picked_.empty(); ++i) {
    if (!columns_[i].is_hidden) {
      written.push_back(i);
    }
  }
  make_format_ = [this, &arguments, written, touchstone] {
    std::vector<Column> columns(written.size());
    std::ranges::transform(written, columns.begin(), [&](std::size_t i) { return columns_[i]; });
    return choose_format(arguments, columns, total_rows_, touchstone);
  };
  format_ = make_format_();
  table_file_ = arguments.has("output") ? open_output(arguments, "output", {})
                                        : std::make_unique<OutputFile>("-");
  on_terminal_ = table_file_->is_terminal();
  if (on_terminal_ || !format_) {
    for (Column& column : columns_) {
      std::ranges::transform(column.labels, column.labels.begin(), terminal_text);
    }
    format_ = make_format_();
  }
  if (!format_) {
    const std::string tolerance =
        arguments.find_spec("tol") != nullptr ? arguments.text("tol") : "";
    table_ = std::make_unique<Table>(arguments.command().name, columns_, picked_,
                                     text::to_real(text::trim(tolerance)).value_or(0),
                                     table_file_->width());
  } else if (written.size() < columns_.size()) {
    picked_ = written;
  }
}

bool Report::is_written(std::string_view column) const {
  return picked_.empty() ||
         std::ranges::any_of(picked_, [&](std::size_t i) { return columns_[i].name == column; });
}

void Report::set_labels(std::string_view column, std::vector<std::string> labels) {
  std::ranges::find(columns_, column, &Column::name)->labels = std::move(labels);
  format_ = make_format_();
}

void Report::open_plot(const Arguments& arguments, const std::function<Plot()>& plan_plot) {
  arguments.read("plot", [&](const std::string& path) {
    plot_format_ = extension(path);
    check_gnuplot(plot_format_);
    if (total_rows_ > most_plotted_rows) {
      throw InputError(fmt::format("a plot holds at most {} rows, and this run has {}; use fewer",
                                   most_plotted_rows, total_rows_));
    }
    plot_ = plan_plot();
  });
  plot_file_ = open_output(arguments, "plot", {table_file_.get()});
  for (const std::string& name : plot_.columns) {
    const auto is_named = [&](const Column& column) { return column.name == name; };
    plotted_columns_.push_back(std::find_if(columns_.begin(), columns_.end(), is_named) -
                               columns_.begin());
    plotted_.emplace_back().reserve(total_rows_);
  }
}

void Report::write(std::size_t count, const std::function<void(std::size_t, Row&)>& fill) {
  const bool first_rows = rows_done_ == 0;
  const auto prepare = [&](std::size_t task, std::size_t slot) {
    const std::size_t first = task * chunk_rows;
    const std::size_t rows = std::min(chunk_rows, count - first);
    Chunk& chunk = chunks_[slot];
    chunk.cells.resize(rows * columns_.size());
    for (std::size_t i = 0; i < rows; ++i) {
      Row row(&chunk.cells[i * columns_.size()]);
      fill(first + i, row);
    }
    if (format_) {
      format(chunk, first_rows && task == 0);
    }
  };
  pipeline_.run((count + chunk_rows - 1) / chunk_rows, prepare,
                [&](std::size_t /*task*/, std::size_t slot) { deliver(chunks_[slot]); });
}

void Report::format(Chunk& chunk, bool first_rows) const {
  const std::size_t rows = chunk.cells.size() / columns_.size();
  chunk.picked_cells.clear();
  for (std::size_t row = 0; row < rows && !picked_.empty(); ++row) {
    for (const std::size_t column : picked_) {
      chunk.picked_cells.push_back(chunk.cells[row * columns_.size() + column]);
    }
  }
  chunk.bytes.resize(std::max(chunk.bytes.size(), rows * format_->longest_row()));
  char* const start = chunk.bytes.data();
  chunk.length =
      format_->write(picked_.empty() ? chunk.cells : chunk.picked_cells, first_rows, start) - start;
}

void Report::put(std::string_view bytes) {
  if (!on_terminal_) {
    table_file_->write(bytes);
    return;
  }
  unfinished_line_ += bytes;
  if (const std::size_t whole = unfinished_line_.rfind('\n') + 1; whole > 0) {
    const auto lock = clear_status();
    table_file_->write(std::string_view(unfinished_line_).substr(0, whole));
    unfinished_line_.erase(0, whole);
  }
}

void Report::deliver_to_table(const Chunk& chunk, bool last_rows) {
  // Someone who watches slow rows should not have to wait for a whole page of them.
  constexpr std::chrono::seconds longest_wait(10);
  const auto now = std::chrono::steady_clock::now();
  std::string lines = table_->add(chunk.cells);
  if (last_rows || (on_terminal_ && lines.empty() && now - last_shown_ > longest_wait)) {
    lines += table_->flush();
  }
  last_shown_ = lines.empty() ? last_shown_ : now;
  put(last_rows ? lines + table_->notes() : lines);
}

void Report::deliver(const Chunk& chunk) {
  release_warnings();
  const std::size_t rows = chunk.cells.size() / columns_.size();
  if (table_) {
    deliver_to_table(chunk, rows_done_ + rows == total_rows_);
  } else {
    if (rows_done_ == 0) {  // not sooner, so that a refusal leaves standard output empty
      put(format_->header());
    }
    put({chunk.bytes.data(), chunk.length});
  }
  if (table_file_->reader_has_gone() && !plot_file_ && !scenario_file_ && !document_file_) {
    throw ClosedPipe();
  }
  for (std::size_t k = 0; k < plotted_.size(); ++k) {
    for (std::size_t at = plotted_columns_[k]; at < chunk.cells.size(); at += columns_.size()) {
      plotted_[k].push_back(chunk.cells[at]);
    }
  }
  rows_done_ += rows;
  progress_->update(rows_done_);
}

int Report::finish() {
  release_warnings();
  put(format_ ? format_->footer() : "");
  if (plot_file_) {
    if (std::ranges::none_of(plotted_.front(), [](double value) { return std::isfinite(value); })) {
      warn("the plot is empty, since every value is zero or nan");
      release_warnings();
    }
    plot_file_->write(draw_with_gnuplot(plot_.draw(plotted_), plot_format_, plot_style_));
  }
  progress_.reset();
  if (scenario_file_) {
    scenario_file_->write(scenario_);
  }
  for (OutputFile* file :
       {table_file_.get(), document_file_.get(), plot_file_.get(), scenario_file_.get()}) {
    if (file != nullptr) {
      file->commit();
    }
  }
  if (missed_ == 0) {
    return other_missed_ ? tolerance_missed : done;
  }
  say(fmt::format("{} of {} rows missed the tolerance of {}; the column rel_err shows which",
                  missed_, total_rows_, tolerance_));
  return tolerance_missed;
}

}  // namespace creepwave::cli
