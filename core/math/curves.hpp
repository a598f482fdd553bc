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

/// The level that a sound has lately reached. It rises by 100 dB and falls by 20 dB a second at most, so a
/// pop is soon forgotten.
class RecentPeak {
 public:
  explicit RecentPeak(double step_ms)
      : rise_(static_cast<float>(std::pow(10, step_ms / 100))),
        fall_(static_cast<float>(std::pow(10, -step_ms / 500))) {}

  void follow(float energy) {
    energy_ = std::max(std::clamp(energy, fall_ * energy_, rise_ * energy_), kLeast);
  }
  [[nodiscard]] float energy() const { return energy_ > kLeast ? energy_ : 0; }

 private:
  static constexpr float kLeast = 1e-10F;

  float rise_, fall_;
  float energy_ = kLeast;
};

}  // namespace sectord
