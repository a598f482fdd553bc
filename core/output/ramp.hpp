#pragma once

#include <span>

namespace sectord {

/// A gain that moves only along smooth curves.
class Ramp {
 public:
  explicit Ramp(float gain = 1) : from_(gain), to_(gain), gain_(gain) {}

  void go_to(float gain, int frames) {
    if (gain == to_) return;
    from_ = gain_;
    to_ = gain;
    frames_ = frames;
    done_ = 0;
  }

  [[nodiscard]] bool steady() const { return done_ == frames_; }
  [[nodiscard]] float gain() const { return gain_; }

  /// Moves on by one frame.
  float next() {
    if (steady()) return gain_;
    const float time = static_cast<float>(++done_) / static_cast<float>(frames_);
    const float rise = time * time * (3 - 2 * time);
    return gain_ = (1 - rise) * from_ + rise * to_;
  }

  void fill(std::span<float> gains) {
    for (float& gain : gains) gain = next();
  }

 private:
  float from_, to_, gain_;
  int frames_ = 0;
  int done_ = 0;
};

}  // namespace sectord
