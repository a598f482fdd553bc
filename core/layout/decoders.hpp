#pragma once

#include <optional>

#include "core/layout/panner.hpp"
#include "core/sphere/patterns.hpp"

namespace sectord {

/// Above this, basic decoding errs by more than -15 dB on a sphere the size of a head (Clapp et al. 2014, eq.
/// 13).
[[nodiscard]] double head_limit_hz(int order);

/// The highest order, up to `order`, that the loudspeakers sample evenly enough for mode matching; 0 if there
/// is none. A horizontal ring needs to sample only the circle.
[[nodiscard]] int mode_matching_order(const std::vector<Vec3>& loudspeakers, int order);

/// The gains that rebuild the harmonics at the centre (Clapp et al. 2014, eq. 12), with unit energy in a
/// diffuse field. A ring also plays what comes from above and below. The result is harmonics by loudspeakers.
[[nodiscard]] RealMatrix mode_matching_decoder(const std::vector<Vec3>& loudspeakers, int order,
                                               Pattern weighting);

/// `decoder` with the least share of `even` that keeps the level of every direction within 3 dB. Both have
/// unit energy in a diffuse field, and so has the result.
[[nodiscard]] RealMatrix kept_level(const RealMatrix& decoder, const RealMatrix& even);

}  // namespace sectord
