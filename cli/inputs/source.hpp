#pragma once

#include <optional>
#include <vector>

#include "creepwave/dipole.hpp"
#include "creepwave/field.hpp"
#include "options/arguments.hpp"
#include "output/format.hpp"
#include "plot/axis.hpp"
#include "text/sequence.hpp"

namespace creepwave::cli {

/// RHO[,PHI[,Z]], or on a sphere RHO[,PHI[,LAT]]. Its RHO may count from the surface.
Point3 parse_place(std::string_view given, const AnyBody& body);

/// PHI[,THETA]: where a plane wave comes from, in radians. Theta is from the +z axis.
struct Incidence {
  double phi = 0;
  std::optional<double> theta;
};

Incidence read_incidence(const Arguments& arguments);

/// Whether --plane-wave is given with a THETA or on a sphere, which `read_sources` refuses.
bool is_oblique(const Arguments& arguments);

OptionSpec polarisation_option();
std::vector<Polarisation> read_polarisations(const Arguments& arguments);

/// The column `pol`, whose cells are indices into `polarisations`.
Column polarisation_column(const std::vector<Polarisation>& polarisations);
Axis polarisation_axis(const std::vector<Polarisation>& polarisations);

/// The time factor that complex numbers are read and written in.
struct Convention {
  bool engineering = false;

  /// To or from the library's exp(-i w t).
  Complex operator()(Complex value) const { return engineering ? std::conj(value) : value; }
};

OptionSpec convention_option();
Convention read_convention(const Arguments& arguments);

/// --strength, which may end in `unit`, in the library's convention.
Complex read_strength(const Arguments& arguments, std::string_view unit);

/// A line source's options; `plane_wave` adds the option that takes its place.
OptionGroup source_options(bool plane_wave = true);

/// One for each polarisation, checked against the limits at all the `frequencies`.
std::vector<Source> read_sources(const Arguments& arguments, const AnyBody& body,
                                 const text::Sequence& frequencies);

}  // namespace creepwave::cli
