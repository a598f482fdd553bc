#pragma once

#include <bitset>
#include <vector>

#include "core/math/glide.hpp"
#include "core/output/delay_line.hpp"
#include "core/output/limiter.hpp"
#include "core/output/ramp.hpp"

namespace sectord {

/// The end of one bus: its gain, its channels' mutes and its limiter, none of which a swap touches.
class Master {
 public:
  struct Settings {
    float gain = 1;
    std::bitset<kMaxOutputChannels> muted_channels{};
    LimiterSettings limiter{.enabled = false};
  };

  Master(const Framing& framing, int greatest_channel_count, const Settings& settings, bool fade_in);

  void set(const Settings& settings);
  /// Whether all but the gain has arrived. That always takes kGlideHops.
  [[nodiscard]] bool steady() const;
  [[nodiscard]] float greatest_gain() const { return gain_.greatest(); }

  /// Takes the first `count` rows, and returns those that may now hold sound.
  [[nodiscard]] simd::ConstView process(simd::View channels, int count);

  /// The limiter's least in the last hop.
  [[nodiscard]] float limiter_gain() const { return limiter_gain_; }

 private:
  void apply(Ramp& ramp, simd::View channels);

  int ramp_frames_;
  Glide gain_;
  Ramp fade_in_;
  std::vector<Ramp> mutes_;
  std::vector<DelayLine> delays_;
  Limiter limiter_;
  simd::Matrix gains_;
  int last_count_ = 0;
  float limiter_gain_ = 1;
};

}  // namespace sectord
