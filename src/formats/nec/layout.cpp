#include "formats/nec/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "antennas/wire/geometry/geometry.hpp"
#include "antennas/wire/geometry/structure.hpp"
#include "formats/nec/expression.hpp"

namespace creepwave::wires {
namespace {

constexpr std::size_t most_segments = 20000;
constexpr double most_turns = 256;
constexpr double whole_turn = 2 * std::numbers::pi;

void rotate_pair(double& a, double& b, double degrees) {
  const double c = cosine_of_degrees(degrees);
  const double s = sine_of_degrees(degrees);
  const double first = c * a - s * b;
  b = s * a + c * b;
  a = first;
}

/// About x, then y, then z.
Curve rotated(const Curve& curve, Vector3 degrees) {
  return mapped(curve, [&](Vector3 v) {
    rotate_pair(v.y, v.z, degrees.x);
    rotate_pair(v.z, v.x, degrees.y);
    rotate_pair(v.x, v.y, degrees.z);
    return v;
  });
}

Vector3 vector_at(const Card& card, std::size_t first) {
  return {card.real(first), card.real(first + 1), card.real(first + 2)};
}

class LayoutBuilder {
 public:
  explicit LayoutBuilder(LeftHelixStart left_start) : left_start_(left_start) {}

  void read(const Card& card) {
    const bool is_wire = card.name == "GW" || card.name == "GA" || card.name == "GH";
    if (is_wire) {
      layout.symmetry = {};
    }
    // A card that is short of fields may have a coordinate where its count should be.
    if (is_wire && card.whole(1) == 0 && card.real(card.name == "GA" ? 5 : 8) != 0) {
      layout.warnings.push_back(card.about("it has no segments, so it is left out, as in NEC"));
    } else if (card.name == "GW") {
      add_line(card);
    } else if (card.name == "GA") {
      add_arc(card);
    } else if (card.name == "GH") {
      add_helix(card);
    } else if (layout.strands.empty()) {
      card.refuse("it acts on the wires above it, and there are none");
    } else if (card.name == "GM") {
      move(card);
    } else if (card.name == "GS") {
      scale(card);
    } else if (card.name == "GX") {
      reflect(card);
    } else {
      revolve(card);
    }
    for (const Strand& strand : layout.strands) {
      const Curve& c = strand.curve;
      for (const Vector3 v : {c.start, c.step, c.cosine, c.sine, c.cosine_step, c.sine_step}) {
        if (!(length_of(v) <= 1e12)) {
          card.refuse("it takes a coordinate past the limit of 1e12");
        }
      }
    }
  }

  Layout layout;

 private:
  void add(const Card& card, const Strand& strand) {
    segments_ += strand.segments;
    turns_ += std::abs(strand.curve.turn) / whole_turn;
    if (layout.strands.size() == most_wires) {
      card.refuse(fmt::format("it passes the limit of {} wires", most_wires));
    }
    if (segments_ > most_segments) {
      card.refuse(
          fmt::format("it passes the limit of {} segments; they only place the feed, the "
                      "loads and the joints, so fewer will do",
                      most_segments));
    }
    if (!(turns_ <= most_turns + 1e-6)) {
      card.refuse(fmt::format("it passes the limit of {} turns in all", most_turns));
    }
    layout.strands.push_back(strand);
  }

  void add_new(const Card& card, const Curve& curve, double radius) {
    const std::int64_t segments = card.whole(1);
    if (segments < 1) {
      card.refuse(fmt::format("a wire needs at least one segment, not {}", segments));
    }
    if (!(radius > 0)) {
      card.refuse(fmt::format("the wire's radius must be positive, not {}", radius));
    }
    add(card, {curve, radius, static_cast<std::size_t>(segments), card.whole(0), card.line});
    // Past this, the polygon is shorter by more than 0.6 %.
    if (std::abs(curve.turn) / static_cast<double>(segments) > whole_turn / 16 + 1e-9) {
      layout.warnings.push_back(card.about(
          "with under 16 segments a turn NEC makes a polygon of it, but it is a smooth curve "
          "here; give the sides as GW cards if they are meant"));
    }
  }

  void add_copy(const Card& card, Strand strand, const Curve& curve, std::int64_t tag_step) {
    strand.curve = curve;
    strand.tag += strand.tag == 0 ? 0 : tag_step;
    strand.copy_line = card.line;
    add(card, strand);
  }

  void add_line(const Card& card) {
    const Vector3 start = vector_at(card, 2);
    const Vector3 end = vector_at(card, 5);
    if (card.fields.size() > 9 &&
        std::any_of(card.fields.begin() + 9, card.fields.end(), [](double x) { return x != 0; })) {
      card.refuse("it has more than 9 numbers; tapered wires and decimal commas are not supported");
    }
    if (card.real(8) == 0) {
      card.refuse(card.fields.size() < 9
                      ? fmt::format("it has {} of its 9 fields: tag, segments, two ends and radius",
                                    card.fields.size())
                      : "its radius is 0, which asks for a tapered wire; GC is not supported");
    }
    if (start == end) {
      card.refuse("the wire's two ends are one point");
    }
    add_new(card, {.start = start, .step = end - start}, card.real(8));
  }

  void add_arc(const Card& card) {
    const double size = card.real(2);
    const double c = size * cosine_of_degrees(card.real(3));
    const double s = size * sine_of_degrees(card.real(3));
    const double degrees = card.real(4) - card.real(3);
    if (size == 0 || !(std::abs(degrees) > 1e-6 && std::abs(degrees) <= 360.00001)) {
      card.refuse("an arc needs a radius, and two angles that differ by up to 360 degrees");
    }
    add_new(card, {{}, {}, degrees / 360 * whole_turn, {c, 0, s}, {-s, 0, c}}, card.real(5));
  }

  void add_helix(const Card& card) {
    const double spacing = card.real(2);
    const double length = std::abs(card.real(3));
    const double x_first = card.real(4);
    const double x_last = card.real(6);
    double y_first = card.real(5);
    double y_last = card.real(7);
    const double radius = card.real(8);
    if (radius == 0 || (radius == 1 && std::abs(x_last) < 1)) {
      card.refuse(
          "NEC-4's form is not supported; give NEC-2's: spacing, length, x and y radii at the "
          "start, those at the end, and the wire's radius");
    }
    if (spacing == 0) {
      card.refuse("its spacing must not be 0; for a flat spiral give that between its turns");
    }
    if (length == 0 && x_first == x_last) {
      card.refuse("a length of 0 makes a flat spiral, whose x radii must differ; GA gives a ring");
    }
    const double turns = (length == 0 ? std::abs(x_last - x_first) : length) / spacing;
    if (length == 0) {
      layout.warnings.push_back(card.about(fmt::format(
          "its length of 0 makes a flat spiral of {:.6g} turns, which not every NEC can",
          std::abs(turns))));
    }
    if (x_first == x_last) {
      y_first = y_first == 0 ? x_first : y_first;
      if (y_last != 0 && y_last != y_first) {
        layout.warnings.push_back(
            card.about("as in NEC-2, the y radius does not change, since the x radius does not"));
      }
      y_last = y_first;
    } else if (y_last == 0) {
      y_last = x_last;
    }
    Curve helix{.start = {},
                .step = {0, 0, length},
                .turn = length == 0 ? whole_turn * turns : whole_turn * length / spacing,
                .cosine = {x_first, 0, 0},
                .sine = {0, y_first, 0},
                .cosine_step = {x_last - x_first, 0, 0},
                .sine_step = {0, y_last - y_first, 0}};
    if (std::abs(helix.turn) < 1e-6) {
      card.refuse("its spacing is too large for it to turn");
    }
    if (is_left_helix(card)) {
      helix = mapped(helix, [&](Vector3 v) {
        return left_start_ == LeftHelixStart::y ? Vector3{v.y, v.x, v.z} : Vector3{v.x, -v.y, v.z};
      });
    }
    add_new(card, helix, radius);
  }

  [[nodiscard]] std::size_t first_moved(const Card& card) const {
    if (card.real(8) != std::round(card.real(8)) || card.spare(9) != 0 || card.spare(10) != 0) {
      card.refuse("a range of tags or segments is not supported; give only the first tag to move");
    }
    const std::int64_t tag = card.whole(8);
    for (std::size_t i = 0; i < layout.strands.size(); ++i) {
      if (tag == 0 || layout.strands[i].tag == tag) {
        return i;
      }
    }
    card.refuse(fmt::format("no wire above it has the tag {}", tag));
  }

  void move(const Card& card) {
    const std::int64_t copies = card.whole(1);
    if (copies < 0) {
      card.refuse("the number of copies must not be negative");
    }
    const std::size_t first = first_moved(card);
    const std::size_t count = layout.strands.size() - first;
    const std::size_t rounds = std::max<std::int64_t>(copies, 1);
    if (copies > 0 || first > 0) {
      layout.symmetry = {};
    }
    layout.symmetry.tilted = layout.symmetry.tilted || card.real(2) != 0 || card.real(3) != 0;
    // Each copy is made from the one before.
    for (std::size_t i = first; i < first + count * rounds; ++i) {
      Strand& strand = layout.strands[i];
      Curve curve = rotated(strand.curve, vector_at(card, 2));
      curve.start = curve.start + vector_at(card, 5);
      if (copies > 0) {
        add_copy(card, strand, curve, card.whole(0));
      } else {
        strand.curve = curve;
        strand.tag += strand.tag == 0 ? 0 : card.whole(0);
      }
    }
  }

  void scale(const Card& card) {
    if (card.real(0) != 0 || card.real(1) != 0) {
      card.refuse("programs differ on its first two fields; write GS 0 0 FACTOR");
    }
    const double factor = card.real(2);
    if (!(factor > 0)) {
      card.refuse(fmt::format("the factor must be positive, not {}", factor));
    }
    for (Strand& strand : layout.strands) {
      strand.curve = mapped(strand.curve, [&](Vector3 v) { return factor * v; });
      strand.radius *= factor;
    }
  }

  void reflect(const Card& card) {
    std::int64_t tag_step = card.whole(0);
    std::int64_t digits = card.whole(1);
    if (digits < 0 || digits > 111 || digits % 100 > 11 || digits % 10 > 1) {
      card.refuse("its second field must be three digits of 0 or 1, for x, y and z");
    }
    layout.symmetry = {segments_, card.line, digits % 10 == 1};
    for (double Vector3::*const axis : {&Vector3::z, &Vector3::y, &Vector3::x}) {
      if (digits % 10 == 1) {
        const auto mirror = [&](Vector3 v) {
          v.*axis = -(v.*axis);
          return v;
        };
        for (const Strand& strand : std::vector(layout.strands)) {
          add_copy(card, strand, mapped(strand.curve, mirror), tag_step);
        }
        tag_step *= 2;
      }
      digits /= 10;
    }
  }

  void revolve(const Card& card) {
    const std::int64_t count = card.whole(1);
    if (count < 1) {
      card.refuse("the structure must occur at least once");
    }
    layout.symmetry = {segments_, card.line};
    const std::vector<Strand> originals = layout.strands;
    for (std::int64_t i = 1; i < count; ++i) {
      const double degrees = 360 * static_cast<double>(i) / static_cast<double>(count);
      for (const Strand& strand : originals) {
        add_copy(card, strand, rotated(strand.curve, {0, 0, degrees}), i * card.whole(0));
      }
    }
  }

  LeftHelixStart left_start_;
  std::size_t segments_ = 0;
  double turns_ = 0;
};

}  // namespace

std::string Strand::label() const {
  return fmt::format("wire {} (line {}{})", tag, line,
                     copy_line == 0 ? "" : fmt::format(", copied on line {}", copy_line));
}

bool is_left_helix(const Card& card) { return card.name == "GH" && card.spare(3) < 0; }

Layout lay_out(std::span<const Card> geometry, LeftHelixStart left_start) {
  LayoutBuilder builder(left_start);
  for (const Card& card : geometry) {
    builder.read(card);
  }
  if (builder.layout.strands.empty()) {
    throw InputError("it has no wires; a NEC-2 deck gives them on GW, GA or GH cards");
  }
  return std::move(builder.layout);
}

}  // namespace creepwave::wires
