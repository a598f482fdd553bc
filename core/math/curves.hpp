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

/// The level that a sound has lately reached. It outlasts the gaps in speech and then falls fast, so that a
/// pop is soon forgotten.
class RecentPeak {
 public:
  explicit RecentPeak(double step_ms)
      : held_steps_(static_cast<int>(kHeldMs / step_ms)),
        fall_(static_cast<float>(std::pow(10, -kFallDbPerS * step_ms / 1e4))) {}

  void follow(float energy) {
    // What comes within 10 dB renews the hold.
    age_steps_ = 10 * energy > energy_ ? 0 : std::min(age_steps_ + 1, held_steps_);
    energy_ = std::max(energy, energy_ * (age_steps_ == held_steps_ ? fall_ : kSag));
  }
  [[nodiscard]] float energy() const { return energy_; }

 private:
  static constexpr double kHeldMs = 280;
  static constexpr double kFallDbPerS = 400;
  static constexpr float kSag = 0.99F;

  int held_steps_;
  float fall_;
  int age_steps_ = 0;
  float energy_ = 0;
};

}  // namespace sectord
