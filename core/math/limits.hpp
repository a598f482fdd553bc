#pragma once

namespace sectord {

inline constexpr int kMaxInputChannels = 64;
inline constexpr int kMaxOutputChannels = 256;
inline constexpr int kMaxBands = 48;
inline constexpr int kMaxSources = 8;

}  // namespace sectord
