#include "formats/kicad/artwork_reader.hpp"

#include <fmt/format.h>

#include <map>

#include "formats/kicad/pad_shapes.hpp"
#include "formats/kicad/unread_items.hpp"
#include "numeric/parallel.hpp"
#include "text/words.hpp"

namespace creepwave::kicad {
namespace {

using board::Artwork;

/// That of KiCad 10.
constexpr double latest_version = 20260206;
constexpr std::size_t most_artwork_corners = 5'000'000;
constexpr std::size_t most_edge_lines = 20'000;

void check_kind(const Node& file) {
  if (file.word == "footprint" || file.word == "module") {
    throw InputError(
        "it is a footprint, and an antenna needs its ground; in KiCad, place it on a board with an "
        "outline and a filled zone, and give that .kicad_pcb file");
  }
  if (file.word != "kicad_pcb") {
    throw InputError(fmt::format("it holds a {}, and no board; give the project's .kicad_pcb file",
                                 text::quote(file.word)));
  }
}

/// The entry of a pad or a via that gives its shape on a layer.
const Node& stack_entry(const Node& item, const Artwork& artwork, std::size_t layer) {
  const Node* stack = item.find("padstack");
  const bool is_inner = layer > 0 && layer + 1 < artwork.layers.size();
  for (std::size_t k = 0; stack != nullptr && k < stack->items.size(); ++k) {
    const Node& entry = stack->items[k];
    if (entry.word == "layer" && (entry.word_at(0) == artwork.layers[layer].name ||
                                  (is_inner && entry.word_at(0) == "Inner"))) {
      return entry;
    }
  }
  return item;
}

class ArtworkReader {
 public:
  ArtworkReader(const Node& file, Substrate given)
      : file_(file), version_(file.needed("version").number_at(0)) {
    reading_.assumptions = read_stackup(file, given, artwork_);
  }

  Reading read() && {
    for (const Node& item : file_.items) {
      if (item.word == "net" && item.items.size() > 1) {
        net_names_[item.word_at(0)] = item.word_at(1);
      }
    }
    for (const Node& item : file_.items) {
      add_item(item, {});
    }
    add_used_rings();
    judge_zones();
    reading_.warnings = unread_.warnings();
    if (version_ > latest_version) {
      reading_.warnings.push_back(fmt::format(
          "its version, {:.0f}, is later than KiCad 10's; check its copper with `board --copper`",
          version_));
    }
    find_outline();
    move_to_own_axes();
    return std::move(reading_);
  }

 private:
  /// A pad or a via's ring that is there only if something joins it.
  struct SpareRing {
    Artwork::Piece piece;
    Point2 centre;
    double drill;
  };

  /// (net 1), (net 1 "GND") or, from version 20251028, (net "GND").
  std::size_t net_of(const Node& item) {
    const Node* net = item.find("net");
    if (net == nullptr || net->items.empty()) {
      return Artwork::no_net;
    }
    std::string_view name = net->items.back().word;
    if (net->items.size() == 1 && !net->items[0].is_quoted) {
      const auto known = net_names_.find(name);
      name = known != net_names_.end() ? known->second : (name == "0" ? "" : name);
    }
    const auto [entry, is_new] = nets_.try_emplace(name, artwork_.nets.size());
    if (is_new) {
      artwork_.nets.emplace_back(name);
    }
    return entry->second;
  }

  void count_corners(const Region& shape, const Node& item) {
    std::ranges::for_each(shape, [&](const Ring& ring) { corners_ += ring.size(); });
    if (corners_ > most_artwork_corners) {
      item.refuse("its copper passes the limit of 5 million corners");
    }
  }

  void add_piece(const Node& item, Artwork::Piece piece) {
    count_corners(piece.shape, item);
    if (!piece.shape.empty()) {
      artwork_.pieces.push_back(std::move(piece));
    }
  }

  void add_item(const Node& item, const Frame& frame) {
    check_for_cancelling();
    if (item.word == "footprint" || item.word == "module") {
      add_footprint(item);
    } else if (item.word == "pad" && !artwork_.footprints.empty()) {
      add_pad(item, frame);
    } else if (item.word == "via") {
      add_via(item);
    } else if (item.word == "zone") {
      add_zone(item);
    } else if (is_drawing(item)) {
      add_drawing(item, frame);
    } else if (item.word != "generated") {  // a tuning pattern's tracks are listed by themselves
      unread_.add_if_on_copper(item, frame, artwork_);
    }
  }

  void add_drawing(const Node& item, const Frame& frame) {
    const std::vector<std::size_t> layers = copper_layers_of(item, artwork_);
    if (item.word_of("layer") == "Edge.Cuts") {
      const Drawing drawing = drawing_of(item);
      Line& line = edges_.emplace_back(frame.placed(Region{drawing.line}).front());
      count_corners({line}, item);
      if (drawing.is_closed && !line.empty()) {
        line.push_back(line.front());
      }
      if (edges_.size() > most_edge_lines) {
        item.refuse("its outline passes the limit of 20,000 lines");
      }
    }
    for (const std::size_t layer : layers) {
      const Drawing drawing = drawing_of(item);
      add_piece(item, {frame.placed(drawing.copper()), layer, net_of(item)});
      if (!drawing.unread.empty()) {
        unread_.add(drawing.unread, item, frame, artwork_.layers[layer].name);
      }
    }
  }

  void add_footprint(const Node& footprint) {
    if (footprint.find("transform") != nullptr) {
      footprint.refuse("this release cannot read a footprint's (transform); save it for KiCad 10");
    }
    Artwork::Footprint& own = artwork_.footprints.emplace_back();
    own.description = footprint.word_at(0);
    for (const Node& item : footprint.items) {
      const std::string kind =
          item.word == "property" || item.word == "fp_text" ? text::lower(item.word_at(0)) : "";
      own.reference = kind == "reference" ? item.word_at(1) : own.reference;
      own.description += kind == "value" ? ' ' + std::string(item.word_at(1)) : "";
    }
    const Frame frame = Frame::of(footprint);
    for (const Node& item : footprint.items) {
      add_item(item, frame);
    }
  }

  /// Returns whether it is there in any case.
  bool add_ring(const Node& item, SpareRing ring, bool is_end) {
    const Node* forced = item.find("zone_layer_connections");
    const std::string& name = artwork_.layers[ring.piece.layer].name;
    if (ring.drill > 0 && item.has_flag("remove_unused_layers") &&
        !(is_end && item.has_flag("keep_end_layers")) &&
        (forced == nullptr || std::ranges::count(forced->items, name, &Node::word) == 0)) {
      count_corners(ring.piece.shape, item);
      spare_rings_.push_back(std::move(ring));
      return false;
    }
    add_piece(item, std::move(ring.piece));
    return true;
  }

  void add_pad(const Node& item, const Frame& footprint) {
    const Frame own = Frame::of(item);
    // Its place is the footprint's own, but its angle is the board's.
    const Frame frame{footprint.placed(own.origin), own.degrees};
    const Point2 drill = drill_of(item);
    const double bore = std::min(drill.x, drill.y);
    const bool is_plated = item.word_at(1) == "thru_hole" && bore > 0;
    const bool is_bare = item.word_at(1) == "np_thru_hole" && bore > 0;
    const Region hole = is_bare ? frame.placed(oval_of(drill)) : Region();
    count_corners(hole, item);
    board::append(holes_, hole);
    const std::size_t count = artwork_.layers.size();
    Artwork::Pad pad{artwork_.footprints.size() - 1,
                     std::string(item.word_at(0)),
                     net_of(item),
                     frame.origin,
                     Frame{{}, own.degrees}.placed(Point2{1, 0}),
                     std::vector<Region>(count)};
    const std::vector<std::size_t> layers = copper_layers_of(item, artwork_);
    for (const std::size_t layer : layers) {
      PadShape shape = pad_shape(item, stack_entry(item, artwork_, layer));
      const Frame shifted{frame.placed(shape.offset), frame.degrees};
      board::append(shape.primitives, shape.anchor);
      Region copper = shifted.placed(shape.primitives);
      if (is_bare && board::area_of(board::without(copper, hole)) < 0.02 * board::area_of(hole)) {
        continue;
      }
      if (add_ring(item, {{std::move(copper), layer, pad.net, true}, frame.origin, bore},
                   layer == 0 || layer + 1 == count)) {
        pad.shapes[layer] = shifted.placed(shape.anchor);
        pad.centre = shifted.origin;
      }
      if (!shape.unread.empty()) {
        unread_.add(shape.unread, item, footprint, artwork_.layers[layer].name);
      }
    }
    if (is_plated) {
      // A slot's capacitance is about that of a circle of its mean size.
      artwork_.barrels.push_back({frame.origin, (drill.x + drill.y) / 2, 0, count - 1, pad.net});
      unread_.add_second_drills(item, footprint);
    }
    if (!layers.empty()) {
      artwork_.pads.push_back(std::move(pad));
    }
  }

  void add_via(const Node& item) {
    const std::vector<std::size_t> ends = copper_layers_of(item, artwork_);
    if (ends.size() < 2) {
      item.refuse("a via must name two of the board's copper layers");
    }
    const Point2 at = point_in(item.needed("at"));
    // Without a drill it has that of its net class, which only the project's file holds.
    const double drill = length_of(item, "drill", length_at(item.needed("size"), 0) / 2);
    const std::size_t net = net_of(item);
    for (std::size_t layer = ends.front(); layer <= ends.back(); ++layer) {
      const Node& entry = stack_entry(item, artwork_, layer);
      const double size = std::abs(length_of(entry, "size", length_of(item, "size", 0)));
      add_ring(item, {{{circle_round(at, size / 2)}, layer, net}, at, drill},
               layer == ends.front() || layer == ends.back());
    }
    if (drill > 0) {
      artwork_.barrels.push_back({at, drill, ends.front(), ends.back(), net});
    }
    unread_.add_second_drills(item, {});
  }

  void add_used_rings() {
    std::multimap<std::pair<std::size_t, std::size_t>, std::pair<board::Bounds, std::size_t>> near;
    for (std::size_t k = 0; k < artwork_.pieces.size() && !spare_rings_.empty(); ++k) {
      const Artwork::Piece& own = artwork_.pieces[k];
      near.insert({{own.layer, own.net}, {board::bounds_of(own.shape), k}});
    }
    for (SpareRing& ring : spare_rings_) {
      check_for_cancelling();
      const Ring rim = board::via_as_ring(ring.centre, ring.drill);
      const auto [first, end] = near.equal_range({ring.piece.layer, ring.piece.net});
      if (std::any_of(first, end, [&](const auto& entry) {
            return entry.second.first.meets(board::bounds_of({rim})) &&
                   std::ranges::any_of(rim, [&](Point2 point) {
                     return board::holds(artwork_.pieces[entry.second.second].shape, point);
                   });
          })) {
        artwork_.pieces.push_back(std::move(ring.piece));
      }
    }
  }

  /// A footprint's zones are in the board's own coordinates too.
  void add_zone(const Node& zone) {
    const std::vector<std::size_t> layers = copper_layers_of(zone, artwork_);
    if (layers.empty() || zone.find("keepout") != nullptr) {
      return;
    }
    // Old fills are drawn with a pen, and from version 20250210 files no longer say that theirs are
    // not.
    const std::string_view thick = zone.word_of("filled_areas_thickness");
    const bool has_pen = thick.empty() ? version_ < 20250210 : thick != "no";
    const double pen = has_pen ? length_of(zone, "min_thickness", 0) : 0;
    for (const Node& fill : zone.items) {
      if (fill.word == "filled_polygon") {
        const Region inside = board::enclosed_by({points_of(fill)});
        for (const std::size_t layer :
             fill.find("layer") == nullptr ? layers : copper_layers_of(fill, artwork_)) {
          add_piece(fill, {pen > 0 ? board::rounded_out(inside, pen / 2, 0.01) : inside, layer,
                           net_of(zone), true});
        }
        has_fills_ = true;
      }
    }
    if (zone.find("filled_polygon") == nullptr) {
      empty_zones_.push_back(&zone);
    }
  }

  /// A zone may be filled and come out empty, but not all of a board's.
  void judge_zones() {
    for (const Node* zone : empty_zones_) {
      const Node* fill = zone->find("fill");
      if (has_fills_ && fill != nullptr && fill->word_at(0) == "yes") {
        unread_.add("a zone whose fill is empty", *zone, {}, "");
      } else if (reading_.faults.empty()) {
        reading_.faults.push_back(fmt::format(
            "line {}: the zone at {} was never filled, and so has no copper; in KiCad press B to "
            "fill all zones, and save",
            zone->line, in_millimetres(place_of(*zone, {}))));
      }
    }
  }

  void find_outline() {
    try {
      artwork_.outline = outline_from(std::move(edges_));
      if (artwork_.outline.empty()) {
        throw InputError("it has no outline; draw one on the layer Edge.Cuts, and save");
      }
      const board::Bounds box = board::bounds_of(artwork_.outline);
      middle_ = 0.5 * (box.low + box.high);
      artwork_.outline = board::without(artwork_.outline, holes_);
    } catch (const InputError& error) {
      reading_.faults.emplace_back(error.what());
    }
  }

  void move_to_own_axes() {
    // On whole nm, so that what coincides still does.
    const Point2 middle{std::round(1e9 * middle_.x) / 1e9, std::round(1e9 * middle_.y) / 1e9};
    const auto move = [middle](Point2& point) { point = {point.x - middle.x, middle.y - point.y}; };
    const auto move_all = [&](Region& region) {
      for (Ring& ring : region) {
        std::ranges::for_each(ring, move);
        std::ranges::reverse(ring);
      }
    };
    move_all(artwork_.outline);
    std::ranges::for_each(artwork_.pieces, move_all, &Artwork::Piece::shape);
    std::ranges::for_each(artwork_.barrels, move, &Artwork::Barrel::at);
    for (Artwork::Pad& pad : artwork_.pads) {
      std::ranges::for_each(pad.shapes, move_all);
      move(pad.centre);
      pad.axis.y = -pad.axis.y;
    }
  }

  const Node& file_;
  double version_;
  Reading reading_;
  Artwork& artwork_ = reading_.artwork;
  UnreadItems unread_;
  /// By their numbers in the file; and among the artwork's, by name.
  std::map<std::string_view, std::string_view> net_names_;
  std::map<std::string_view, std::size_t> nets_{{"", Artwork::no_net}};
  std::vector<Line> edges_;
  Region holes_;
  std::vector<SpareRing> spare_rings_;
  std::vector<const Node*> empty_zones_;
  bool has_fills_ = false;
  std::size_t corners_ = 0;
  Point2 middle_;
};

}  // namespace

Reading read_artwork(std::string_view text, Substrate given) {
  const Node file = parse_s_expression(text);
  check_kind(file);
  return ArtworkReader(file, given).read();
}

}  // namespace creepwave::kicad
