#include "creepwave/board.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <mutex>

#include "antennas/board/board_antenna.hpp"
#include "antennas/orientation.hpp"
#include "creepwave/quantity.hpp"
#include "formats/board_files/imported.hpp"
#include "formats/board_files/reader.hpp"
#include "formats/board_files/records.hpp"
#include "formats/board_files/stored_solutions.hpp"
#include "formats/board_files/writer.hpp"
#include "formats/kicad/import.hpp"
#include "formats/named_file.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

/// Records follow: the name, the axes, the source and the solutions. The source's own are the
/// file's text, the symbols' new values, and then each material's text and state.
constexpr std::string_view board_signature = "creepwave board 1\n";
/// The source starts with `stored_import`, and the solutions of any rougher copy come last.
constexpr std::string_view imported_signature = "creepwave board 2\n";

/// Boards that are drawn alike share their solutions while any of them lives, as the two ends of a
/// link do.
std::shared_ptr<const board::SolvedBoard> shared_board(const std::string& source,
                                                       board::Layout layout,
                                                       std::optional<board::Layout> rougher) {
  static std::mutex mutex;
  static std::map<std::string, std::weak_ptr<const board::SolvedBoard>> living;
  auto solved = std::make_shared<const board::SolvedBoard>(
      std::move(layout),
      rougher ? std::make_shared<const board::SolvedBoard>(*std::move(rougher)) : nullptr);
  const std::scoped_lock lock(mutex);
  std::erase_if(living, [](const auto& entry) { return entry.second.expired(); });
  const std::shared_ptr<const board::SolvedBoard> known =
      living.try_emplace(source, solved).first->second.lock();
  return known ? known : solved;
}

board::Axes turned_axes(board::Axes axes, double tilt, double turn) {
  check_turning(tilt, turn);
  for (Vector3& own : axes.own) {
    own = oriented(own, tilt, turn);
  }
  return axes;
}

BoardState read_board(std::string_view text, std::string_view name, std::string_view list,
                      const board::MaterialReader& read_material, std::string_view imported = {}) {
  std::vector<wires::Setting> settings = wires::parse_settings(list);
  std::ranges::sort(settings, {}, &wires::Setting::name);
  std::string materials;
  board::Layout layout = board::read_layout(text, settings, [&](const std::string& words) {
    Material material = read_material(words);
    board::put_record(materials, words);
    board::put_record(materials, material.serialise());
    return material;
  });
  const auto [tilt, turn, symbols] = wires::split_turning(settings);
  std::string source;
  std::optional<board::Layout> rougher;
  if (!imported.empty()) {
    board::put_record(source, imported);
    rougher = board::restore_import(imported, layout);
  }
  board::put_record(source, text);
  board::put_record(source, symbols);
  source += materials;
  return {shared_board(source, std::move(layout), std::move(rougher)), turned_axes({}, tilt, turn),
          std::string(name), source};
}

/// It is kept as simplified, so that a later release opens the same board.
BoardState read_kicad_board(std::string_view text, std::string_view name, std::string_view list) {
  const std::vector<wires::Setting> settings = wires::parse_settings(list);
  const wires::Turning turning = wires::split_turning(settings);
  const board::Simplified simplified = kicad::import_board(text, settings);
  BoardState state = read_board(
      board::written(simplified.layout), name, "",
      [](const std::string& words) { return Material::parse(words); },
      board::stored_import(simplified));
  state.axes = turned_axes({}, turning.tilt, turning.turn);
  return state;
}

/// That of the board which `text` names, or nothing. A footprint's is taken, to be refused well.
std::string extension_in(std::string_view text) {
  for (const char* extension : {".toml", ".kicad_pcb", ".kicad_mod", ".kicad_pro", ".kicad_sch"}) {
    if (text::lower(text::trim(text.substr(0, path_length(text, extension))))
            .ends_with(extension)) {
      return extension;
    }
  }
  return {};
}

board::MaterialReader materials_in(const std::string& folder) {
  return [folder](const std::string& words) {
    const std::string file = Material::file_named(words, folder);
    return Material::parse(
        file.empty() || file.starts_with('/') ? words : folder + std::string(text::trim(words)));
  };
}

}  // namespace

Board::Board(BoardState state) : state_(std::make_shared<const BoardState>(std::move(state))) {}

Board Board::from_toml(std::string_view text) {
  return Board(read_board(text::decode(std::string(text)), "board", "", materials_in("")));
}

Board Board::parse(std::string_view text) {
  const std::string extension = extension_in(text);
  const std::string file(
      text.substr(0, path_length(text, extension.empty() ? ".toml" : extension)));
  const std::string path = text::printable(file);
  return Board(text::in_context(path, [&] {
    const std::string name = path.substr(path.rfind('/') + 1);
    const std::string_view list = text.substr(file.size());
    return extension.starts_with(".kicad")
               ? read_kicad_board(text::read_text_file(file), name, list)
               : read_board(text::read_text_file(file), name, list,
                            materials_in(file.substr(0, file.rfind('/') + 1)));
  }));
}

bool Board::is_named_by(std::string_view text) { return !extension_in(text).empty(); }

Board Board::turned(double tilt, double turn) const {
  BoardState state = *state_;
  state.axes = turned_axes(state.axes, tilt, turn);
  return Board(std::move(state));
}

std::string Board::serialise() const {
  std::string axes;
  for (const auto& [x, y, z] : state_->axes.own) {
    axes += fmt::format("{}{} {} {}", axes.empty() ? "" : " ", x, y, z);
  }
  std::string state(state_->solved->layout().is_imported ? imported_signature : board_signature);
  board::put_record(state, state_->name);
  board::put_record(state, axes);
  board::put_record(state, state_->source);
  board::put_record(state, board::stored_solutions(*state_->solved));
  if (const auto& rougher = state_->solved->rougher()) {
    board::put_record(state, board::stored_solutions(*rougher));
  }
  return state;
}

Board Board::deserialise(std::string_view state) {
  return text::in_context("the stored state of the board", [&] {
    const bool is_imported = state.starts_with(imported_signature);
    state = is_imported || state.starts_with(board_signature) ? state.substr(board_signature.size())
                                                              : "";
    const std::string_view name = board::take_record(state);
    const std::vector<std::string_view> axes = text::split(board::take_record(state), ' ');
    std::string_view source = board::take_record(state);
    const std::string_view solutions = board::take_record(state);
    const std::string_view imported = is_imported ? board::take_record(source) : "";
    const std::string_view text = board::take_record(source);
    const std::string_view symbols = board::take_record(source);
    BoardState found = read_board(
        text, name, symbols,
        [&](const std::string& /*words*/) {
          board::take_record(source);
          return Material::deserialise(board::take_record(source));
        },
        imported);
    const auto number = [&](std::size_t k) {
      return axes.size() == 9 ? text::to_real(axes[k]).value_or(NAN) : NAN;
    };
    for (std::size_t axis = 0; axis < 3; ++axis) {
      found.axes.own[axis] = {number(3 * axis), number(3 * axis + 1), number(3 * axis + 2)};
    }
    const auto& [x, y, z] = found.axes.own;
    if (!(length_of(cross(x, y) - z) + length_of(cross(y, z) - x) + std::abs(length_of(x) - 1) <
          1e-9)) {
      throw InputError("it is damaged: its axes are not square");
    }
    board::restore_solutions(solutions, *found.solved);
    if (const auto& rougher = found.solved->rougher()) {
      board::restore_solutions(board::take_record(state), *rougher);
    }
    return Board(std::move(found));
  });
}

bool Board::operator==(const Board& other) const {
  return state_->source == other.state_->source && state_->axes.own == other.state_->axes.own;
}

const std::string& Board::name() const { return state_->name; }
const std::vector<std::string>& Board::warnings() const {
  return state_->solved->layout().warnings;
}

std::string Board::to_toml() const {
  const board::Layout& layout = state_->solved->layout();
  return (layout.is_imported
              ? "# A KiCad board, as simplified. The rel_err of this file does not cover that.\n"
              : "") +
         board::written(layout);
}

}  // namespace creepwave
