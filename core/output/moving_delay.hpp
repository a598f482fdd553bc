#pragma once

#include <bit>
#include <span>
#include <vector>

#include "core/math/curves.hpp"

namespace sectord {

/// A delay of whole frames that changes by a crossfade, and so bends no pitch.
class MovingDelay {
 public:
  MovingDelay(int longest_frames, int fade_frames)
      : ring_(std::bit_ceil(static_cast<unsigned>(longest_frames) + 1)), fade_frames_(fade_frames) {}

  /// Writes every `stride`th value of `out`.
  void process(float* out, int stride, std::span<const float> samples, unsigned frames) {
    if (left_ == 0 && frames != to_) {
      from_ = to_;
      to_ = frames;
      left_ = now_ == 0 ? 0 : fade_frames_;
    }
    const std::size_t mask = ring_.size() - 1;
    for (const float sample : samples) {
      ring_[++now_ & mask] = sample;
      *out = ring_[(now_ - to_) & mask];
      if (left_ > 0)
        *out += smooth_step(static_cast<float>(--left_), 0, static_cast<float>(fade_frames_)) *
                (ring_[(now_ - from_) & mask] - *out);
      out += stride;
    }
  }

 private:
  std::vector<float> ring_;
  int fade_frames_;
  int left_ = 0;
  std::size_t now_ = 0, from_ = 0, to_ = 0;
};

}  // namespace sectord
