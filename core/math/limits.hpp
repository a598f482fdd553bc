#pragma once

namespace sectord {

inline constexpr int kMaxInputChannels = 64;
inline constexpr int kMaxOutputChannels = 256;
inline constexpr int kMaxBands = 48;
inline constexpr int kMaxSources = 8;
/// 60 dB over full scale. No converter gives that, and below it no square or sum can overflow.
inline constexpr float kLargestSample = 1000;

}  // namespace sectord
