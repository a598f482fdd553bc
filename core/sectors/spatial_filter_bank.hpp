#pragma once

#include <vector>

#include "core/math/dense.hpp"
#include "core/sectors/settings.hpp"
#include "core/sphere/direction.hpp"
#include "core/sphere/patterns.hpp"

namespace sectord {

/// Beams of the field's full order that split it without loss (Hold et al. 2021).
struct SpatialFilterBank {
  SpatialFilterBank(int order, Pattern pattern, Preserve preserve);

  std::vector<Vec3> centres;
  double gain =
      0;  ///< On each beam's axis: the amplitude factor (eq. 19), or the root of the energy factor (eq. 21).
  RealMatrix beams;  ///< N3D harmonics by sectors.
};

/// The product of the gains that reach a direction.
[[nodiscard]] double gain_toward(const std::vector<DirectionGain>& gains, Vec3 direction);

/// Splits a row of harmonics into sectors, gives each its gain, and joins them again. At 0 dB it is the
/// identity.
[[nodiscard]] RealMatrix directional_filter(const std::vector<DirectionGain>& gains, int order);

}  // namespace sectord
