#pragma once

#include <cstdint>

/// What sectord-sofa writes to its standard output: a Header, three doubles for each direction, and the
/// samples as floats. If it exits with kRefused, it has written the reason instead.
namespace sectord::io::wire {

inline constexpr int kRefused = 3;
inline constexpr std::int64_t kMostSamples = std::int64_t{1} << 27;
inline constexpr std::int64_t kMostDirections = 1 << 17;
inline constexpr std::uint64_t kMark = 0x02'61'66'6F'73'00;  // No text starts like this.

struct Header {
  std::uint64_t mark = kMark;
  double sample_rate = 0;
  std::int64_t directions = 0;
  std::int64_t receivers = 0;
  std::int64_t taps = 0;
  std::int64_t right_ear_first = 0;  ///< 1 if ReceiverPosition says so.

  /// False for absurd sizes, whose product might overflow.
  [[nodiscard]] bool fits() const {
    return directions > 0 && receivers > 0 && taps > 0 && directions <= kMostDirections &&
           taps <= kMostSamples && receivers <= kMostSamples / (directions * taps);
  }
  [[nodiscard]] std::int64_t samples() const { return directions * receivers * taps; }
};

}  // namespace sectord::io::wire
