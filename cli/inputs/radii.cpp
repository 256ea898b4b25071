#include "inputs/radii.hpp"

#include <algorithm>

#include "output/messages.hpp"
#include "text/radii.hpp"

namespace creepwave::cli {

std::string resolve_radii(std::string_view text, const AnyBody& body,
                          const std::function<double(double)>& clear) {
  const text::ResolvedRadii found = text::resolve_radii(
      text,
      {body.interfaces().empty() ? std::nullopt : std::optional(body.interfaces().front()), clear});
  for (const std::string& warning : found.warnings) {
    warn(warning);
  }
  return found.text;
}

std::string resolve_place(std::string_view text, const AnyBody& body) {
  const std::size_t end = std::min(text.find(','), text.size());
  return resolve_radii(text.substr(0, end), body).append(text.substr(end));
}

}  // namespace creepwave::cli
