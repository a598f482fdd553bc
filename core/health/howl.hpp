#pragma once

#include <span>
#include <vector>

#include "core/health/meters.hpp"
#include "core/simd/fft.hpp"

namespace sectord {

/// Whether any of them is at or near full scale.
[[nodiscard]] bool clips(std::span<const Level> channels);

/// One hop of MeterFrame::waveform from the input's channels. Real-time safe.
void take_waveform(std::span<float, kWaveformSamplesPerHop> samples, simd::ConstView channels);

/// Finds acoustic feedback from the meters, off the audio thread.
///
/// A howl gains the same number of decibels on each trip round the loop, until something saturates. So it is
/// a tone that has risen along a straight line in dB, and now holds the limiter or a converter at its limit.
/// A note's attack is a curve in dB, steep at first and flat at the end, however loud and long the note is. A
/// loop with far too much gain rises too quickly for that, and is known by how hard it overdrives the
/// microphone.
class HowlDetector {
 public:
  explicit HowlDetector(int sample_rate);

  void add(const MeterFrame& frame);
  /// For a tone that has proved to be something else.
  void dismiss() { rise_hz_ = howl_hz_ = lead_in_s_ = 0; }

  /// 0 without a howl.
  [[nodiscard]] double howl_hz() const { return howl_hz_; }
  /// The level of the input's strongest tone, re full scale.
  [[nodiscard]] double tone_db() { return strongest_tone().level_db; }

 private:
  struct Tone {
    double hz, level_db;
    double share;  ///< Of the power.
  };

  [[nodiscard]] float sample(std::size_t age) const;
  [[nodiscard]] bool is_overdriven(const MeterFrame& frame, double frame_s);
  [[nodiscard]] Tone strongest_tone();
  [[nodiscard]] bool has_risen_straight(double hz) const;

  double rate_;  // Of the waveform.
  std::vector<float> history_;
  std::size_t written_ = 0;
  simd::Fft fft_;
  simd::Matrix frame_, spectrum_;
  double rise_hz_ = 0, howl_hz_ = 0;
  double risen_to_db_ = 0;
  double lead_in_s_ = 0, overdriven_s_ = 0;
  bool clipped_ = false;  // Since the rise.
  double held_s_ = 0;     // Since the rise.
  double calm_s_ = 0;     // Since it was last saturated.
};

}  // namespace sectord
