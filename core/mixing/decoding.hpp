#pragma once

#include "core/sectors/settings.hpp"

namespace sectord {

enum class DecoderMethod { kAllrad, kModeMatching };

/// kDualBand is basic while the sweet spot is larger than a head, and max-rE above (Clapp et al. 2014,
/// section 6).
enum class DecoderWeighting { kDualBand, kBasic, kMaxRe, kInPhase };

}  // namespace sectord
