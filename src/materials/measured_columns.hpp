#pragma once

#include <cstddef>
#include <string_view>

#include "text/table_header.hpp"

namespace creepwave::measured {

enum Column : std::size_t {
  frequency,
  imaginary,
  conductivity,
  tangent,
  real,
  tissue,
  magnetic,
  wavelength,
  index,
  extinction
};

/// Each layout is a frequency or a wavelength, then a real part or an index, then a loss.
const text::TableSpec& table_spec();

/// For one of the two tables, of n and of k, that refractiveindex.info writes one after the other.
const text::TableSpec& block_spec(Column part);

/// Of any part of it, as "mu_im" and "Re(μ)" do.
bool names_a_permeability(std::string_view heading);

}  // namespace creepwave::measured
