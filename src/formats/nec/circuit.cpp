#include "formats/nec/circuit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "antennas/wire/geometry/geometry.hpp"

namespace creepwave::wires {
namespace {

constexpr std::size_t most_lumped_loads = 256;
constexpr std::size_t most_loads = 4096;
constexpr std::size_t most_circuit_cards = 4096;

bool same_span(const WireSpan& a, const WireSpan& b) {
  return a.wire == b.wire && a.from == b.from && a.to == b.to;
}

bool same_load(const Load& a, const Load& b) {
  return same_span(a.span, b.span) && a.kind == b.kind && a.spread == b.spread &&
         a.values == b.values;
}

/// What an LD card puts on each of its segments.
Load load_of(const Card& card) {
  const std::int64_t type = card.whole(0);
  if (type < 0 || type > 5) {
    card.refuse(type == 6   ? "type 6, a trap with a Q, is not supported; give it as type 1"
                : type == 7 ? "type 7, an insulated wire, is not supported"
                            : fmt::format("there is no type {}; choose -1 to 5", type));
  }
  if (type == 5) {
    if (card.spare(5) != 0 && card.spare(5) != 1) {
      card.refuse("a metal whose permeability is not 1 is not supported");
    }
    if (!(card.real(4) > 0)) {
      card.refuse(fmt::format("the conductivity must be positive, not {}", card.real(4)));
    }
    return {.span = {}, .kind = Load::Kind::metal, .spread = true, .values = {card.real(4)}};
  }
  const Load load{.span = {},
                  .kind = type == 4       ? Load::Kind::fixed
                          : type % 2 == 0 ? Load::Kind::series
                                          : Load::Kind::parallel,
                  .spread = type == 2 || type == 3,
                  .values = {card.real(4), card.real(5), type == 4 ? 0 : card.real(6)}};
  if (load.values[0] < 0) {
    card.refuse(fmt::format("the resistance must not be negative, as {} is", load.values[0]));
  }
  for (const double value : load.values) {
    if (value != 0 && (std::abs(value) < 1e-100 || std::abs(value) > 1e100)) {
      card.refuse(fmt::format("{} is too large or too small to compute with", value));
    }
  }
  if (load.kind == Load::Kind::parallel && load.values == std::array<double, 3>{}) {
    card.refuse("a parallel load needs a resistance, an inductance or a capacitance");
  }
  return load;
}

class CircuitReader {
 public:
  CircuitReader(std::span<const Segment> segments, WireStructure& structure)
      : segments_(segments), structure_(structure) {}

  void read(const Card& card) {
    if ((card.name == "EX" || card.name == "LD") && ++cards_ > most_circuit_cards) {
      card.refuse(fmt::format("it passes the limit of {} EX and LD cards", most_circuit_cards));
    }
    if (card.name == "EX") {
      read_source(card);
    } else if (card.name == "LD") {
      read_load(card);
    } else if (card.name == "XQ" || card.name == "RP" || card.name == "NE" || card.name == "NH") {
      run();
    }
    after_load_ = card.name == "LD";
  }

  void finish() {
    if (source_ == nullptr) {
      throw InputError("it has no feed; add a card such as EX 0 TAG SEGMENT 0 1");
    }
    run();
  }

 private:
  /// A tag of 0 stands for the whole structure.
  [[nodiscard]] std::vector<WireSpan> tagged(const Card& card) const {
    const std::int64_t tag = card.whole(1);
    std::vector<WireSpan> spans;
    for (const Segment& segment : segments_) {
      if (tag == 0 || segment.tag == tag) {
        spans.push_back(segment.span);
      }
    }
    if (spans.empty()) {
      card.refuse(fmt::format("no wire has the tag {}", tag));
    }
    return spans;
  }

  /// Counted from 1.
  std::int64_t segment_number(const Card& card, std::size_t field, std::int64_t count) {
    if (!card.is_percentage(field)) {
      return card.whole(field);
    }
    const double percent = card.spare(field);
    if (percent < 0 || percent > 100) {
      card.refuse(fmt::format("{}% is not on the wire", percent));
    }
    const double place = percent / 100 * static_cast<double>(count);
    const std::int64_t number = std::max<std::int64_t>(1, std::llround(std::ceil(place - 1e-9)));
    if (number < count && std::abs(place - static_cast<double>(number)) < 1e-9) {
      structure_.warnings.push_back(
          card.about(fmt::format("{}% lies between segments {} and {}, and the first is taken",
                                 percent, number, number + 1)));
    }
    return number;
  }

  static void require_segment(const Card& card, std::int64_t number, std::int64_t count) {
    if (number < 1 || number > count) {
      card.refuse(fmt::format(
          "there is no segment {}; those of {} are 1 to {}", number,
          card.whole(1) == 0 ? "the structure" : fmt::format("wire {}", card.whole(1)), count));
    }
  }

  void read_source(const Card& card) {
    if (const std::int64_t type = card.whole(0); type != 0 && type != 5 && type != 6) {
      card.refuse(fmt::format("type {} is not supported; give a feed on a wire, type 0", type));
    }
    const std::vector<WireSpan> spans = tagged(card);
    const std::int64_t number = segment_number(card, 2, std::ssize(spans));
    require_segment(card, number, std::ssize(spans));
    const WireSpan feed = spans[static_cast<std::size_t>(number - 1)];
    if (source_ != nullptr && !same_span(feed, structure_.feeds.front())) {
      card.refuse(
          fmt::format("a second source is not supported; the first is on line {}", source_->line));
    }
    source_ = &card;
    structure_.feeds = {feed};
  }

  void read_load(const Card& card) {
    const bool clears = card.whole(0) == -1;
    // NEC-2 starts afresh at each group of LD cards.
    if (!clears && !after_load_ && loads_unused_ && !structure_.loads.empty()) {
      card.refuse(
          fmt::format("other cards part it from the LD card on line {}, whose loads NEC-2 "
                      "would drop; put the LD cards together",
                      last_load_->line));
    }
    if (clears || !after_load_) {
      structure_.loads.clear();
      lumped_ = 0;
    }
    last_load_ = &card;
    loads_unused_ = true;
    if (clears) {
      return;
    }
    const Load load = load_of(card);
    const std::vector<WireSpan> spans = loaded_spans(card);
    if (load.values == std::array<double, 3>{}) {
      return;
    }
    const std::size_t earlier = structure_.loads.size();
    for (const WireSpan& span : spans) {
      add(load, span, structure_.loads.size() > earlier);
      if (lumped_ > most_lumped_loads || structure_.loads.size() > most_loads) {
        card.refuse(fmt::format(
            "it passes the limit of {} lumped loads, one for each segment, or {} loads in all",
            most_lumped_loads, most_loads));
      }
    }
  }

  std::vector<WireSpan> loaded_spans(const Card& card) {
    std::vector<WireSpan> spans = tagged(card);
    const std::int64_t count = std::ssize(spans);
    const std::int64_t first = segment_number(card, 2, count);
    const std::int64_t given = segment_number(card, 3, count);
    if (first == 0 && (given == 0 || given >= count)) {
      return spans;
    }
    require_segment(card, first, count);
    const std::int64_t last = given == 0 ? first : std::min(given, count);
    if (last < first) {
      card.refuse(fmt::format("its last segment, {}, is before its first, {}", last, first));
    }
    return {spans.begin() + first - 1, spans.begin() + last};
  }

  void add(Load load, const WireSpan& span, bool may_extend) {
    load.span = span;
    if (load.spread && load.values[2] != 0) {
      // NEC-2 gives a segment of length d the capacitance C d, and a metre has 1 / d of them in a
      // row.
      const double d = length_along(structure_.wires[span.wire].curve, span.from, span.to);
      load.values[2] *= d * d;
    }
    if (load.spread && may_extend) {
      Load& last = structure_.loads.back();
      if (last.span.wire == span.wire && last.span.to == span.from &&
          std::abs(last.values[2] - load.values[2]) <= 1e-9 * std::abs(load.values[2])) {
        last.span.to = span.to;
        return;
      }
    }
    lumped_ += load.spread ? 0 : 1;
    structure_.loads.push_back(load);
  }

  void run() {
    if (source_ == nullptr || (first_run_ && !loads_unused_)) {
      return;
    }
    const std::vector<Load>& loads = structure_.loads;
    if (first_run_ && !std::equal(loads.begin(), loads.end(), first_run_->begin(),
                                  first_run_->end(), same_load)) {
      last_load_->refuse(
          "a second run with other loads is not supported; keep one set of LD cards, above the "
          "first XQ, RP, NE or NH");
    }
    first_run_ = loads;
    loads_unused_ = false;
  }

  std::span<const Segment> segments_;
  WireStructure& structure_;
  const Card* source_ = nullptr;
  const Card* last_load_ = nullptr;
  bool after_load_ = false;
  /// There has been an LD card since the last run.
  bool loads_unused_ = false;
  std::optional<std::vector<Load>> first_run_;
  std::size_t lumped_ = 0;
  std::size_t cards_ = 0;
};

}  // namespace

void read_circuit(std::span<const Card> controls, std::span<const Segment> segments,
                  WireStructure& structure) {
  CircuitReader reader(segments, structure);
  for (const Card& card : controls) {
    reader.read(card);
  }
  reader.finish();
}

}  // namespace creepwave::wires
