#include "bodies/cylinder/methods/quadrature/scattered_matrix.hpp"

namespace creepwave {

double scattering_seconds(const SpectralQuadrature& quadrature,
                          std::span<const CurrentElement> observers,
                          std::span<const CurrentElement> sources) {
  const auto lines = [](std::span<const CurrentElement> elements) {
    double count = 1;
    for (std::size_t i = 1; i < elements.size(); ++i) {
      count += elements[i].site == elements[i - 1].site && elements[i].phi == elements[i - 1].phi
                   ? 0
                   : 1;
    }
    return count;
  };
  const double rows = lines(observers);
  const double columns = lines(sources);
  const auto interfaces = static_cast<double>(quadrature.body().radii.size());
  const auto pairs = static_cast<double>(observers.size() * sources.size());
  const bool is_grid = observers.data() == sources.data() && rows > 4 && pairs > 8 * rows * columns;
  return 1e-9 * (quadrature.modes() * (35 * interfaces + 10 * (rows + columns) + rows * columns) +
                 static_cast<double>(quadrature.betas().size()) * pairs / (is_grid ? 6 : 1));
}

}  // namespace creepwave
