#pragma once

#include <cstddef>
#include <optional>

#include "bodies/cylinder/methods/series/modal_series.hpp"

namespace creepwave {

/// The most orders that a table may hold, which bounds memory and time.
std::size_t most_orders(const TunedCylinder& body);

/// Where a source's modes start: on a circle, or without one outside all that matters.
using Start = std::optional<Site>;

/// How many orders bring the part of the field that comes by way of `interface` down by
/// `log_accuracy`, at `rho` in a region beside it. A multiple of 8, or above most_orders if there
/// are too many.
std::size_t orders_by_way_of(const TunedCylinder& body, const Start& start, std::size_t interface,
                             std::size_t region, double rho, double log_accuracy);

/// The same for the whole field.
std::size_t orders_at(const TunedCylinder& body, const Start& start, std::size_t region, double rho,
                      double log_accuracy);

/// Whether a region of little loss can resonate at an order above `order`.
bool traps_orders_above(const TunedCylinder& body, double order);

/// The nepers that order 0 loses on its way to `rho` by way of the interface where it loses least.
double least_attenuation(const TunedCylinder& body, const Start& start, std::size_t region,
                         double rho);

/// A taper that serves from `angle` on, if it is much shorter than the plain sum.
std::optional<Truncation> shorter_taper(const TunedCylinder& body, double angle,
                                        double log_accuracy, std::size_t plain_orders);

/// About how many nepers the field loses in the deepest shadow.
double shadow_attenuation(const TunedCylinder& body);

}  // namespace creepwave
