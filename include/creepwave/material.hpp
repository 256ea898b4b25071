#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/types.hpp"

namespace creepwave {

struct MaterialModel;

/// A passive medium: permittivity and permeability against frequency. Immutable, cheap to copy.
class Material {
 public:
  static Material air();
  static Material perfect_conductor();

  /// Relative permittivity and permeability with positive real parts, and a conductivity in S/m.
  /// An imaginary part of either sign is loss.
  static Material constant(Complex permittivity, double conductivity = 0, Complex permeability = 1);

  /// Gabriel's Cole-Cole model of one of `tissue_names()`, or of one of their aliases.
  static Material tissue(std::string_view name);

  /// Relative permittivities at frequencies in Hz, in any order, joined by straight lines.
  /// Loss has either sign. Where the sign changes, the wrong one is noise and is taken as 0.
  static Material tabulated(std::span<const double> frequencies,
                            std::span<const Complex> permittivities, std::string name = "table");

  /// A tissue, `air`, `pec`, `copper`, `water,temp=25`, `saline,temp=37,percent=0.9`,
  /// `eps=40,sigma=2,mu=1`, `eps=4.4,tand=0.02`, `eps=40-12j`, `n=6.4+0.94i`,
  /// `eps=4,debye=48/7.5ps,cole=6500/0.35us/0.15`, or the path of a file. `,density=1050` and
  /// `,cover=true` may follow, and after a file `,tissue=muscle`, `,unit=GHz` or
  /// `,columns=f_GHz+eps_r+eps_imag`.
  static Material parse(std::string_view text);

  /// The path of the file that `parse(text)` would read, as it stands in `text`; empty if none.
  /// A relative path is looked for under `folder`, which is empty or ends in a slash.
  static std::string file_named(std::string_view text, std::string_view folder = "");

  /// The same medium with a mass density in kg/m^3.
  [[nodiscard]] Material with_density(double density) const;

  /// The same medium, marked as clothing or a shell, however much it absorbs.
  [[nodiscard]] Material as_cover() const;

  /// Relative permittivity at `frequency` in Hz, conduction included; Im is not negative.
  /// A table throws InputError outside its range.
  [[nodiscard]] Complex permittivity(double frequency) const;
  [[nodiscard]] Complex permeability(double frequency) const;
  [[nodiscard]] bool is_perfect_conductor() const;

  /// The conductivity in S/m that holds all the electric loss. Like the next two, it throws
  /// InputError for a perfect conductor.
  [[nodiscard]] double conductivity(double frequency) const;
  /// Im over Re of the permittivity.
  [[nodiscard]] double loss_tangent(double frequency) const;
  /// The depth in m at which a plane wave's amplitude falls to 1/e; infinite without loss.
  [[nodiscard]] double penetration_depth(double frequency) const;

  /// Mass density in kg/m^3, where it is known.
  [[nodiscard]] std::optional<double> density() const;
  /// Whether `cover=true` or `as_cover` marked it.
  [[nodiscard]] bool is_cover() const;
  [[nodiscard]] const std::string& name() const;

  /// What a user should know before relying on the material from `lowest` to `highest` Hz.
  /// Throws InputError if it has no value somewhere in that band.
  [[nodiscard]] std::vector<std::string> warnings(double lowest, double highest) const;

  /// The complete state, which `deserialise` restores exactly, with no need of any file.
  [[nodiscard]] std::string serialise() const;
  static Material deserialise(std::string_view state);

 private:
  friend struct MaterialModel;
  explicit Material(MaterialModel model);
  std::shared_ptr<const MaterialModel> model_;
};

/// The built-in tissues, in alphabetical order.
std::vector<std::string> tissue_names();

/// The other names that `Material::tissue` takes for the tissue `name`.
std::vector<std::string> tissue_aliases(std::string_view name);

}  // namespace creepwave
