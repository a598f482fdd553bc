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

/// The level that a sound has lately reached. The longer the sound has lasted, the longer a pause it
/// outlasts, so it holds through speech, and a pop is soon forgotten.
class RecentPeak {
 public:
  explicit RecentPeak(double step_ms)
      : step_ms_(static_cast<float>(step_ms)),
        sag_(kept_after(step_ms, 1000)),
        fall_(kept_after(step_ms, 10)) {}

  void follow(float energy) {
    if (energy > 100 * energy_) hold_ms_ = 0;
    const bool is_near = 10 * energy > energy_;
    hold_ms_ = std::clamp(hold_ms_ + step_ms_ * (is_near ? kHoldPerSound : -1), 0.0F, kLongestHoldMs);
    energy_ = std::max(energy, energy_ * (hold_ms_ > 0 ? sag_ : fall_));
  }
  [[nodiscard]] float energy() const { return energy_; }

 private:
  static constexpr float kHoldPerSound = 10;
  static constexpr float kLongestHoldMs = 3000;

  float step_ms_, sag_, fall_;
  float hold_ms_ = 0;
  float energy_ = 0;
};

}  // namespace sectord
