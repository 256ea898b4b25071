#include "formats/kicad/s_expression.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::kicad {
namespace {

class ListReader {
 public:
  explicit ListReader(std::string_view text) : text_(text) {}

  Node whole() && {
    skip_blanks();
    if (at_ == text_.size() || text_[at_] != '(') {
      throw InputError(
          "it is no board, since it does not start with (kicad_pcb; give the .kicad_pcb file, from "
          "KiCad 5 or later");
    }
    Node root = list(1);
    skip_blanks();
    if (at_ < text_.size()) {
      throw InputError(fmt::format(
          "line {}: more follows the board's last bracket; open it in KiCad and save it", line_));
    }
    return root;
  }

 private:
  void skip_blanks() {
    for (bool starts_line = at_ == 0; at_ < text_.size(); ++at_) {
      if (starts_line && text_[at_] == '#') {
        at_ = std::min(text_.find('\n', at_), text_.size()) - 1;
      } else if (text_[at_] == '\n') {
        ++line_;
        starts_line = true;
      } else if (!text::is_blank(text_[at_])) {
        return;
      }
    }
  }

  Node word() {
    Node found{.word = {}, .line = line_, .is_quoted = text_[at_] == '"'};
    const std::size_t start = at_ += found.is_quoted ? 1 : 0;
    const auto ends_it = [&](char c) {
      return found.is_quoted ? c == '"' || c == '\n' : c == '(' || c == ')' || text::is_blank(c);
    };
    while (at_ < text_.size() && !ends_it(text_[at_])) {
      at_ += found.is_quoted && text_[at_] == '\\' ? 2 : 1;
    }
    if (found.is_quoted && (at_ >= text_.size() || text_[at_] != '"')) {
      found.refuse("a quote is not closed");
    }
    found.word = text_.substr(start, at_ - start);
    at_ += found.is_quoted ? 1 : 0;
    return found;
  }

  Node list(int depth) {
    constexpr std::size_t most_nodes = 20'000'000;
    Node found{.word = {}, .line = line_, .is_list = true};
    if (depth > most_nesting) {
      found.refuse(fmt::format("its brackets pass the limit of {} deep", most_nesting));
    }
    ++at_;
    for (bool is_first = true;; is_first = false) {
      skip_blanks();
      if (at_ == text_.size()) {
        found.refuse("this bracket is never closed; is the file cut short?");
      }
      if (text_[at_] == ')') {
        ++at_;
        return found;
      }
      if (++nodes_ > most_nodes) {
        found.refuse("it passes the limit of 20 million words");
      }
      Node item = text_[at_] == '(' ? list(depth + 1) : word();
      if (!item.is_list && !item.is_quoted && item.word == "<<<<<<<") {
        item.refuse("it holds a merge conflict; resolve that first");
      }
      if (is_first && !item.is_list) {
        found.word = item.word;
      } else {
        found.items.push_back(std::move(item));
      }
    }
  }

  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t nodes_ = 0;
  std::uint32_t line_ = 1;
};

}  // namespace

const Node* Node::find(std::string_view name) const {
  const auto found =
      std::ranges::find_if(items, [&](const Node& own) { return own.is_list && own.word == name; });
  return found == items.end() ? nullptr : &*found;
}

const Node& Node::needed(std::string_view name) const {
  const Node* found = find(name);
  if (found == nullptr) {
    refuse(fmt::format("{} lacks its ({} ...)", text::quote(word), name));
  }
  return *found;
}

bool Node::has_flag(std::string_view name) const {
  return std::ranges::any_of(items, [&](const Node& own) {
    return own.word == name && !own.is_quoted && own.word_at(0) != "no";
  });
}

std::string_view Node::word_at(std::size_t index) const {
  return index < items.size() && !items[index].is_list ? items[index].word : "";
}

std::string_view Node::word_of(std::string_view name) const {
  const Node* found = find(name);
  return found == nullptr ? "" : found->word_at(0);
}

double Node::number_at(std::size_t index) const {
  const std::optional<double> value = text::to_real(word_at(index));
  if (!value) {
    refuse(fmt::format("{} needs a number, with a decimal point, and has {}", text::quote(word),
                       text::quote(word_at(index))));
  }
  return *value;
}

double Node::number_of(std::string_view name, double fallback) const {
  const Node* found = find(name);
  return found == nullptr ? fallback : found->number_at(0);
}

void Node::refuse(std::string_view cause) const {
  throw InputError(fmt::format("line {}: {}", line, cause));
}

Node parse_s_expression(std::string_view text) {
  if (text.size() > most_bytes) {
    throw InputError("it passes the limit of 100 MB for a KiCad board");
  }
  return ListReader(text).whole();
}

}  // namespace creepwave::kicad
