#pragma once

#include "creepwave/types.hpp"
#include "special/complex_order.hpp"

namespace creepwave {

/// A solution of Airy's equation w'' = t w, and its derivative.
struct AiryWave {
  Complex value;
  Complex derivative;
};

/// Ai(t), and 2 exp(-+i pi / 3) Ai(t exp(+-2 pi i / 3)), of which it is the mean.
struct AiryWaves {
  AiryWave regular;
  AiryWave outgoing;
  AiryWave incoming;
};

inline constexpr double most_airy_argument = 13;

/// For |t| up to most_airy_argument.
AiryWaves airy_waves(Complex t, Accuracy accuracy);

}  // namespace creepwave
