#pragma once

#include <array>
#include <random>
#include <vector>

#include "core/output/ramp.hpp"
#include "core/output/settings.hpp"

namespace sectord {

/// What a test noise or a stimulus does to one hop.
struct NoiseHop {
  enum class Entry { kBeforeTuning, kAfterDelay, kAfterTuning };

  int channel = 0;  ///< From 1; 0 if there is no noise.
  const float* samples = nullptr;
  float level = 1;                         ///< The most RMS that it has behind the master gain.
  const float* programme_gains = nullptr;  ///< Null while the programme is left alone.
  Entry entry = Entry::kAfterDelay;
};

/// Plays test noise on the audio thread, with a fade at each change of loudspeaker.
class NoisePlayer {
 public:
  NoisePlayer(int sample_rate, int hop);

  /// Takes the place of any that is playing. Real-time safe.
  void start(const TestNoise& noise);

  /// `master_gain` is the most that the master will apply.
  [[nodiscard]] NoiseHop next(float master_gain);

 private:
  /// One-pole low-passes, two octaves apart, whose sum falls by 3 dB an octave.
  struct Pole {
    float kept, gain;
    float state = 0;
  };

  [[nodiscard]] float pink(float white);

  int sample_rate_, fade_frames_;
  std::vector<Pole> poles_;
  float rumble_kept_;
  float rumble_ = 0;
  float last_ = 0;
  float to_unit_level_ = 1;
  std::minstd_rand random_{1};
  std::vector<float> samples_, programme_gains_;
  Ramp level_{0}, programme_{1};

  std::array<int, kMaxOutputChannels> waiting_{};  ///< The last one is next.
  int waiting_count_ = 0;
  float wanted_level_ = 0;
  int frames_each_ = 0;
  bool alone_ = false;
  int channel_ = 0;
  int frames_left_ = 0;
};

}  // namespace sectord
