#pragma once

#include <array>
#include <atomic>
#include <span>
#include <vector>

#include "core/math/limits.hpp"

namespace sectord::audio {

/// A network bridge gives digital silence at once when its stream stops. This delays the inputs a little, so
/// that it can fade them out before that, and in again after it.
class RelayGate {
 public:
  explicit RelayGate(int sample_rate);

  [[nodiscard]] int delay_frames() const { return delay_; }
  /// Any thread.
  [[nodiscard]] bool is_stopped() const { return silent_frames_ > sample_rate_ / 4; }

  /// Audio thread. The result is valid until the next call.
  [[nodiscard]] std::span<float* const> process(std::span<float* const> inputs, int frames);
  /// After that, the same for the spots, which must stay in step.
  [[nodiscard]] std::span<float* const> process_spots(std::span<float* const> spots, int frames) {
    return pass(spots, kMaxInputChannels, frames);
  }

 private:
  static constexpr int kLongestPeriod = 8192;

  void follow(std::span<float* const> inputs, int frames);
  std::span<float* const> pass(std::span<float* const> inputs, int first_line, int frames);

  int sample_rate_, delay_;
  std::vector<std::vector<float>> lines_;
  std::array<float*, kInputRows> outputs_{};
  std::vector<float> gains_;
  std::atomic<int> silent_frames_;
  int shut_frames_ = 0;  // To go, until the sound that has returned comes out of the delay.
  int rise_frames_ = 1;
  int frames_ = 0, last_frames_ = 0;
  float openness_ = 0;
};

}  // namespace sectord::audio
