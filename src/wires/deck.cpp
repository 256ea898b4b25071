// PLACEHOLDER
#include "wires/deck.hpp"

namespace creepwave::wires {

WireStructure read_deck(std::string_view /*deck*/) { throw InputError("decks are not built yet"); }

}  // namespace creepwave::wires
