#include "antennas/board/solved_board.hpp"

#include <utility>

namespace creepwave::board {

void SolvedBoard::Rung::take(Solution own) {
  solution = std::move(own);
  for (std::unique_ptr<Rung>& rung : next) {
    rung.reset(new Rung{band});  // make_unique would need a move
  }
  is_solved = true;
}

SolvedBoard::SolvedBoard(Layout layout, std::shared_ptr<const SolvedBoard> rougher)
    : layout_(std::move(layout)),
      rougher_(std::move(rougher)),
      box_(layout_.box()),
      outline_(surface_of(layout_, {2 * box_.diagonal(), 1e6})) {
  if (sheet_limits_.too_thick) {
    layout_.warnings.push_back(*sheet_limits_.too_thick);
  }
}

SolvedBoard::Rung& SolvedBoard::root_of(int band) const {
  const std::scoped_lock lock(mutex_);
  std::unique_ptr<Rung>& root = roots_[band];
  if (!root) {
    root.reset(new Rung{band});
  }
  return *root;
}

std::vector<const SolvedBoard::Rung*> SolvedBoard::roots() const {
  const std::scoped_lock lock(mutex_);
  std::vector<const Rung*> found;
  for (const auto& entry : roots_) {
    found.push_back(entry.second.get());
  }
  return found;
}

SolvedBoard::Rung& SolvedBoard::first_rung(double wavenumber, int threads) const {
  Rung& root = root_of(static_cast<int>(std::ceil(2 * std::log2(wavenumber))));
  root.once.run([&] {
    root.take(solution_of(layout_, root.highest, first_plan(layout_, root.highest), threads));
  });
  return root;
}

SolvedBoard::Rung* SolvedBoard::next_rung(const Rung& rung, Step step, int threads) const {
  constexpr int most_detail = 3;
  Rung& next = *rung.next[static_cast<std::size_t>(step)];
  next.once.run([&] {
    std::optional<MeshPlan> plan = step == Step::detail ? rung.solution.plan : rung.solution.finer;
    if (plan && step != Step::mesh &&
        (++plan->detail > most_detail || !fits_in_memory(layout_, rung.highest, *plan))) {
      plan.reset();
    }
    if (plan) {
      next.take(solution_of(layout_, rung.highest, *std::move(plan), threads));
    }
  });
  return next.is_solved ? &next : nullptr;
}

}  // namespace creepwave::board
