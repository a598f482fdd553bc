#pragma once

namespace sectord {

inline constexpr int kMaxInputChannels = 64;
inline constexpr int kMaxOutputChannels = 256;
inline constexpr int kMaxBands = 48;
inline constexpr int kMaxSources = 8;
inline constexpr int kMaxBeams = kMaxSources;
inline constexpr int kMaxSpots = 16;
/// Of a renderer's hop. The spots follow the most inputs, so they keep their rows when the input changes.
inline constexpr int kInputRows = kMaxInputChannels + kMaxSpots;
/// 60 dB over full scale. No converter gives that, and below it no square or sum can overflow.
inline constexpr float kLargestSample = 1000;

}  // namespace sectord
