#include "formats/board_files/stored_solutions.hpp"

#include <cstring>

#include "formats/board_files/records.hpp"

namespace creepwave::board {
namespace {

/// Its number rises with any change to the unknowns, the states or their equations.
constexpr std::string_view solver_signature = "solutions 3";

/// Also tells the order of the bytes, and the standard library.
std::string checksum_of(std::string_view bytes) {
  return fmt::format("{} {}", solver_signature, std::hash<std::string_view>()(bytes));
}

/// Tells the cells of one build from those of another.
double fingerprint_of(const Surface& surface) {
  double sum = 0;
  double weight = 1;
  for (const Cell& cell : surface.cells) {
    const Vector3 place = cell.at(0.3, 0.6).place;
    sum += std::sin(weight++) * (place.x + 2 * place.y + 3 * place.z);
  }
  return sum + static_cast<double>(surface.columns.size());
}

struct Packer {
  std::string bytes;

  template <class Number>
  void number(const Number& own) {
    bytes.append(reinterpret_cast<const char*>(&own), sizeof own);
  }
  void matrix(const RealMatrix& own) {
    number(own.rows());
    number(own.cols());
    bytes.append(reinterpret_cast<const char*>(own.data()),
                 sizeof(double) * static_cast<std::size_t>(own.size()));
  }
  template <class Item>
  void count(const std::vector<Item>& items) {
    number(items.size());
  }
  bool has(const std::optional<MeshPlan>& plan) {
    number(plan.has_value());
    return plan.has_value();
  }
  void cells(const MeshPlan& plan) { number(fingerprint_of(*plan.surface)); }
};

struct Unpacker {
  std::string_view bytes;
  const Layout& layout;
  double highest = 0;

  void take(void* to, std::size_t size) {
    if (size > bytes.size()) {
      throw InputError("they are cut short");
    }
    std::copy_n(bytes.data(), size, static_cast<char*>(to));
    bytes.remove_prefix(size);
  }
  template <class Number>
  void number(Number& own) {
    take(&own, sizeof own);
  }
  template <class Number>
  Number next() {
    Number own{};
    number(own);
    return own;
  }
  void matrix(RealMatrix& own) {
    const auto rows = next<Index>();
    own.resize(rows, next<Index>());
    take(own.data(), sizeof(double) * static_cast<std::size_t>(own.size()));
  }
  template <class Item>
  void count(std::vector<Item>& items) {
    items.resize(next<std::size_t>());
  }
  bool has(std::optional<MeshPlan>& plan) {
    plan = next<bool>() ? std::optional(MeshPlan()) : std::nullopt;
    return plan.has_value();
  }
  void cells(MeshPlan& plan) {
    plan.surface = surface_for(layout, highest, plan.halvings);
    if (!(std::abs(next<double>() - fingerprint_of(*plan.surface)) < 1e-12) ||
        plan.orders.size() != plan.surface->cells.size()) {
      throw InputError("they are for other cells");
    }
  }
};

template <class Archive, class Plan>
void exchange_plan(Archive& archive, Plan& plan) {
  archive.number(plan.halvings);
  archive.number(plan.density);
  archive.number(plan.detail);
  archive.count(plan.orders);
  for (auto& orders : plan.orders) {
    archive.number(orders);
  }
  archive.cells(plan);
}

template <class Archive, class Own>
void exchange_solution(Archive& archive, Own& solution) {
  exchange_plan(archive, solution.plan);
  if (archive.has(solution.finer)) {
    exchange_plan(archive, solution.finer.value());
  }
  archive.number(solution.fine);
  archive.number(solution.finest);
  archive.number(solution.shortfall);
  archive.number(solution.grid_error);
  auto& equations = solution.equations;
  archive.count(equations.polarised);
  archive.count(equations.losses);
  archive.count(equations.smooth);
  ReducedEquations::for_each_matrix(equations, [&](auto& own) { archive.matrix(own); });
  for (auto& own : solution.finest_fields) {
    archive.matrix(own);
  }
  archive.count(solution.media);
  for (auto* own :
       {&equations.gaps, &solution.currents, &solution.charges, &solution.flow_charges}) {
    archive.matrix(*own);
  }
  for (auto& medium : solution.media) {
    for (auto* own : {&medium.smooth, &medium.flows, &medium.inner}) {
      archive.matrix(*own);
    }
  }
}

void pack(const SolvedBoard::Rung& rung, Packer& packer) {
  const bool is_solved = rung.is_solved;
  packer.number(is_solved);
  if (is_solved) {
    exchange_solution(packer, rung.solution);
    for (const auto& next : rung.next) {
      pack(*next, packer);
    }
  }
}

void unpack(SolvedBoard::Rung& rung, Unpacker& unpacker) {
  if (unpacker.next<bool>()) {
    Solution solution;
    unpacker.highest = rung.highest;
    exchange_solution(unpacker, solution);
    rung.once.run([&] { rung.take(std::move(solution)); });
    for (std::size_t step = 0; step < rung.next.size() && rung.is_solved; ++step) {
      unpack(*rung.next[step], unpacker);
    }
  }
}

}  // namespace

std::string stored_solutions(const SolvedBoard& board) {
  Packer packer;
  for (const SolvedBoard::Rung* root : board.roots()) {
    packer.number(root->band);
    pack(*root, packer);
  }
  std::string stored;
  put_record(stored, checksum_of(packer.bytes));
  return stored + packer.bytes;
}

void restore_solutions(std::string_view stored, const SolvedBoard& board) {
  try {
    const std::string_view checksum = take_record(stored);
    const bool is_ours = checksum == checksum_of(stored);
    for (Unpacker unpacker{stored, board.layout()}; is_ours && !unpacker.bytes.empty();) {
      unpack(board.root_of(unpacker.next<int>()), unpacker);
    }
  } catch (const InputError&) {
    return;  // what is missing is solved again
  }
}

}  // namespace creepwave::board
