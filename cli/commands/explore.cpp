#include "commands/commands.hpp"
#include "explore/browser.hpp"
#include "explore/server.hpp"
#include "options/arguments.hpp"
#include "output/messages.hpp"
#include "output/output_file.hpp"
#include "text/quantity.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> explore_command_options() {
  return {{"Server",
           {{"port", "NUMBER", "The port on 127.0.0.1; 0 takes a free one", "0"},
            {"no-browser", "", "Only print the page's address", "", Arity::flag},
            {"time-limit", "SECONDS", "The longest that one answer may take", "30"}}}};
}

int run_explore(Arguments& arguments) {
  const auto whole_number = [&](std::string_view name, std::size_t least, std::size_t most) {
    return arguments.read(
        name, [&](std::string_view text) { return text::parse_count(text, least, most); });
  };
  const auto port = static_cast<std::uint16_t>(whole_number("port", 0, 65535));
  const auto seconds = static_cast<unsigned>(whole_number("time-limit", 1, 3600));
  const bool opens_browser = !arguments.flag("no-browser");

  const auto server = text::in_context(
      arguments.origin("port"), [&] { return std::make_unique<explore::Server>(port, seconds); });
  OutputFile("-").write(server->address() + '\n');
  release_warnings();
  say("serving the page at that address; Ctrl-C ends it");
  if (opens_browser) {
    explore::open_browser(server->address());
  }
  server->serve();
  return done;
}

}  // namespace

constinit const Command explore_command{
    "explore", "A page in your browser, on which the body answers as you drag",
    R"(  creepwave explore
  On another machine, after `ssh -L 8045:127.0.0.1:8045 MACHINE`:
    creepwave explore --port 8045 --no-browser)",
    explore_command_options, run_explore};

}  // namespace creepwave::cli
