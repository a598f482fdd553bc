#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/math/limits.hpp"

namespace sectord {

inline constexpr int kMaxLoudspeakers = 128;

struct EqBand {
  enum class Type { kPeak, kLowShelf, kHighShelf, kHighPass, kLowPass };

  Type type = Type::kPeak;
  double frequency_hz = 1000;
  double gain_db = 0;  ///< The passes have none.
  double q = 0.707;

  bool operator==(const EqBand&) const = default;
};

inline constexpr int kMaxEqBands = 16;
inline constexpr double kMaxSpeakerDelayMs = 1000;

struct Loudspeaker {
  std::string name;
  int channel = 0;  ///< Counts from 1.
  double azimuth_deg = 0;
  double elevation_deg = 0;
  std::optional<double> distance_m{};
  double gain_db = 0;
  bool subwoofer = false;  ///< Takes no part in panning.
  double delay_ms = 0;
  bool inverted = false;
  std::vector<EqBand> eq{};

  bool operator==(const Loudspeaker&) const = default;
};

struct Layout {
  std::string name;
  std::vector<Loudspeaker> speakers;

  /// The highest channel in use.
  [[nodiscard]] int channel_count() const {
    int count = 0;
    for (const Loudspeaker& speaker : speakers) count = std::max(count, speaker.channel);
    return count;
  }

  bool operator==(const Layout&) const = default;
};

}  // namespace sectord
