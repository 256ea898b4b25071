#include "plot/script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "text/words.hpp"

namespace creepwave::cli {
namespace {

using Style = Curve::Style;

/// Okabe and Ito's colours, which stay apart under colour blindness, without their yellow.
constexpr std::array<std::string_view, 7> colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                  "#E69F00", "#56B4E9", "#000000"};
constexpr std::array<std::string_view, 4> dashes{"1", "(12,5)", "(8,4,1,4)", "(4,3)"};
constexpr std::size_t longest_text = 110;

/// Every byte is an octal escape. gnuplot expands backquotes and macros before it reads escapes,
/// and the terminal is not enhanced, so nothing in the text can be more than text.
std::string string_literal(std::string_view words, std::size_t longest = longest_text) {
  std::string shown = text::printable(words);
  if (shown.size() > longest) {
    shown = shown.substr(0, text::valid_utf8_prefix(shown.substr(0, longest))) + "...";
  }
  std::string result = "\"";
  for (const char c : shown) {
    result += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return result + '"';
}

std::string terminal(std::string_view format, std::size_t width, std::size_t height) {
  if (format == "pdf") {
    return fmt::format("pdfcairo size {}in,{}in font 'sans,13'", static_cast<double>(width) / 100,
                       static_cast<double>(height) / 100);
  }
  return fmt::format("{} size {},{} background 'white' font 'sans,{}'",
                     format == "png" ? "pngcairo" : "svg", width, height,
                     format == "png" ? 10 : 13);
}

std::string set_scale(std::string_view axis, const Scale& scale) {
  std::string commands = fmt::format("set {}label {}\n", axis, string_literal(scale.label));
  if (scale.logarithmic) {
    commands += fmt::format("set logscale {0}\nset format {0} '%g'\n", axis);
  }
  if (!scale.range.empty()) {
    commands += fmt::format("set {}range [{:e}:{:e}]\n", axis, scale.range.low, scale.range.high);
  }
  return commands;
}

std::string style_of(const Curve& curve, bool on_image) {
  const std::string colour = fmt::format("lc rgb '{}'", colours[curve.colour % colours.size()]);
  const std::size_t round = curve.colour / colours.size();
  constexpr std::size_t most_marked_points = 30;
  switch (curve.style) {
    case Style::line:
      return fmt::format("with {} lw 1.8 dt {} {}",
                         curve.x.size() > most_marked_points ? "lines" : "linespoints pt 7 ps 0.6",
                         dashes[round % dashes.size()], colour);
    case Style::dashed:
      return "with lines lw 1.4 dt 2 " + colour;
    case Style::dots:
      return "with points pt 7 ps 0.9 " + colour;
    case Style::rings:
      return "with points pt 6 ps 1.3 " + colour;
    case Style::scatter:
      return fmt::format("with points pt 7 ps {} palette", curve.x.size() > 2000 ? 0.4 : 1.1);
    case Style::outline:
      return fmt::format("with lines lw 1 lc rgb '{}'", on_image ? "#C0C0C0" : "#707070");
    case Style::source:
      return "with points pt 7 ps 0.9 lc rgb '#E8202A'";
    case Style::arrow:
      return "using 1:2:3:4 with vectors head filled lw 2.5 lc rgb '#E8202A'";
  }
  return {};
}

template <typename Number>
void append_binary(std::string& data, const Number* values, std::size_t count) {
  data.append(reinterpret_cast<const char*>(values), count * sizeof(Number));
}

/// Returns its part of the plot command, and adds its numbers to `data`.
std::string plot_curve(const Curve& curve, bool on_image, std::string& data) {
  const bool is_arrow = curve.style == Style::arrow;
  const std::size_t records = is_arrow ? 1 : curve.x.size();
  const std::size_t fields = is_arrow ? 4 : (curve.z.empty() ? 2 : 3);
  for (std::size_t i = 0; i < records; ++i) {
    std::array<double, 4> record{curve.x[i], curve.y[i], curve.z.empty() ? 0 : curve.z[i], 0};
    if (is_arrow) {
      record = {curve.x[0], curve.y[0], curve.x[1] - curve.x[0], curve.y[1] - curve.y[0]};
    }
    std::replace_if(
        record.begin(), record.end(), [](double v) { return std::isinf(v); }, NAN);
    append_binary(data, record.data(), fields);
  }
  constexpr std::size_t longest_title = 48;
  return fmt::format("'-' binary record=({}) format='%{}double' {} {} title {}", records, fields,
                     is_arrow ? "" : (fields == 2 ? "using 1:2" : "using 1:2:3"),
                     style_of(curve, on_image), string_literal(curve.title, longest_title));
}

std::string plot_image(const Image& image, std::string& data) {
  append_binary(data, image.pixels.data(), image.pixels.size());
  const double dx = image.x.length() / static_cast<double>(image.side);
  const double dy = image.y.length() / static_cast<double>(image.side);
  return fmt::format(
      "'-' binary array=({0},{0}) format='%float' dx={1:e} dy={2:e} origin=({3:e},{4:e}) with "
      "image notitle",
      image.side, dx, dy, image.x.low + dx / 2, image.y.low + dy / 2);
}

std::string draw_panel(const Panel& panel) {
  std::string script = fmt::format("set title {}\nset clip two\n", string_literal(panel.title));
  script += set_scale("x", panel.x) + set_scale("y", panel.y);
  const auto titled = std::count_if(panel.curves.begin(), panel.curves.end(),
                                    [](const Curve& curve) { return !curve.title.empty(); });
  if (!panel.colour.label.empty()) {
    script += set_scale("cb", panel.colour);
    // Five stops of viridis (van der Walt and Smith, CC0).
    script +=
        "set palette defined (0 '#440154', 1 '#3B528B', 2 '#21918C', 3 '#5EC962', 4 '#FDE725')\n";
    script += "set tics out nomirror\nset cblabel offset 1,0\n";
  } else {
    script += "set grid lt 1 lc rgb '#E4E4E4'\n";
  }
  script += titled == 0 ? "unset key\n" : "set key below Left reverse samplen 2 width 1 height 1\n";
  // Drawn to scale, a narrow strip would have no room for its labels.
  const double aspect = panel.x.range.length() / panel.y.range.length();
  script += panel.is_map && aspect > 0.33 && aspect < 3.01 ? "set size ratio -1\n" : "";

  std::string data;
  std::string parts = panel.image.pixels.empty() ? "" : plot_image(panel.image, data);
  for (const Curve& curve : panel.curves) {
    parts += (parts.empty() ? "" : ", ") + plot_curve(curve, !panel.image.pixels.empty(), data);
  }
  return script + "plot " + parts + '\n' + data + '\n';
}

}  // namespace

std::string gnuplot_terminal(std::string_view format, std::size_t width, std::size_t height) {
  return fmt::format("set encoding utf8\nset terminal {} noenhanced\n",
                     terminal(format, width, height));
}

std::string gnuplot_script(const Figure& figure, std::string_view format) {
  const std::size_t across = figure.size() == 1 ? 1 : (figure.size() > 4 ? 3 : 2);
  const std::size_t down = (figure.size() + across - 1) / across;
  const std::size_t width = across == 1 ? 800 : 640;
  const std::size_t height = figure.front().is_map ? width * 7 / 8 : 520;
  std::string script = gnuplot_terminal(format, across * width, down * height) + "set multiplot\n";
  for (std::size_t i = 0; i < figure.size(); ++i) {
    const std::size_t rows_below = down - 1 - i / across;
    script += fmt::format("reset\nset size 1./{0},1./{1}\nset origin {2}./{0},{3}./{1}\n", across,
                          down, i % across, rows_below);
    script += draw_panel(figure[i]);
  }
  return script + "unset multiplot\n";
}

}  // namespace creepwave::cli
