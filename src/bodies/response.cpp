#include "bodies/response.hpp"

#include "numeric/constants.hpp"

namespace creepwave {

BodyResponse::BodyResponse(const BodyShape& shape, double frequency, int threads)
    : shape_(shape),
      frequency_(frequency),
      wavenumber_(2 * pi * frequency / speed_of_light),
      threads_(threads) {}

double norm_of(const FieldComponents& field, std::size_t which) {
  const Complex* parts = &field[3 * which];
  const double square = std::norm(parts[0]) + std::norm(parts[1]) + std::norm(parts[2]);
  return std::isnormal(square)
             ? std::sqrt(square)
             : std::hypot(std::abs(parts[0]), std::abs(parts[1]), std::abs(parts[2]));
}

}  // namespace creepwave
