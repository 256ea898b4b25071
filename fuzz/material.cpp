#include "creepwave/material.hpp"

#include "harness.hpp"

namespace {

using namespace creepwave;

void check(const Material& material) {
  const std::string state = material.serialise();
  try {
    fuzz::require(Material::deserialise(state).serialise() == state);
  } catch (const InputError&) {
    std::abort();
  }
  const Complex permittivity = material.permittivity(2.45e9);
  fuzz::require(permittivity.real() > 0 && permittivity.imag() >= 0);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz::feed(data, size, [](std::string_view input) {
    // With no slash before its first setting, a path stays in the empty folder of fuzz/run.
    if (input.substr(0, input.find('=')).find('/') == std::string_view::npos) {
      check(Material::parse(input));
    }
  });
  fuzz::feed(data, size, [](std::string_view input) { check(Material::deserialise(input)); });
  return 0;
}
