#include "commands/axial_field.hpp"
#include "commands/commands.hpp"
#include "commands/dipole_field.hpp"
#include "commands/oblique.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/antenna.hpp"
#include "inputs/body.hpp"
#include "inputs/dipole.hpp"
#include "inputs/places.hpp"
#include "inputs/source.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> field_command_options() {
  const OptionGroup columns{
      "Columns",
      {{"relative-to", "RHO,PHI[,Z]", "db is relative to the field there, not to 1 V/m or 1 A/m"},
       {"components", "", "Add all six components of E and H", "", Arity::flag},
       {"cartesian", "", "Add Ex, Ey, Hx and Hy, where x is along phi = 0", "", Arity::flag},
       {"sar", "", "Add the local specific absorption rate in W/kg", "", Arity::flag}}};
  OptionGroup source = source_options();
  source.options.insert(source.options.begin() + 1, dipole_option());
  return {body_options(),  source,  driven_antenna_options(),
          place_options(), columns, accuracy_options(true, DefaultTolerance::by_antenna),
          file_options()};
}

int run_field(Arguments& arguments) {
  if (has_driven_antenna(arguments)) {
    return write_antenna_field(arguments);
  }
  if (arguments.has("dipole")) {
    return write_dipole_field(arguments);
  }
  if (is_oblique(arguments)) {
    return write_oblique_field(arguments);
  }
  if (arguments.has("lat") && !has_sphere(arguments)) {
    arguments.refuse("lat", "a latitude is for --shape sphere");
  }
  if (arguments.has("z") && !has_sphere(arguments)) {
    arguments.refuse(
        "z",
        "a line source or plane wave has the same field at every z; leave it out, or use --dipole, "
        "--tx or --plane-wave PHI,THETA");
  }
  return write_axial_field(arguments);
}

}  // namespace

constinit const Command field_command{"field", "The field around and inside the body",
                                      R"(  Round a torso, as in Table 1 of Ellis's paper:
    creepwave field --freq 3GHz --radius 16cm --material eps=40,sigma=2 --pol Ez,Hz \
      --source 17cm --rho 18cm --phi 0:180:5 --relative-to 18cm,0
  A map:
    creepwave field --freq 2.45GHz --body torso --pol Hz --source 17cm \
      --x -30cm:30cm:600 --y -30cm:30cm:600 --output map.npy --plot map.png
  From an implant to the far side, across a band:
    creepwave field --freq 400MHz:3GHz:261 --radius 5cm --layer skin_dry:2mm --material muscle \
      --pol Ez --source 4cm --rho 6cm --phi 180
  A short antenna normal to the skin, over the surface:
    creepwave field --freq 2.45GHz --body torso --dipole electric-rho --source 16.5cm \
      --rho 16.5cm --phi -180:180:120 --z -40cm:40cm:80 --output surface.npy --plot surface.png
  The SAR under a wire that accepts 100 mW:
    creepwave field --freq 2.45GHz --body torso --tx wire-z:length=56mm@surface+5mm --power 100mW \
      --sar --rho surface-3cm:surface-0.1mm:60 --z -5cm:5cm:80 --output sar.npy --plot sar.png)",
                                      field_command_options, run_field};

}  // namespace creepwave::cli
