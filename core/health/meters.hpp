#pragma once

#include <array>
#include <cstdint>

#include "core/math/limits.hpp"

namespace sectord {

inline constexpr int kMeterHops = 8;
inline constexpr int kWaveformSamplesPerHop = 128;

struct Level {
  float peak = 0;
  float mean_square = 0;
};

/// Levels over about 20 ms.
struct MeterFrame {
  std::uint64_t frame_time = 0;      ///< Frames that the engine had taken in.
  std::uint64_t dropped_before = 0;  ///< Meter frames lost since the last one, because nobody read them.
  int input_count = 0;
  int output_count = 0;
  std::array<Level, kMaxInputChannels> inputs{};
  std::array<Level, kMaxOutputChannels> outputs{};
  /// By hop and input, for the capsules' health; see BassTap.
  std::array<std::array<float, kMaxInputChannels>, kMeterHops> bass{};
  float limiter_gain = 1;  ///< The least.
  int noise_channel = 0;   ///< At the end; 0 without test noise.
  /// The input as one signal, for HowlDetector.
  std::array<float, kMeterHops * kWaveformSamplesPerHop> waveform{};
};

}  // namespace sectord
