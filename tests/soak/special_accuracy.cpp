// Prints the accuracy of the functions of complex order by regime, against Arb.
//
//     special_accuracy SAMPLES

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/special_sample.hpp"

int main(int argc, char** argv) try {
  using namespace creepwave::testing;
  const double samples = argc > 1 ? std::stod(argv[1]) : 1000;
  fmt::print(
      "| \\|z\\| | Order | Samples | J and H1 | Derivative in z | Derivatives in the order "
      "|\n|---|---|---|---|---|---|\n");
  Random random(1);
  double overall = 0;
  for (const double least : {0.1, 1.0, 10.0, 100.0, 1000.0}) {
    for (const bool near_turning_point : {false, true}) {
      // Arb takes seconds for a large argument.
      const auto count = static_cast<int>(samples / std::max(1.0, least * least / 2e4));
      SpecialErrors worst;
      for (int i = 0; i < count; ++i) {
        const OrderAndArgument at = special_sample(random, least, 10 * least, near_turning_point);
        const SpecialErrors errors = special_errors(at);
        const double largest = std::max({errors.value, errors.d_argument, errors.d_order});
        if (largest > 1) {
          fmt::print("nu {}{:+}i, z {}{:+}i: {:.3g} {:.3g} {:.3g}\n", at.nu.real(), at.nu.imag(),
                     at.z.real(), at.z.imag(), errors.value, errors.d_argument, errors.d_order);
        }
        overall = std::max(overall, largest);
        worst = {std::max(worst.value, errors.value), std::max(worst.d_argument, errors.d_argument),
                 std::max(worst.d_order, errors.d_order)};
      }
      fmt::print("| {} to {} | {} | {} | {:.2f} | {:.2f} | {:.2f} |\n", least, 10 * least,
                 near_turning_point ? "near z" : "anywhere", count, worst.value, worst.d_argument,
                 worst.d_order);
      std::fflush(stdout);
    }
  }
  return overall > 1 ? 1 : 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
