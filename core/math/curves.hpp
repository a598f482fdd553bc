#pragma once

#include <algorithm>
#include <cmath>

namespace sectord {

/// 0 at `from` and 1 at `to`, which may be the lower one, without a corner at either.
[[nodiscard]] inline float smooth_step(float value, float from, float to) {
  const float share = std::clamp((value - from) / (to - from), 0.0F, 1.0F);
  return share * share * (3 - 2 * share);
}

/// How much of a running average outlives a step.
[[nodiscard]] inline float kept_after(double step, double time_constant) {
  return static_cast<float>(std::exp(-step / time_constant));
}

}  // namespace sectord
