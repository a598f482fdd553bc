#pragma once

#include "core/output/noise_player.hpp"
#include "core/output/stimulus.hpp"
#include "core/simd/matrix.hpp"

namespace sectord {

/// Plays stimuli on the audio thread, and records the inputs in step with them.
class StimulusPlayer {
 public:
  StimulusPlayer(int sample_rate, int hop);

  /// `measuring` stays valid until the next call.
  void set(const Measuring& measuring);

  /// Whether it has the place of the test noise.
  [[nodiscard]] bool is_busy() const { return active_ || programme_.gain() < 1; }

  /// `master_gain` is the most that the master will apply.
  [[nodiscard]] NoiseHop next(simd::ConstView inputs, float master_gain);

 private:
  int sample_rate_;
  bool active_ = false;
  Stimulus* stimulus_ = nullptr;
  Ramp programme_{1};
  std::vector<float> samples_, programme_gains_;
};

}  // namespace sectord
